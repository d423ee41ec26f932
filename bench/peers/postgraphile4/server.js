import { createServer } from 'node:http';
import pg from 'pg';
import { postgraphile } from 'postgraphile';

const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, idleTimeoutMillis: 0 });
const handler = postgraphile(pool, 'peer', {
  simpleCollections: 'only',
  setofFunctionsContainNulls: false,
  disableDefaultMutations: true,
  disableQueryLog: true,
});
createServer(handler).listen(process.env.PORT, '127.0.0.1');
