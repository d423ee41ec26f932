import { defineFeature } from '../../feature.js';

export const registrations = defineFeature({ name: 'charity-graph/registrations' });
