import { startAlteredRows, tallyAlteredRows } from './altered-rows.js';
import { siftStrangers } from './known-only.js';
import { compareAreas, writeAreas } from './merge-areas.js';
import { compareBoards, writeBoards } from './merge-boards.js';
import { compareCharities, writeCharities } from './merge-charities.js';
import { compareClasses, writeClasses } from './merge-classes.js';
import { compareNames, writeNames } from './merge-names.js';
import { compareYears, writeYears } from './merge-years.js';
import type { Merge } from './merge.js';
import { closeMissingCharities, findMissingCharities } from './prune.js';

/**
 * Compares the staged rows with what the registers last said, and gives the step that writes the
 * difference. Comparing is most of a daily import's work, and locks no record.
 */
export async function prepareMerge(merge: Merge): Promise<() => Promise<void>> {
  // First, since whether the files are complete is judged by all their rows.
  await findMissingCharities(merge);
  await siftStrangers(merge);
  await compareCharities(merge);
  await compareNames(merge);
  await compareClasses(merge);
  await compareAreas(merge);
  await compareYears(merge);
  await compareBoards(merge);
  return async () => {
    await startAlteredRows(merge);
    await writeCharities(merge);
    await writeNames(merge);
    await writeClasses(merge);
    await writeAreas(merge);
    await writeYears(merge);
    await tallyAlteredRows(merge);
    await writeBoards(merge);
    await closeMissingCharities(merge);
  };
}
