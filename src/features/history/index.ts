import { transactionClient } from '../../db/transaction-client.js';
import { sendAhead } from '../../db/writing/send-ahead.js';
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
  async beforeWriting({ em, action, viewer }) {
    const client = await transactionClient(em);
    sendAhead(client, () => startRecording(client, { action, actor: viewer?.name ?? 'anonymous' }));
  },
  aroundImport: recordImport,
  inBackground: keepExpiring,
});
