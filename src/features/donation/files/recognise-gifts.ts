import { decimalMarkOf, type DecimalMark } from '../../../transfer/cells/amounts.js';
import { Fields, type Layout } from '../../../transfer/cells/fields.js';
import { bodyOf } from '../../../transfer/import/body.js';
import { columnsAsRead } from '../../../transfer/import/columns.js';
import type { KnownFile, UnknownFile } from '../../../transfer/import/file-format.js';
import { headingKey, keysOf } from '../../../transfer/import/layout.js';
import { FileRefusal, shown } from '../../../transfer/import/refusal.js';
import { pace } from '../../../transfer/readers/pace.js';
import type { Row } from '../../../transfer/readers/table.js';
import { describeColumns, headingAt } from '../../../transfer/sheets/describe-columns.js';
import { hasAny } from '../../../transfer/sheets/heading-words.js';
import { mappedColumns } from '../../../transfer/sheets/mapping.js';
import {
  readColumns,
  requireSoundColumns,
  type FullReading,
} from '../../../transfer/sheets/recognise-sheet.js';
import { GIFT_COLUMNS, unsigned } from './gift-columns.js';
import { describeKeys, settleIds, type Ids } from './gift-keys.js';
import { readOptions, type GiftOptions } from './options.js';
import { cafDonate, enthuse, justGiving, justGivingGiftAid } from './platforms/giving-sites.js';
import { ownExport, ownSheet } from './platforms/own-sheets.js';
import { rulesOf, type GiftField, type Platform } from './platforms/platform.js';
import {
  openCollective,
  openCollectiveByNumber,
  payPal,
  payPalBrief,
  payPalStatement,
  stripe,
  stripeBalance,
} from './platforms/processors.js';
import { isStatement, requireSignedAmounts } from './statements.js';
import { orderShownBy, type Order } from './times.js';

export interface GiftFile extends KnownFile, FullReading {
  layout: Layout;
  platform: Platform;
  options: GiftOptions;
  ids: Ids;
  isStatement: boolean;
  /** Of its dates in figures; undefined if nothing shows it. */
  order: Order | undefined;
  /** Settles "1,234" and "1.234". */
  mark: DecimalMark;
}

/** Of two whose signs a file has, the earlier is its own. */
const PLATFORMS = [
  ownExport,
  stripeBalance,
  stripe,
  payPalStatement,
  payPal,
  payPalBrief,
  openCollective,
  openCollectiveByNumber,
  justGivingGiftAid,
  justGiving,
  enthuse,
  cafDonate,
];

const OTHER_CURRENCY = /[$€¥]|(?<![a-z])(?:usd|eur|aud|cad|nzd|chf|dollars?|euros?)\b/i;
const OTHER_UNIT = /(?:pence|pennies|cents|thousands|minor)\b|\(p\)|000/i;

export async function recogniseGifts(unknown: UnknownFile): Promise<GiftFile | undefined> {
  const { table, sample, report } = unknown;
  const options = readOptions(unknown.flags);
  const [platform, first] = findPlatform(unknown) ?? (await findSheet(unknown, options)) ?? [];
  if (!platform || !first) return undefined;

  report.format = platform.format;
  report.fields = Object.keys(GIFT_COLUMNS);
  report.columns = columnsAsRead(first.layout, sample);
  const isOwn = platform === ownSheet;
  if (!isOwn) requirePlatformColumns(platform, first);
  requireSoundColumns(first);
  requirePounds(first);
  const [reading, ids] = isOwn ? settleIds(first, unknown) : [first, 'sure' as const];
  const { layout } = reading;
  // An editor's page always gives a recipient, and their own export must import there too.
  if (options.editor && platform === ownExport) options.recipient = undefined;
  settleOptions(platform, layout, options, unknown);
  report.columns = columnsAsRead(layout, sample);

  const body = sample.filter(({ line }) => line > layout.headings.line);
  const marks = body.map((row) => decimalMarkOf(unsigned(cellOf(row, layout, 'amount'))));
  const countOf = (mark: DecimalMark): number => marks.filter((each) => each === mark).length;
  const known = { table, report, ...reading };
  const file: GiftFile = {
    ...known,
    platform,
    options,
    ids,
    isStatement: isOwn && isStatement(reading, ids !== 'none'),
    mark: countOf(',') > countOf('.') ? ',' : '.',
    order: options.order ?? (platform.isDayFirst ? 'day first' : await surveyOrder(known, body)),
  };
  if (isOwn) requireSignedAmounts(file, body);
  // A doubt about a sum is not told: the first row that it matters to refuses the file.
  const doubts = reading.doubts.filter(({ column }) => column.role !== 'sum');
  report.notes.push(
    ...(isOwn
      ? [...describeColumns({ ...reading, doubts }), ...describeKeys(file)]
      : notesOn(file)),
  );
  return file;
}

function findPlatform({
  opening,
  sample,
  mapping,
}: UnknownFile): [Platform, FullReading] | undefined {
  for (const row of opening) {
    const keys = row.cells.map(headingKey);
    const platform = PLATFORMS.find(
      ({ signs, lacks }) =>
        signs.every((list) => keysOf(list).some((key) => keys.includes(key))) &&
        !(lacks && keys.includes(headingKey(lacks))),
    );
    if (platform) return [platform, readColumns(rulesOf(platform), row, sample, mapping)];
  }
  return undefined;
}

/** Many sheets have a date and an amount, so only the flags make one a sheet of donations. */
async function findSheet(
  { opening, sample, mapping }: UnknownFile,
  { source, recipient }: GiftOptions,
): Promise<[Platform, FullReading] | undefined> {
  if (source === undefined && recipient === undefined) return undefined;
  const rules = rulesOf(ownSheet);
  const weight = ({ layout: { columns } }: FullReading): number =>
    100 * rules.needs.flat().filter((field) => columns.has(field)).length + columns.size;
  const readings: FullReading[] = [];
  for (const row of opening) {
    await pace();
    readings.push(readColumns(rules, row, sample, mapping));
  }
  const [best] = readings.sort((one, other) => weight(other) - weight(one));
  return best && isOfGifts(best) ? [ownSheet, best] : undefined;
}

/** The same import may bring a list of charities, trustees or events. */
function isOfGifts({ taken, doubts, found, layout: { columns } }: FullReading): boolean {
  const ground = taken.find(({ field }) => field === 'amount')?.ground;
  if (ground === 'mapped' || ground === 'usual') return true;
  const hasWord = (list: string): boolean => found.some(({ words }) => hasAny(words, list));
  if (!columns.has('date') || hasWord('organiser organised trustee')) return false;
  return (
    ground !== undefined ||
    columns.has('reference') ||
    hasWord('amount balance') ||
    doubts.some(({ field }) => field === 'amount')
  );
}

function requirePlatformColumns(platform: Platform, reading: FullReading): void {
  const { columns, headings } = reading.layout;
  if (!platform.source) return;
  const shows = columns.get('showsDonor');
  if (shows !== undefined) {
    const message = "Donors from a platform's export are never shown in public.";
    throw new FileRefusal(message, headings.line, headingAt(reading, shows));
  }
  const needs = [...reading.kind.needs.flat(), ...(platform.needs ?? [])] as GiftField[];
  const missing = needs.find((field) => !columns.has(field));
  if (!missing) return;
  const heading = platform.headings[missing]?.split(',')[0] ?? missing;
  throw new FileRefusal(
    `This file needs the column ${shown(heading)}. Export it again with that.`,
    headings.line,
  );
}

function requirePounds(reading: FullReading): void {
  const { columns, headings } = reading.layout;
  for (const field of ['amount', 'refunded', 'balance']) {
    const heading = headingAt(reading, columns.get(field) ?? -1);
    if (!OTHER_CURRENCY.test(heading) && !OTHER_UNIT.test(heading)) continue;
    const message = 'By its heading, this column is not in pounds. Only pounds are kept.';
    throw new FileRefusal(message, headings.line, heading);
  }
}

/** Makes sure that one thing, a flag or a column, gives the source, and one the recipient. */
function settleOptions(
  platform: Platform,
  { headings, columns }: Layout,
  { source, recipient }: GiftOptions,
  { mapping }: UnknownFile,
): void {
  if (platform === ownSheet && source === undefined) {
    throw new FileRefusal(
      "This is no platform's export. Say who took its gifts with --source, such as --source bank, and use the same name each time.",
    );
  }
  const mapped = mappedColumns(headings.cells, mapping);
  for (const field of recipient === undefined ? [] : ['charity', 'event']) {
    const at = columns.get(field);
    if (at !== undefined && (platform === ownExport || mapped.has(at))) {
      throw new FileRefusal('Its rows name their recipients, so leave out --charity and --event.');
    }
    columns.delete(field);
  }
  if (platform.isGiftAidReport || columns.has('charity') || columns.has('event')) return;
  if (recipient !== undefined) return;
  throw new FileRefusal('Say who received these gifts, with --charity KEY or --event FURL.');
}

function notesOn({ platform, layout, options: { source } }: GiftFile): string[] {
  const { columns, headings } = layout;
  const notes = [];
  if (source !== undefined && source !== platform.source) {
    notes.push('--source was not used: this file has a source of its own.');
  }
  if (platform === enthuse && !columns.has('type') && !columns.has('kind')) {
    notes.push('With no "Source" or "Payment Type", event registrations were taken as gifts.');
  }
  if (/^net/i.test(headings.cells[columns.get('amount') ?? -1] ?? '') && !columns.has('fee')) {
    notes.push(
      'The amounts are net. Where a fee came off a gift, export "amount" to have it whole.',
    );
  }
  return notes;
}

/** Reads only as far as the first date that shows the order. Staging holds the rest to it. */
async function surveyOrder(
  { table, layout }: KnownFile,
  sample: Row[],
): Promise<Order | undefined> {
  const dateOf = (row: Row): string => cellOf(row, layout, 'date');
  if (sample.every((row) => /^\d{4}/.test(dateOf(row)))) return undefined;
  for await (const rows of bodyOf(table, layout)) {
    for (const row of rows) {
      const order = orderShownBy(dateOf(row));
      if (order) return order;
    }
  }
  return undefined;
}

function cellOf(row: Row, layout: Layout, field: GiftField): string {
  return new Fields(row, layout).text(field);
}
