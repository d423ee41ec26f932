import { setTimeout as sleep } from 'node:timers/promises';
import type { EntityManager } from '@mikro-orm/postgresql';
import type pg from 'pg';
import { findTables } from './declared-tables.js';
import { errorCode } from '../errors.js';

// A reader may hold one table and want another. Giving way before PostgreSQL looks for deadlocks
// means that the reader never fails, and that nobody queues behind a wait for long.

const DEADLOCK_MS = "(select setting::int from pg_settings where name = 'deadlock_timeout')";
const PATIENCE_MS = `least(${DEADLOCK_MS} / 2 + 1, 500)`;

const POLL_MS = 100;
const WORTH_TELLING_MS = 1000;

/** From now on, the transaction fails where it would wait long for a lock. */
export async function giveWay(client: pg.ClientBase): Promise<void> {
  await client.query(`select set_config('lock_timeout', ${PATIENCE_MS}::text, true)`);
}

class TablesInUse extends Error {}

/** Whether a transaction failed only because of others' locks. */
export function hasGivenWay(error: unknown): boolean {
  return error instanceof TablesInUse || ['55P03', '40P01'].includes(errorCode(error) ?? '');
}

/** Takes all the entities' tables from everyone else, or gives way. */
export async function lockTables(em: EntityManager, client: pg.ClientBase): Promise<void> {
  const tables = (await findTables(em)).filter(({ isOwn }) => isOwn);
  if (tables.length === 0) return;
  const lock = `lock table ${tables.map(({ quoted }) => quoted).join(', ')}`;
  // This mode stops only a vacuum, which yields to nothing but a long wait.
  await client.query(`
    select set_config('lock_timeout', (${DEADLOCK_MS} + 500)::text, true);
    ${lock} in share update exclusive mode`);
  await giveWay(client);
  // A moment when nobody reads costs the readers nothing, so look for one before queueing.
  await client.query(`
    do $tries$ begin
      for try in 1..40 loop
        begin ${lock} nowait; exit;
        exception when lock_not_available then perform pg_sleep(0.005);
        end;
      end loop;
    end $tries$`);
  // `lock_timeout` would start afresh for each table.
  await client.query(`select set_config('statement_timeout', ${PATIENCE_MS}::text, true)`);
  await client.query(`${lock}; set local statement_timeout = 0`).catch((error: unknown) => {
    throw errorCode(error) === '57014' ? new TablesInUse() : error;
  });
}

interface Holder {
  transaction: string;
  description: string;
}

// Never their statements, which may hold values.
const HOLDERS = `
  select virtualtransaction as transaction, format('%s holds %s',
    coalesce('process ' || pid || ' (' || concat_ws(', ', nullif(application_name, ''),
      'user ' || usename) || ')', 'a prepared transaction'),
    (array_agg(relname order by relation))[1]
      || case when count(distinct relation) > 1 then ' and other tables' else '' end) as description
  from pg_locks join pg_class on pg_class.oid = relation left join pg_stat_activity using (pid)
  where granted and relation in (?)
    and database = (select oid from pg_database where datname = current_database())
  group by virtualtransaction, pid, application_name, usename order by pid`;

/**
 * Waits, holding no lock, until the transactions that now use the entities' tables have ended, or
 * for `mostMs`. Tells `onLong` of those that last, and gives whether any did.
 */
export async function outlastHolders(
  em: EntityManager,
  mostMs: number,
  onLong: (holders: string) => void,
  signal?: AbortSignal,
): Promise<boolean> {
  const ids = (await findTables(em)).map(({ id }) => id ?? 0);
  const look = (): Promise<Holder[]> => em.execute<Holder[]>(HOLDERS, [[0, ...ids]]);
  const first = new Set((await look()).map(({ transaction }) => transaction));
  for (let waited = POLL_MS; waited <= mostMs; waited += POLL_MS) {
    await sleep(POLL_MS, undefined, { signal });
    const left = (await look()).filter(({ transaction }) => first.has(transaction));
    if (left.length === 0) return waited > WORTH_TELLING_MS;
    if (waited === WORTH_TELLING_MS) onLong(left.map(({ description }) => description).join('; '));
  }
  return true;
}
