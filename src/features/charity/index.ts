import { defineFeature } from '../../feature.js';
import { Charity } from './charity.entity.js';
import { FormerAcronym } from './former-acronym.entity.js';
import { charityQueries } from './charity.queries.js';
import { addCharitySample } from './sample.js';

export const charities = defineFeature({
  name: 'charities',
  entities: [Charity, FormerAcronym],
  resolvers: [charityQueries],
  sample: addCharitySample,
  backup: { counts: { charity: 'charities' } },
});
