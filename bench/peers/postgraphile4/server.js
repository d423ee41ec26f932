import { createServer } from 'node:http';
import pg from 'pg';
import { postgraphile } from 'postgraphile';
import connectionFilter from 'postgraphile-plugin-connection-filter';
import { isWriting, pgSettings, schema } from '../writing.js';

const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, idleTimeoutMillis: 0 });
const handler = postgraphile(pool, schema, {
  simpleCollections: 'only',
  setofFunctionsContainNulls: false,
  disableDefaultMutations: !isWriting,
  pgSettings,
  disableQueryLog: true,
  appendPlugins: [connectionFilter],
  graphileBuildOptions: {
    connectionFilterRelations: true,
    connectionFilterUseListInflectors: false,
  },
});
createServer(handler).listen(process.env.PORT, '127.0.0.1');
