import { inFigures } from '../../../transfer/import/limits.js';
import type { Client } from '../../../transfer/import/transaction.js';
import { DONATION_ZONE } from '../donation.entity.js';
import type { GiftFile } from './recognise-gifts.js';

// SQL that the steps over `staged_gift` share.

export function dayOf(gift: string): string {
  return `(${gift}.received_at at time zone '${DONATION_ZONE}')::date`;
}

/** A condition that holds for the staged rows of some of the files. */
export function filesWhere(files: GiftFile[], isMeant: (file: GiftFile) => boolean): string {
  const numbers = files.flatMap((file, at) => (isMeant(file) ? at : []));
  return numbers.length > 0 ? `file in (${numbers.join(', ')})` : 'false';
}

/** Says in each file's summary how many of its rows a statement gives. That may have a `with`. */
export async function noteRows(
  client: Client,
  files: GiftFile[],
  rowsSql: string,
  what: string,
): Promise<void> {
  const { rows } = await client.query<{ file: number; count: number; line: number }>(
    `with noted as (${rowsSql}) select file, count(*)::int, min(line) line from noted group by file`,
  );
  for (const { file, count, line } of rows) {
    files[file]?.report.notes.push(`${what}: ${inFigures(count)}, from line ${line}.`);
  }
}
