import type pg from 'pg';
import { LIFT_TIME_LIMITS } from '../../db/connecting/session.js';
import { toNodeId } from '../../graph/schema/node.js';
import { guardFormula } from '../formula-guard.js';
import { pacedRows } from '../readers/pace.js';
import { BYTE_ORDER_MARK, csvText } from './csv-text.js';
import type { CsvColumn, CsvListing } from './listing.js';

type Stored = string | number | null;

const ROWS_AT_A_TIME = 2000;

/** The listing as CSV, a piece at a time, as it was at one moment. */
export async function* exportCsv(
  pool: pg.Pool,
  { columns, from }: CsvListing,
): AsyncGenerator<string> {
  const client = await pool.connect();
  // A lost connection also fails the next statement, which is where it is reported.
  client.on('error', () => undefined);
  try {
    await client.query(`begin read only; ${LIFT_TIME_LIMITS}; set local cursor_tuple_fraction = 1`);
    await client.query(`
      declare listing no scroll cursor for
      select ${columns.map(({ sql }, at) => `${sql} as column_${at}`).join(', ')} from ${from}`);
    yield BYTE_ORDER_MARK + csvText([columns.map(({ heading }) => heading)]);
    for (;;) {
      const { rows } = await client.query<Stored[]>({
        text: `fetch ${ROWS_AT_A_TIME} from listing`,
        rowMode: 'array',
      });
      if (rows.length === 0) return;
      let text = '';
      for await (const some of pacedRows([rows])) {
        const cells = some.map((row) =>
          columns.map((column, at) => toCell(column, row[at] ?? null)),
        );
        text += csvText(cells);
      }
      yield text;
    }
  } finally {
    // Closing the connection ends the transaction, even if the reader stopped half way.
    client.release(true);
  }
}

function toCell({ holds }: CsvColumn, stored: Stored): string {
  if (stored === null) return '';
  if (holds === undefined) return guardFormula(String(stored));
  return holds === 'value' ? String(stored) : toNodeId(holds, Number(stored));
}
