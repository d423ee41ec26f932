import { defineFeature } from '../../feature.js';
import { pairCrossBorder } from './cross-border.js';
import { pairSheet } from './pair-sheet.js';
import { RegistrationLink } from './registration-link.entity.js';
import { RegistrationPair } from './registration-pair.entity.js';
import { registrationQueries } from './registrations.queries.js';

export const registrations = defineFeature({
  name: 'charity-graph/registrations',
  entities: [RegistrationPair, RegistrationLink],
  resolvers: [registrationQueries],
  sheets: [pairSheet],
  aroundImport: pairCrossBorder,
});
