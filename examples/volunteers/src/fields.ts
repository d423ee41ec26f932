import {
  bothWays,
  Charity,
  charityListing,
  connectionType,
  FundraisingEvent,
  listFilter,
  listingOf,
  relationField,
  sqlField,
} from 'charity-graph';
import { Int } from 'type-graphql';
import { Volunteer } from './volunteer.entity.js';

export const eventVolunteers = relationField({
  on: FundraisingEvent,
  name: 'volunteers',
  description: 'Those who help at it.',
  listing: listingOf(Volunteer, { orders: bothWays('NAME', 'name', 'text') }),
  relation: { edge: Volunteer, parent: 'event' },
  connection: connectionType('Volunteer', 'volunteers', Volunteer),
});

export const charityVolunteerHours = sqlField({
  on: Charity,
  name: 'volunteerHours',
  description: 'The hours given at all the events that benefit it.',
  type: () => Int,
  reads: ['id'],
  sql: ({ column }) => `
    select coalesce(sum(hours), 0) from volunteer join beneficiary using (event_id)
    where beneficiary.charity_id = ${column('id')}`,
});

export const charitiesByVolunteer = listFilter({
  listing: charityListing,
  name: 'volunteerName',
  description: 'Someone of this name helps at one of its events.',
  type: () => String,
  condition: {
    type: 'text',
    where: ({ column, value }) => `${column('id')} in (
      select charity_id from volunteer join beneficiary using (event_id)
      where volunteer.name = ${value()})`,
  },
});
