import { defineFeature } from 'charity-graph';
import { BusiestVolunteers } from './busiest.js';
import { charitiesByVolunteer, charityVolunteerHours, eventVolunteers } from './fields.js';
import { CreateVolunteer } from './migrations/CreateVolunteer.js';
import { VolunteerSignUp } from './sign-up.js';
import { Volunteer } from './volunteer.entity.js';

export const volunteers = defineFeature({
  name: 'volunteers',
  entities: [Volunteer],
  migrations: [CreateVolunteer],
  resolvers: [
    eventVolunteers,
    charityVolunteerHours,
    charitiesByVolunteer,
    BusiestVolunteers,
    VolunteerSignUp,
  ],
});
