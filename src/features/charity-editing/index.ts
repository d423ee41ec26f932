import { defineFeature } from '../../feature.js';
import { listRoute } from '../matching/list-route.js';
import { CharityCreate } from './mutations/charity-create.js';
import { CharityDelete } from './mutations/charity-delete.js';
import { CharityTrusteesSet } from './mutations/charity-trustees-set.js';
import { CharityUpdate } from './mutations/charity-update.js';
import { TrusteeAppoint } from './mutations/trustee-appoint.js';
import { TrusteeRemove } from './mutations/trustee-remove.js';
import { charitySheet } from './sheets/charity-sheet.js';

/** A charity is written together with its board, its areas and its logo, so this stands above them. */
export const charityEditing = defineFeature({
  name: 'charity-editing',
  resolvers: [
    CharityCreate,
    CharityUpdate,
    CharityDelete,
    CharityTrusteesSet,
    TrusteeAppoint,
    TrusteeRemove,
  ],
  sheets: [charitySheet],
  routes: listRoute(charitySheet),
});
