import { setTimeout as sleep } from 'node:timers/promises';
import { Regulator } from '../../../editing/rules/registration.js';
import type { Services } from '../../../feature.js';
import { OperatorError } from '../../../operator-error.js';
import { toText } from '../../../transfer/import/summary.js';
import { fetchRegister } from './fetch-register.js';

const PAUSE_MS = 10 * 60 * 1000;

// One statement and no lock that outlasts it, so just one server gets the turn, even behind a pooler.
// A turn that did not make the register current has failed, or died with its server.
const TAKE_TURN = `
  insert into register_load as held (regulator, is_loaded, tried_at) values ($1, false, now())
  on conflict (regulator) do update set tried_at = now()
  where held.tried_at is null or held.tried_at < now() -
    case when held.current_at >= held.tried_at then interval '24 hours' else interval '4 hours' end`;

const GIVE_TURN_BACK = `
  update register_load set tried_at = null
  where regulator = $1 and (current_at >= tried_at) is not true`;

/** Fetches each register of FETCH_DAILY when it is due. */
export async function fetchDaily(services: Services, signal: AbortSignal): Promise<void> {
  const { settings, log } = services;
  const regulators = Object.values(Regulator).filter((regulator) =>
    settings.FETCH_DAILY.some((name) => name === regulator.toLowerCase()),
  );
  while (regulators.length > 0 && !signal.aborted) {
    for (const regulator of regulators) {
      await fetchIfDue(regulator, services, signal).catch((err: unknown) => {
        const cause = err instanceof OperatorError ? { cause: err.message } : { err };
        log.error({ regulator, ...cause }, 'Fetching a register failed, and is tried again later');
      });
    }
    await sleep(PAUSE_MS, undefined, { signal, ref: false }).catch(() => undefined);
  }
}

async function fetchIfDue(
  regulator: Regulator,
  { database, settings, log }: Services,
  signal: AbortSignal,
): Promise<void> {
  const { pool } = database;
  if (signal.aborted || !(await pool.query(TAKE_TURN, [regulator])).rowCount) return;
  log.info({ regulator }, 'Fetching a register');
  try {
    const onRetry = (message: string): void => log.warn({ regulator }, message);
    const reports = await fetchRegister(regulator, { database, settings, signal, onRetry });
    if (reports) log.info({ regulator, summary: toText(reports, false) }, 'Imported a register');
    else log.info({ regulator }, 'The register has not changed');
  } catch (error) {
    if (!signal.aborted) throw error;
    await pool.query(GIVE_TURN_BACK, [regulator]);
  }
}
