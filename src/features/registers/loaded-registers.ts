import type { Reader } from '../../db/reading/reader.js';
import { Regulator } from '../../editing/rules/registration.js';
import type { Client } from '../../transfer/import/transaction.js';
import type { RegisterFile } from './stage.js';

export interface LoadedRegister {
  regulator: Regulator;
  /** The regulator's name. */
  name: string;
  /** Plain text, to be shown wherever the data is. */
  credit: string;
  /** What the credit should link to. */
  licenceUrl: string;
  /** When it was last imported, or fetched and found unchanged. Null if release 0.2.0 loaded it. */
  currentAt: Date | null;
}

const LICENCE_URL = 'https://www.nationalarchives.gov.uk/doc/open-government-licence/version/3/';

const NAMES: Record<Regulator, string> = {
  CCEW: 'Charity Commission for England and Wales',
  OSCR: 'Office of the Scottish Charity Regulator',
  CCNI: 'Charity Commission for Northern Ireland',
};

const LOADS = {
  text: `select coalesce(json_object_agg(regulator, current_at), '{}')::text from register_load where is_loaded`,
};

/** The registers whose own files have been imported. It is one statement, over three rows at most. */
export async function loadedRegisters(read: Reader): Promise<LoadedRegister[]> {
  const times = JSON.parse((await read(LOADS, [])) as string) as Record<string, string | null>;
  return Object.values(Regulator).flatMap((regulator) => {
    const time = times[regulator];
    if (time === undefined) return [];
    const currentAt = time === null ? null : new Date(time);
    const credit = creditOf(regulator, currentAt);
    return { regulator, name: NAMES[regulator], credit, licenceUrl: LICENCE_URL, currentAt };
  });
}

function creditOf(regulator: Regulator, currentAt: Date | null): string {
  if (regulator !== Regulator.OSCR) {
    return `Contains public sector information from the ${NAMES[regulator]}, licensed under the Open Government Licence v3.0.`;
  }
  // OSCR's terms set these words, and forbid presenting a copy as the Register.
  const year = currentAt ? ` ${currentAt.getUTCFullYear()}` : '';
  return `© Crown Copyright and database right${year}. Contains information from the Scottish Charity Register supplied by the ${NAMES.OSCR} and licensed under the Open Government Licence v3.0. This is not the Scottish Charity Register.`;
}

/** Dates the registers from whose files a row was taken. */
export async function noteLoaded(client: Client, files: RegisterFile[]): Promise<void> {
  const taken = files.filter(({ report }) => report.read > report.skipped);
  await client.query(
    `insert into register_load (regulator, is_loaded, current_at)
     select distinct unnest($1::text[]), true, now()
     on conflict (regulator) do update set is_loaded = true, current_at = now(), fetched_as = null`,
    [taken.map(({ format }) => format.regulator)],
  );
}
