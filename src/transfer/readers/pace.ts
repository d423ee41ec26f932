import { setImmediate } from 'node:timers/promises';

// Files are read inside servers too, so all that is read comes in small pieces, between which
// other work gets its turn. Another request needs several turns, and waits for a slice in each.

const SLICE_MS = 2;
const PIECE_BYTES = 16 * 1024;
const PIECE_ROWS = 50;

let sliceEnd = 0;

/** Lets the event loop turn, if this work has had its slice. */
export async function pace(signal?: AbortSignal): Promise<void> {
  if (performance.now() < sliceEnd) return;
  await setImmediate();
  signal?.throwIfAborted();
  sliceEnd = performance.now() + SLICE_MS;
}

export async function* pacedBytes(
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
  signal?: AbortSignal,
): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += PIECE_BYTES) {
      await pace(signal);
      yield chunk.subarray(at, at + PIECE_BYTES);
    }
  }
}

export async function* pacedRows<Row>(
  batches: AsyncIterable<Row[]> | Iterable<Row[]>,
  signal?: AbortSignal,
): AsyncGenerator<Row[]> {
  for await (const rows of batches) {
    for (let at = 0; at < rows.length; at += PIECE_ROWS) {
      await pace(signal);
      yield rows.slice(at, at + PIECE_ROWS);
    }
  }
}
