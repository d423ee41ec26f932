import { defineFeature } from '../../feature.js';

export const fileTransfer = defineFeature({ name: 'file-transfer' });
