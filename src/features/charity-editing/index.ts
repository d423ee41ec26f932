import { defineFeature } from '../../feature.js';
import { CharityCreate } from '../charity/mutations/charity-create.js';
import { CharityDelete } from '../charity/mutations/charity-delete.js';
import { CharityTrusteesSet } from '../charity/mutations/charity-trustees-set.js';
import { CharityUpdate } from '../charity/mutations/charity-update.js';
import { TrusteeAppoint } from '../charity/mutations/trustee-appoint.js';
import { TrusteeRemove } from '../charity/mutations/trustee-remove.js';
import { charitySheet } from '../charity/sheets/charity-sheet.js';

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
});
