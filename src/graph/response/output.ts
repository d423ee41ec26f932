const CAPACITY = 64 * 1024;

/** A longer text is encoded faster by Node than by a loop here. */
const SHORT_TEXT = 200;

const MOST_BYTES_PER_CHARACTER = 3;
const BASE_36 = Buffer.from('0123456789abcdefghijklmnopqrstuvwxyz');

/** Text that is written again and again, encoded once, to be copied four bytes at a time. */
export interface Constant {
  text: string;
  /** Unset for a long text, such as an alias that fragments could repeat many times. */
  words: readonly number[] | undefined;
  bytes: number;
}

export function constantOf(text: string): Constant {
  if (text.length > SHORT_TEXT) return { text, words: undefined, bytes: 0 };
  const padded = Buffer.from(`${text}   `);
  const words = Array.from({ length: padded.length >> 2 }, (_, n) => padded.readInt32LE(n * 4));
  return { text, words, bytes: padded.length - 3 };
}

/**
 * Builds a text in a buffer that is used again for the next. Joining strings would leave an object
 * for each piece, and collecting those costs more than the writing.
 */
export class Output {
  private readonly buffer = Buffer.alloc(CAPACITY + 3);
  private readonly view = new DataView(this.buffer.buffer, this.buffer.byteOffset);
  private used = 0;
  /** What came before the buffer's contents. */
  private earlier = '';

  get length(): number {
    return this.earlier.length + this.used;
  }

  /** Gives all that was written, and starts afresh. */
  take(): string {
    const text = this.earlier + this.buffer.toString('utf8', 0, this.used);
    this.earlier = '';
    this.used = 0;
    return text;
  }

  constant({ text, words, bytes }: Constant): void {
    if (!words) return this.encode(text);
    this.makeRoom(bytes);
    const { view, used } = this;
    for (let n = 0; n < words.length; n++) view.setInt32(used + n * 4, words[n] as number, true);
    this.used += bytes;
  }

  text(text: string, start = 0, end = text.length): void {
    if (end - start > SHORT_TEXT) return this.encode(text.slice(start, end));
    this.makeRoom(end - start);
    const { buffer } = this;
    let { used } = this;
    for (let position = start; position < end; position++) {
      const code = text.charCodeAt(position);
      if (code > 127) return this.encode(text.slice(start, end));
      buffer[used++] = code;
    }
    this.used = used;
  }

  base36(integer: number): void {
    if (integer < 0 || integer >= 2 ** 31) return this.text(integer.toString(36));
    if (integer >= 36) this.base36((integer / 36) | 0);
    this.makeRoom(1);
    this.buffer[this.used++] = BASE_36[integer % 36] as number;
  }

  private encode(text: string): void {
    const mostBytes = text.length * MOST_BYTES_PER_CHARACTER;
    this.makeRoom(mostBytes);
    if (mostBytes > CAPACITY) this.earlier += text;
    else this.used += this.buffer.write(text, this.used);
  }

  private makeRoom(bytes: number): void {
    if (this.used + bytes > CAPACITY) this.earlier = this.take();
  }
}
