import { pipeline } from 'node:stream/promises';
import { errorCode } from '../../db/errors.js';
import { writeFileWhole } from './write-file.js';

/** Writes to the file that `--out` names, or else to standard output. */
export async function writeOut(
  path: string | undefined,
  text: AsyncIterable<string>,
): Promise<void> {
  if (path !== undefined) return writeFileWhole(path, text);
  try {
    await pipeline(text, process.stdout);
  } catch (error) {
    // A reader such as `head` has had enough.
    if (errorCode(error) !== 'EPIPE') throw error;
  }
}
