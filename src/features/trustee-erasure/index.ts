import { defineFeature } from '../../feature.js';
import { FormerTrustee } from './former-trustee.entity.js';
import { TrusteeErase } from './trustee-erase.js';

export const trusteeErasure = defineFeature({
  name: 'trustee-erasure',
  entities: [FormerTrustee],
  resolvers: [TrusteeErase],
});
