import { defineFeature } from '../../feature.js';

export const matching = defineFeature({ name: 'charity-graph/matching' });
