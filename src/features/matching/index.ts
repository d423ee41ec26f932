import { defineFeature } from '../../feature.js';

export const matching = defineFeature({ name: 'matching' });
