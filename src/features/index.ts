import { migrations } from '../../migrations/index.js';
import { PRODUCT } from '../db/migrating/history.js';
import { LastImport } from '../db/last-import.entity.js';
import { RequestKey } from '../editing/repeats/request-key.entity.js';
import { defineFeature, type Feature } from '../feature.js';
import { access } from './access/index.js';
import { areas } from './area/index.js';
import { charities } from './charity/index.js';
import { charityEditing } from './charity-editing/index.js';
import { donations } from './donation/index.js';
import { financialYears } from './financial-year/index.js';
import { fundraising } from './fundraising/index.js';
import { history } from './history/index.js';
import { logos } from './logo/index.js';
import { registers } from './registers/index.js';
import { registrations } from './registrations/index.js';
import { matching } from './matching/index.js';
import { fileTransfer } from './file-transfer/index.js';
import { PastUse } from './sample/past-use.entity.js';
import { trustees } from './trustee/index.js';
import { trusteeErasure } from './trustee-erasure/index.js';

// The built-in features refer to one another's tables, and so share one history of migrations.
const product = defineFeature({
  name: PRODUCT,
  entities: [LastImport, PastUse, RequestKey],
  migrations,
});

export const builtInFeatures: readonly Feature[] = [
  product,
  charities,
  charityEditing,
  areas,
  financialYears,
  trustees,
  fundraising,
  donations,
  logos,
  registers,
  registrations,
  matching,
  access,
  history,
  trusteeErasure,
  fileTransfer,
];
