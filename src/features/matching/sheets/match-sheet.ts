import pLimit from 'p-limit';
import type { Reader } from '../../../graph/execution/graph-context.js';
import { BYTE_ORDER_MARK, csvText } from '../../../transfer/export/csv-text.js';
import type { Row } from '../../../transfer/readers/table.js';
import { matchCharities } from '../match-charities.js';
import type { ClueSheet } from './clue-sheet.js';
import { outcomeOf, resultHeadings, resultRow, type Outcome } from './result-row.js';

const ROWS_AT_A_TIME = 25;
/** Each of these runs a statement at a time, and so takes one connection. */
const BATCHES_AT_ONCE = 2;
/** Batches differ in cost, so more are in hand than run, or a slow one would idle the other connection. */
const BATCHES_IN_HAND = 8;

/** The sheet as CSV with its results, a piece at a time. */
export async function* matchSheet(
  { headings, width, rows, clueOf }: ClueSheet,
  read: Reader,
  onOutcome: (outcome: Outcome) => void,
): AsyncGenerator<string> {
  async function write(batch: Row[]): Promise<string> {
    const clues = batch.map(clueOf);
    const matches = await matchCharities(
      clues.filter((clue) => clue !== undefined),
      read,
    );
    matches.map(outcomeOf).forEach(onOutcome);
    return csvText(
      batch.map(({ line, cells }, at) =>
        line === headings?.line
          ? resultHeadings(cells, width)
          : resultRow(cells, width, clues[at] && matches.shift()),
      ),
    );
  }

  yield BYTE_ORDER_MARK + (headings ? '' : csvText([resultHeadings(['Name'], width)]));
  const inTurn = pLimit(BATCHES_AT_ONCE);
  const inHand: Promise<string>[] = [];
  const start = (batch: Row[]): void => {
    const text = inTurn(write, batch);
    // A failure is thrown when its turn to be written comes.
    text.catch(() => undefined);
    inHand.push(text);
  };
  try {
    const batch: Row[] = [];
    for await (const row of rows()) {
      if (batch.push(row) === ROWS_AT_A_TIME) start(batch.splice(0));
      if (inHand.length === BATCHES_IN_HAND) yield await (inHand.shift() as Promise<string>);
    }
    start(batch);
    for (const text of inHand) yield await text;
  } finally {
    inTurn.clearQueue();
  }
}
