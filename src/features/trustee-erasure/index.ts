import { defineFeature } from '../../feature.js';
import { FormerTrustee } from '../history/erasure/former-trustee.entity.js';
import { TrusteeErase } from '../history/erasure/trustee-erase.js';

export const trusteeErasure = defineFeature({
  name: 'trustee-erasure',
  entities: [FormerTrustee],
  resolvers: [TrusteeErase],
});
