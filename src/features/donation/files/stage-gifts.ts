import { Fields } from '../../../transfer/cells/fields.js';
import { copyRows } from '../../../transfer/import/copy-rows.js';
import type { Staging } from '../../../transfer/import/file-format.js';
import { inFigures } from '../../../transfer/import/limits.js';
import { addProblem } from '../../../transfer/import/problems.js';
import { RowRefusal, shown } from '../../../transfer/import/refusal.js';
import { skipRow } from '../../../transfer/import/report.js';
import type { Row } from '../../../transfer/readers/table.js';
import { numberEqualGifts } from './gift-keys.js';
import { ownSheet } from './platforms/own-sheets.js';
import type { GiftRow, Meaning } from './platforms/platform.js';
import { failedPayment, giftReader, READ_COLUMNS } from './read-gift.js';
import type { Named } from './recipients.js';
import type { GiftFile } from './recognise-gifts.js';
import { unreadColumnCheck } from './unread-columns.js';

const MOST_REASONS = 20;

/**
 * Fills `staged_gift`, `staged_follow_up` and `staged_failure`, in which `file` is an index of `files`. Gives the
 * recipients that were named, of which `named` is an index.
 */
export async function stageGifts(
  files: GiftFile[],
  { client, onBytes }: Staging,
): Promise<Named[]> {
  // "place" tells rows apart where "line" cannot: JSON may be written on one line.
  await client.query(
    `create temp table staged_gift (place int, file int, line int, ${READ_COLUMNS})`,
  );
  const { recipients, numberOf } = numbering();
  let place = 0;
  let hasFollowUps = false;

  for (const [at, file] of files.entries()) {
    const { platform, layout, report, options, isStatement } = file;
    const setting = { giftTypes: options.giftTypes, isStatement };
    const read = giftReader(file, numberOf, unreadColumnCheck(file));
    const requireWhole = widthCheck(file);
    const noGifts = new Map<string, number>();
    const refunds = { unnamed: 0, marked: 0, line: 0 };
    let hasGifts = false;
    const isExact = layout.columns.has('source');

    const isStaged = await copyRows(client, 'staged_gift', file, onBytes, (row) => {
      const fields: GiftRow = new Fields(row, layout, isExact);
      report.read++;
      try {
        requireWhole(row);
        const meaning = platform.meaningOf(fields, setting);
        if (typeof meaning !== 'string') {
          count(noGifts, reasonOf(fields, meaning));
          const hasFailed =
            'noGiftBy' in meaning && ['status', 'failed'].includes(meaning.noGiftBy);
          const values = hasFailed ? failedPayment(file, fields) : undefined;
          hasFollowUps ||= values !== undefined;
          return values && `${place++}\t${at}\t${row.line}\t${values}`;
        }
        hasGifts = true;
        if (meaning === 'unnamed refund') {
          refunds.unnamed++;
          refunds.line ||= row.line;
          return undefined;
        }
        const values = read(row.cells, fields, meaning);
        if (meaning === 'refunded gift') refunds.marked++;
        if (meaning === 'refund' || meaning === 'gift aid') {
          hasFollowUps = true;
          count(noGifts, meaning === 'refund' ? 'refunds' : 'Gift Aid');
        }
        // The value is not repeated, since it is a donor's name or message.
        for (const { line, column, message } of fields.warnings) {
          addProblem(report.warnings, { line, column, message });
        }
        return `${place++}\t${at}\t${row.line}\t${values}`;
      } catch (error) {
        return void skipRow(report, row.line, error);
      }
    });
    if (!isStaged) {
      await client.query('delete from staged_gift where file = $1', [at]);
      continue;
    }
    settleUnnamedRefunds(file, refunds, noGifts);
    noteNoGifts(file, noGifts);
    if (!hasGifts && report.skipped === 0) report.notes.push('This file holds no gift.');
  }
  if (files.some(({ ids }) => ids !== 'sure')) await numberEqualGifts(client);

  await client.query(`
    create temp table staged_follow_up as
    select place, file, line, source, reference, own_reference, refunded, is_gift_aided, 0 confined_to
    from staged_gift where ${hasFollowUps} and own_reference is not null and refunded is not null;
    create temp table staged_failure as
    select file, line, source, reference from staged_gift where ${hasFollowUps} and refunded is null;
    delete from staged_gift where ${hasFollowUps} and own_reference is not null;
    set local default_statistics_target = 10;
    analyze staged_gift (place, file, source, reference, named), staged_follow_up`);
  return recipients;
}

function numbering(): { recipients: Named[]; numberOf: (named: Named) => number } {
  const recipients: Named[] = [];
  const numbers = new Map<string, number>();
  return {
    recipients,
    numberOf(named) {
      const key = `${named.kind} ${named.id} ${named.typed}`;
      const known = numbers.get(key);
      if (known !== undefined) return known;
      // Copies, since a slice of the file's text would keep all of that text in memory.
      numbers.set(structuredClone(key), recipients.length);
      return recipients.push(structuredClone(named)) - 1;
    },
  };
}

/** Refuses a row whose cells cannot be trusted to be under their headings. */
function widthCheck({ platform, layout }: GiftFile): (row: Row) => void {
  const headings = layout.headings.cells;
  // People leave off empty cells, but a program's short row is that of a broken download.
  const least = platform === ownSheet ? 0 : Math.max(...layout.columns.values()) + 1;
  return ({ cells, fault }) => {
    if (fault !== undefined) throw new RowRefusal(fault);
    const isLong =
      cells.length > headings.length && cells.slice(headings.length).some((cell) => cell.trim());
    if (!isLong && cells.length >= least) return;
    throw new RowRefusal(
      `The row has ${cells.length} fields, and the headings ${headings.length}.`,
    );
  };
}

function reasonOf(row: GiftRow, meaning: Exclude<Meaning, string>): string {
  if ('noGift' in meaning) return meaning.noGift;
  return `${row.heading(meaning.noGiftBy)} ${shown(row.text(meaning.noGiftBy))}`;
}

/** A refund that names no gift does no harm, so long as its gift's own row is marked as refunded. */
function settleUnnamedRefunds(
  { report }: GiftFile,
  { unnamed, marked, line }: { unnamed: number; marked: number; line: number },
  noGifts: Map<string, number>,
): void {
  const lost = Math.max(0, unnamed - marked);
  if (unnamed > lost) noGifts.set('refunds', unnamed - lost);
  if (lost === 0) return;
  report.skipped += lost;
  const message =
    'The refunds in this file do not name their gifts, and fewer gifts are marked as refunded. Export it again, from the day of the gifts.';
  addProblem(report.errors, { line, column: null, message }, lost);
}

function count(counts: Map<string, number>, reason: string): void {
  const key = counts.has(reason) || counts.size < MOST_REASONS ? reason : 'others';
  counts.set(key, (counts.get(key) ?? 0) + 1);
}

function noteNoGifts({ report }: GiftFile, reasons: Map<string, number>): void {
  const notGifts = [...reasons.values()].reduce((sum, rows) => sum + rows, 0);
  report.counts = { notGifts };
  if (notGifts === 0) return;
  const parts = [...reasons].map(([reason, rows]) => `${reason}: ${inFigures(rows)}`);
  report.notes.push(`Rows that are no gifts: ${inFigures(notGifts)} (${parts.join('; ')}).`);
}
