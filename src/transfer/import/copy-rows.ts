import { pipeline } from 'node:stream/promises';
import { from as copyFrom } from 'pg-copy-streams';
import type { Row } from '../readers/table.js';
import { bodyOf } from './body.js';
import type { KnownFile } from './file-format.js';
import { refuseFile } from './report.js';
import type { Client } from './transaction.js';

const MESSAGE_LENGTH = 64 * 1024;

/**
 * Streams a file's rows into a table, as the lines of COPY that `toLine` makes of them. Gives
 * false if the file was refused on the way: the lines before that are then in the table.
 */
export async function copyRows(
  client: Client,
  target: string,
  { table, layout, report }: KnownFile,
  onBytes: (count: number) => void,
  toLine: (row: Row) => string | undefined,
): Promise<boolean> {
  let failure: unknown;
  const lines = async function* (): AsyncGenerator<string> {
    let text = '';
    try {
      for await (const rows of bodyOf(table, layout, onBytes)) {
        for (const row of rows) {
          const line = toLine(row);
          if (line !== undefined) text += `${line}\n`;
        }
        if (text.length < MESSAGE_LENGTH) continue;
        yield text;
        text = '';
      }
      if (text !== '') yield text;
    } catch (error) {
      // Ending the COPY in good order keeps the transaction usable for the other files.
      failure = error;
    }
  };
  await pipeline(lines, client.query(copyFrom(`copy ${target} from stdin`)));
  if (failure !== undefined) refuseFile(report, failure);
  return failure === undefined;
}
