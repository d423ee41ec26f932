import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { FileRefusal } from '../refusal.js';
import type { Source } from './sources.js';

export type Encoding = 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' | 'Windows-1252';

// These patterns run on bytes, read as Latin-1.
const UTF8_CHARACTER_OR_STRAY_BYTE =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|([\x80-\xff])/g;
// Western text has neither these signs nor three accented letters in a row. Cyrillic and Asian
// code pages are full of both.
const NOT_WESTERN =
  /[\x80-\x90\x98-\x9f\xa1\xa2\xa4-\xff]{3}|[\x81\x83\x86-\x89\x8b\x8d\x8f\x90\x98\x9b\x9d]/;
const ENOUGH_EVIDENCE = 1000;

export async function detectEncoding(source: Source, start: Buffer): Promise<Encoding> {
  const mark = start.toString('hex', 0, 3);
  if (mark === 'efbbbf') return 'UTF-8';
  if (mark.startsWith('fffe') || isZeroAtEveryOther(start, 1)) return 'UTF-16LE';
  if (mark.startsWith('feff') || isZeroAtEveryOther(start, 0)) return 'UTF-16BE';

  // The first accent may come late in the file, and one pair of bytes can be UTF-8 by chance.
  let [characters, strays, foreign] = [0, 0, 0];
  for await (const chunk of wholeCharacters(source.read())) {
    if (isAscii(chunk)) continue;
    const bytes = chunk.toString('latin1');
    for (const { 1: stray, index } of bytes.matchAll(UTF8_CHARACTER_OR_STRAY_BYTE)) {
      if (stray === undefined) characters++;
      else strays++;
      if (stray && NOT_WESTERN.test(bytes.slice(Math.max(0, index - 2), index + 3))) foreign++;
    }
    if (characters + strays > ENOUGH_EVIDENCE) break;
  }
  const isForeign = foreign >= 3 && foreign * 2 > strays && strays * 10 > characters;
  if (!isForeign) return characters >= strays ? 'UTF-8' : 'Windows-1252';
  throw new FileRefusal(
    'The text is in an encoding other than UTF-8, UTF-16 or Windows-1252. Save it as "CSV UTF-8".',
  );
}

/** The text, without its byte-order mark. */
export async function* decode(
  chunks: AsyncIterable<Buffer>,
  encoding: Encoding,
): AsyncGenerator<string> {
  if (encoding === 'Windows-1252') {
    // Node's own decoder reads this as Latin-1 in some versions, and loses the curly quotes.
    for await (const chunk of chunks) yield iconv.decode(chunk, 'win1252');
    return;
  }
  if (encoding !== 'UTF-8') {
    const decoder = new TextDecoder(encoding);
    for await (const chunk of chunks) yield decoder.decode(chunk, { stream: true });
    yield decoder.decode();
    return;
  }
  let isFirst = true;
  for await (const chunk of wholeCharacters(chunks)) {
    const text = isUtf8(chunk) ? chunk.toString() : decodeMixed(chunk);
    yield isFirst ? text.replace(/^\ufeff/, '') : text;
    isFirst &&= text === '';
  }
}

/** UTF-8 into which someone has pasted Windows-1252. */
function decodeMixed(chunk: Buffer): string {
  return chunk
    .toString('latin1')
    .replace(UTF8_CHARACTER_OR_STRAY_BYTE, (bytes, stray) =>
      iconv.decode(Buffer.from(bytes, 'latin1'), stray ? 'win1252' : 'utf8', { stripBOM: false }),
    );
}

function isZeroAtEveryOther(start: Buffer, offset: number): boolean {
  const zeros = start.filter((byte, at) => byte === 0 && at % 2 === offset).length;
  return start.length >= 4 && zeros > start.length * 0.4;
}

/** Moves the chunks' boundaries so that none falls inside a UTF-8 character. */
async function* wholeCharacters(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    const tail = bytes.toString('latin1', Math.max(0, bytes.length - 3));
    const end = bytes.length - (/[\xc2-\xf4][\x80-\xbf]*$/.exec(tail)?.[0].length ?? 0);
    rest = bytes.subarray(end);
    yield bytes.subarray(0, end);
  }
  yield rest;
}
