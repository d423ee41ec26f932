import { inFigures } from '../../transfer/import/limits.js';
import { adoptionsAmong } from './adoption.js';
import { derive, type Merge } from './merge.js';

const STAGED = ['charity', 'seat', 'name', 'class', 'area', 'year'];

/** With --known-only, drops every row of a charity that is neither kept nor about to be adopted. */
export async function siftStrangers(merge: Merge): Promise<void> {
  const { client, files, knownOnly } = merge;
  if (!knownOnly) return;
  const kept = 'select regulator, key from register_charity where charity_id is not null';
  const unkept = `select * from staged_charity new
    where not exists (select from (${kept}) old where (regulator, key) = (new.regulator, new.key))`;
  await derive(
    merge,
    'joining_charity',
    `select distinct regulator, key from (${adoptionsAmong(unkept)}) sole join staged_charity using (place)`,
  );
  // A member that was deleted and entered again would otherwise wait for its row to change.
  await client.query(`
    delete from register_charity where (regulator, key) in (select * from joining_charity)`);
  await derive(merge, 'known_charity', `${kept} union all select * from joining_charity`);

  const dropping = STAGED.map(
    (holds) => `dropped_${holds} as (
      delete from staged_${holds} staged
      where not exists (select from known_charity where (regulator, key) = (staged.regulator, staged.key))
      returning file)`,
  );
  const dropped = STAGED.map((holds) => `select file from dropped_${holds}`).join(' union all ');
  const { rows } = await client.query<{ file: number; count: number }>(
    `with ${dropping.join(', ')} select file, count(*)::int from (${dropped}) dropped group by file`,
  );
  for (const { file, count } of rows) {
    files[file]?.report.notes.push(
      `Rows passed over, since their charities are not in the directory: ${inFigures(count)}. They count as unchanged.`,
    );
  }
  await client.query(`analyze ${STAGED.map((holds) => `staged_${holds} (regulator, key)`).join()}`);
}

/** A charity may have been deleted or renumbered since it was found, and must not be made anew. */
export async function dropUnadopted({ client, knownOnly }: Merge): Promise<void> {
  if (knownOnly) await client.query('delete from changed_charity where charity_id is null');
}
