import { MikroORM } from '@mikro-orm/postgresql';
import pg from 'pg';
import type { Logger } from 'pino';
import ormConfig from '../../mikro-orm.config.js';
import { OperatorError } from '../operator-error.js';
import type { Settings } from '../settings.js';
import { migrate } from './migrate.js';
import { createReader, type Reader } from './reader.js';

export interface Database {
  /** The unit of work, on the primary. */
  orm: MikroORM;
  /** Plain connections to the primary, for COPY and other bulk work. */
  pool: pg.Pool;
  /** Reads that may lag a moment behind writes. */
  read: Reader;
  /** Reads that see every committed write. */
  readPrimary: Reader;
  /** Where the data is, for people to read: never a password. */
  location: string;
  close: () => Promise<void>;
}

/** Connects, and brings the tables up to date. */
export async function openDatabase(settings: Settings, log: Logger): Promise<Database> {
  const url = settings.DATABASE_URL;
  if (!url) throw new OperatorError('Set DATABASE_URL.');
  const orm = await MikroORM.init({ ...ormConfig, clientUrl: url });
  await migrate(orm);
  // PostgreSQL's JIT takes longer to compile a nested statement than to run it.
  const pool = new pg.Pool({
    connectionString: url,
    options: '-c jit=off -c random_page_cost=1.1',
  });
  pool.on('error', (error) => log.warn({ err: error }, 'An idle database connection failed'));
  const read = createReader(pool);
  return {
    orm,
    pool,
    read,
    readPrimary: read,
    location: new URL(url).host,
    close: async () => {
      await Promise.all([orm.close(), pool.end()]);
    },
  };
}
