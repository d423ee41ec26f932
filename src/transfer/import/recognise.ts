import { Option } from 'commander';
import { headingKey } from './layout.js';
import { columnsAsRead, unreadColumns } from './columns.js';
import { LIMITS } from './limits.js';
import { findTables } from '../readers/open-tables.js';
import { pace } from '../readers/pace.js';
import { nameOf, type InputFile, type ReadLimits } from '../readers/sources.js';
import { isEmpty, type Row, type Table } from '../readers/table.js';
import { FileRefusal, shown, UsageError } from './refusal.js';
import type { FileFormat, ImportFlags, KnownFile } from './file-format.js';
import { newReport, passOver, refuseFile, type Report } from './report.js';
import { surveyConventions } from '../sheets/conventions.js';
import { describeColumns } from '../sheets/describe-columns.js';
import type { SheetFile } from '../sheets/import-sheets.js';
import { readMapping, type Mapping } from '../sheets/mapping.js';
import { recogniseSheet } from '../sheets/recognise-sheet.js';
import type { SheetKind } from '../sheets/sheet-kind.js';
import { formatsOf, sheetsOf, type ImportHook, type Transferable } from '../transferable.js';

/** What the files turned out to be. Nothing here needs the database. */
export interface Recognised {
  flags: ImportFlags;
  paths: string[];
  hooks: ImportHook[];
  /** Every format, with its files, if any. */
  formats: { format: FileFormat; files: KnownFile[] }[];
  kinds: SheetKind[];
  sheets: SheetFile[];
  /** One for each table, in the order given, whether it is to be imported or not. */
  reports: Report[];
}

/** The headings are among these rows. */
const OPENING_ROWS = 30;
/** The values that help to tell what a column holds are among these. */
const SAMPLED_ROWS = 230;

export async function recogniseFiles(
  features: readonly Transferable[],
  files: readonly InputFile[],
  flags: ImportFlags & { map?: string[] } = {},
  limits: ReadLimits = {},
): Promise<Recognised> {
  const [kinds, formats] = [sheetsOf(features), formatsOf(features)];
  const mapping = readMapping(flags.map ?? [], kinds, formats);
  const found: Recognised = {
    flags,
    paths: [...new Set(files)].map(nameOf),
    hooks: features.flatMap(({ aroundImport }) => aroundImport ?? []),
    formats: formats.map((format) => ({ format, files: [] })),
    kinds,
    sheets: [],
    reports: [],
  };
  for (const file of new Set(files)) {
    const whole = newReport(nameOf(file));
    try {
      const tables = await findTables(file, limits);
      const reports: Report[] = [];
      const strangers: [Report, FileRefusal][] = [];
      for (const { name, open } of tables) {
        const report = newReport(name);
        reports.push(report);
        try {
          const refusal = await recogniseTable(await open(), report, mapping, found, limits);
          if (refusal) strangers.push([report, refusal]);
        } catch (error) {
          refuseFile(report, error);
        }
      }
      // Beside a list, a workbook often has a sheet of notes, and a zip a licence.
      for (const [report, refusal] of strangers) {
        if (strangers.length === tables.length) refuseFile(report, refusal);
        else passOver(report, 'It has no headings that are known.');
      }
      found.reports.push(...reports);
    } catch (error) {
      refuseFile(whole, error);
      found.reports.push(whole);
    }
  }
  requireMappedHeadings(found, mapping);
  noteUnusedOptions(found);
  return found;
}

/** The tables that are to be imported. */
export function filesIn({ formats, sheets }: Recognised): KnownFile[] {
  return [...formats.flatMap(({ files }) => files), ...sheets];
}

/** Refuses every table that is not of this format. */
export function keepOnly(found: Recognised, kept: FileFormat, refusal: string): void {
  const others = found.formats.filter(({ format }) => format !== kept);
  for (const files of [found.sheets, ...others.map(({ files }) => files)]) {
    for (const { report } of files.splice(0)) {
      refuseFile(report, new FileRefusal(refusal));
      report.columns = report.columns?.map((column) => ({ ...column, field: null }));
      report.fields = kept.fields;
    }
  }
}

/** Adds the table to what is found, or gives the refusal of one that is nothing known. */
async function recogniseTable(
  table: Table,
  report: Report,
  mapping: Mapping,
  found: Recognised,
  { mostUnpackedBytes, signal }: ReadLimits,
): Promise<FileRefusal | undefined> {
  const sample = await firstRows(table);
  const opening = sample.slice(0, OPENING_ROWS);
  report.notes.push(...table.notes);
  if (mostUnpackedBytes !== undefined) requireFewColumns(opening);
  const unread = (report.columns = unreadColumns(opening, sample));

  const { formats, kinds, flags } = found;
  for (const { format, files } of formats) {
    const file = await format.recognise({ table, opening, sample, report, mapping, flags });
    if (file) files.push(file);
    if (file || report.isPassedOver) {
      // A format that takes `--map` says by itself how it read the columns.
      if (report.columns === unread) report.columns = [];
      return undefined;
    }
    await pace(signal);
  }

  const ruledOut = formats.map(({ format }) => format.noun);
  const reading = await recogniseSheet(opening, sample, { kinds, mapping, ruledOut });
  if (reading instanceof FileRefusal) return reading;
  report.format = `${reading.kind.name}-sheet`;
  report.columns = columnsAsRead(reading.layout, sample);
  report.fields = Object.keys(reading.kind.columns);
  const { line } = reading.layout.headings;
  if (opening.some((row) => row.line < line)) {
    report.notes.push(`The headings are on line ${line}. What is above them was passed over.`);
  }
  report.notes.push(...describeColumns(reading));
  found.sheets.push({
    ...reading,
    table,
    report,
    flags,
    conventions: await surveyConventions(table, reading),
  });
  return undefined;
}

function requireFewColumns(rows: Row[]): void {
  const wide = rows.find(({ cells }) => cells.filter(Boolean).length > LIMITS.uploadColumns);
  if (!wide) return;
  const message = `An upload may have ${LIMITS.uploadColumns} columns. Take out those that are not needed.`;
  throw new FileRefusal(message, wide.line);
}

async function firstRows(table: Table): Promise<Row[]> {
  let opening: Row[] = [];
  for await (const rows of table.rows()) {
    opening = opening.concat(rows.filter((row) => !isEmpty(row)));
    if (opening.length >= SAMPLED_ROWS) break;
  }
  return opening.slice(0, SAMPLED_ROWS);
}

// A misspelt heading would otherwise import the sheet without the column that was asked for.
function requireMappedHeadings(
  { formats, sheets: own, reports }: Recognised,
  mapping: Mapping,
): void {
  const sheets = [...own, ...formats.flatMap(({ format, files }) => (format.fields ? files : []))];
  if (reports.some(({ isRefused }) => isRefused) && sheets.length === 0) return;
  const keys = sheets.flatMap(({ layout }) => layout.headings.cells.map(headingKey));
  const unknown = [...mapping.keys()].find((heading) => !keys.includes(headingKey(heading)));
  if (unknown !== undefined)
    throw new UsageError(`--map names a heading that no sheet has: ${shown(unknown)}.`);
}

function noteUnusedOptions(found: Recognised): void {
  for (const { format, files } of found.formats) {
    for (const { flags, ifUnused } of files.length > 0 ? [] : (format.options ?? [])) {
      const isGiven = Boolean(found.flags[new Option(flags).attributeName()]);
      if (isGiven && ifUnused) filesIn(found)[0]?.report.notes.push(ifUnused);
    }
  }
}
