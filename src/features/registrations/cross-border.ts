import { inFigures } from '../../transfer/import/limits.js';
import type { ImportHook } from '../../transfer/transferable.js';
import { oscr } from '../registers/oscr.js';

/** Keeps the pairs that OSCR's rows give. One that is known already, or was undone, stays as it is. */
export const pairCrossBorder: ImportHook = async ({ client, reports }, write) => {
  await write();
  const report = reports.find(({ format, isRefused }) => format === oscr.name && !isRefused);
  if (!report) return;
  const { rowCount } = await client.query(`
    insert into registration_pair (org_id_a, org_id_b)
    select english_org_id, org_id from staged_charity
    where english_org_id is not null and org_id is not null
    on conflict do nothing`);
  if (!rowCount) return;
  report.changes.count += rowCount;
  report.notes.push(
    `Cross-border charities paired with their English numbers: ${inFigures(rowCount)}.`,
  );
};
