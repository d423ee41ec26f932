import { defineFeature } from '../../feature.js';

export const fileTransfer = defineFeature({ name: 'charity-graph/file-transfer' });
