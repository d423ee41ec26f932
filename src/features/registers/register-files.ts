import type { FileFormat } from '../../transfer/import/file-format.js';
import { inFigures } from '../../transfer/import/limits.js';
import { passOver } from '../../transfer/import/report.js';
import type { RegisterFormat } from './format.js';
import { noteLoaded } from './loaded-registers.js';
import { prepareMerge } from './prepare-merge.js';
import { isOtherCcewTable, recogniseRegister } from './recognise-register.js';
import { createStagingTables, stageFiles, type RegisterFile } from './stage.js';

const REMOVALS: Record<RegisterFormat['holds'], string> = {
  charity: 'Charities made inactive',
  seat: 'Seats removed',
  name: 'Other names removed',
  class: 'Causes and audiences removed',
  area: 'Areas removed',
  year: 'Years removed',
};

/** The flags that `import` and `fetch` share. */
export const REGISTER_OPTIONS = [
  {
    flags: '--prune',
    description: "make inactive the charities that their register's files no longer list",
    ifUnused: "Nothing was pruned: --prune is for the registers' files.",
  },
  {
    flags: '--known-only',
    description: 'take from the registers only the charities that are already here',
    ifUnused: "--known-only had no effect: it is for the registers' files.",
  },
];

/** The regulators' downloads. */
export const registerFiles: FileFormat<RegisterFile> = {
  noun: "register's file",
  tables: [
    'register_charity',
    'register_names',
    'register_trustee',
    'register_seat',
    'register_classes',
    'register_areas',
    'financial_year',
  ],
  precedesSheets: true,
  options: REGISTER_OPTIONS,

  recognise({ table, opening, report }) {
    const register = recogniseRegister(opening, report);
    if (register) return { ...register, table, report };
    if (isOtherCcewTable(opening)) {
      report.format = 'ccew-other-table';
      passOver(
        report,
        "Of CCEW's tables, only the charities, trustees, other names, classifications, areas of operation and history of annual returns are used.",
      );
    }
    return undefined;
  },

  async stage(files, { client, flags, reports, onBytes, onComparing }) {
    await createStagingTables(client);
    const staged = await stageFiles(client, files, onBytes);
    const prune = flags.prune === true;
    // The refused file may be the one that lists the charities that seem to be missing.
    const isComplete = !reports.some(({ isRefused }) => isRefused);
    if (prune && !isComplete) {
      staged[0]?.report.notes.push('Nothing was pruned, since a file was refused.');
    }
    const knownOnly = flags.knownOnly === true;
    if (knownOnly && reports.some(({ format }) => format === 'charities-sheet')) {
      staged[0]?.report.notes.push(
        'Sheets are imported after the registers. Import this again for the charities that they add.',
      );
    }
    onComparing();
    const write = await prepareMerge({
      client,
      files: staged,
      prune: prune && isComplete,
      knownOnly,
    });
    return async () => {
      await write();
      await noteLoaded(client, staged);
      staged.forEach(noteRemovals);
    };
  },
};

function noteRemovals({ format, report: { removed, notes } }: RegisterFile): void {
  if (removed === 0) return;
  notes.push(
    `${REMOVALS[format.holds]}, since the register no longer lists them: ${inFigures(removed)}.`,
  );
}
