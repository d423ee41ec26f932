import { accessEntities } from './access/entities.js';
import { Charity } from './charity/charity.entity.js';
import { FormerAcronym } from './charity/former-acronym.entity.js';
import { LastImport } from './db/last-import.entity.js';
import { Beneficiary } from './fundraising/beneficiary.entity.js';
import { FundraisingEvent } from './fundraising/event.entity.js';
import { FundraisingOrganiser } from './fundraising/organiser.entity.js';
import { importEntities } from './import/entities.js';
import { logoStorageEntities } from './logo/entities.js';
import { Logo } from './logo/logo.entity.js';
import { PastUse } from './sample/past-use.entity.js';
import { Trustee } from './trustee/trustee.entity.js';
import { Trusteeship } from './trustee/trusteeship.entity.js';

export const entities = [
  Charity,
  FormerAcronym,
  Logo,
  Trustee,
  Trusteeship,
  FundraisingOrganiser,
  FundraisingEvent,
  Beneficiary,
  PastUse,
  LastImport,
  ...logoStorageEntities,
  ...importEntities,
  ...accessEntities,
];
