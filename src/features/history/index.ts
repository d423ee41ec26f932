import { transactionClient } from '../../db/transaction-client.js';
import { defineFeature } from '../../feature.js';
import { Change } from './change.entity.js';
import { keepExpiring } from './expiry.js';
import { historyQueries } from './history.queries.js';
import { recordImport } from './record-import.js';
import { startRecording } from './recording.js';
import { installTriggers } from './triggers/install.js';

export const history = defineFeature({
  name: 'history',
  entities: [Change],
  resolvers: [historyQueries],
  afterMigrating: installTriggers,
  beforeWriting: async ({ em, action, viewer }) =>
    startRecording(await transactionClient(em), { action, actor: viewer?.name ?? 'anonymous' }),
  aroundImport: recordImport,
  inBackground: keepExpiring,
});
