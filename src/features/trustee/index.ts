import { defineFeature } from '../../feature.js';
import { BoardSize } from './board-size.entity.js';
import { connectedCharities } from './connected-charities.js';
import { SharedBoard } from './shared-board.entity.js';
import { Trustee } from './trustee.entity.js';
import { Trusteeship } from './trusteeship.entity.js';
import { trusteeQueries } from './trustee.queries.js';
import { TrusteeUpdate } from './mutations/trustee-update.js';
import { addTrusteeSample } from './sample.js';
import { trusteeSheet } from './sheets/trustee-sheet.js';

export const trustees = defineFeature({
  name: 'trustees',
  entities: [Trustee, Trusteeship, BoardSize, SharedBoard],
  resolvers: [trusteeQueries, connectedCharities, TrusteeUpdate],
  sheets: [trusteeSheet],
  sample: addTrusteeSample,
  backup: { counts: { trustee: 'trustees' } },
});
