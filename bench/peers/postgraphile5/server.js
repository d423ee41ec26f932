import { createServer } from 'node:http';
import { postgraphile } from 'postgraphile';
import { makePgService } from 'postgraphile/adaptors/pg';
import { grafserv } from 'postgraphile/grafserv/node';
import { PostGraphileAmberPreset } from 'postgraphile/presets/amber';
import { makeV4Preset } from 'postgraphile/presets/v4';
import { PostGraphileConnectionFilterPreset } from 'postgraphile-plugin-connection-filter';
import { isWriting, pgSettings, schema } from '../writing.js';

const service = makePgService({
  connectionString: process.env.DATABASE_URL,
  poolConfig: { idleTimeoutMillis: 0, max: Number(process.argv[2] ?? 10) },
  schemas: [schema],
  pgSettings,
  pubsub: false,
});
// The V4 preset only names the fields, so that both versions answer the same queries.
const names = makeV4Preset({
  simpleCollections: 'only',
  setofFunctionsContainNulls: false,
  disableDefaultMutations: !isWriting,
});
const instance = postgraphile({
  extends: [PostGraphileAmberPreset, names, PostGraphileConnectionFilterPreset],
  pgServices: [service],
  schema: { connectionFilterRelations: true },
});
const server = createServer();
await instance.createServ(grafserv).addTo(server);
server.listen(process.env.PORT, '127.0.0.1');
