import { defineFeature } from '../../feature.js';

export const registrations = defineFeature({ name: 'registrations' });
