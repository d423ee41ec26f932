import { defineFeature } from '../../feature.js';
import { MatchingQueries } from './matching.queries.js';
import { addReconcileRoutes } from './reconcile/routes.js';

export type { Candidate, Match } from './choose.js';
export type { Clue } from './clues.js';
export { matchCharities, readerOn } from './match-charities.js';
export { addMatchCommand } from './sheets/match-command.js';

export const matching = defineFeature({
  name: 'charity-graph/matching',
  resolvers: [MatchingQueries],
  routes: addReconcileRoutes,
});
