import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { z } from 'zod';
import { PRODUCT, type History } from '../../db/migrating/history.js';
import { OperatorError } from '../../operator-error.js';
import type { FileKey } from './kept-files.js';

// An archive is one gzip stream, whose checksum covers all of it: a signature line, then frames.
// A frame is a kind byte, a 32-bit length and that many bytes. A heading frame holds JSON, and
// the data frames after it hold the content that it announces.

const FORMAT = 1;
const SIGNATURE = /^charity-graph backup (\d+)\n/;
const HEADING = 'H'.charCodeAt(0);
const DATA = 'D'.charCodeAt(0);
const PREFIX_BYTES = 5;
const LONGEST_FRAME = 1024 * 1024;

// Level 3 is near the default in size, at a fraction of its time.
export const COMPRESSION = { level: 3 };

const ownHeading = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('start'),
    createdAt: z.string(),
    migrations: z.array(z.string()),
    features: z.record(z.string(), z.array(z.string())).optional(),
    leftOut: z.array(z.string()).optional(),
  }),
  z.object({ type: z.literal('table'), name: z.string(), columns: z.array(z.string()) }),
  z.object({
    type: z.literal('end'),
    sequences: z.array(
      z.object({
        table: z.string(),
        column: z.string(),
        next: z.int().or(z.string().regex(/^\d+$/)),
      }),
    ),
  }),
]);

// A file's heading has its kind as its type, and its key beside that.
const fileHeading = z
  .object({ type: z.string().refine((type) => !['start', 'table', 'end'].includes(type)) })
  .catchall(z.string())
  .transform(({ type, ...key }) => ({ type: 'file' as const, kind: type, key }));

type Heading = z.infer<typeof ownHeading> | { type: 'file'; kind: string; key: FileKey };

export interface Section {
  heading: Heading;
  /** Read it before asking for the next section, or not at all. */
  content?: AsyncIterable<Buffer>;
}

export interface VerifiedArchive {
  file: string;
  createdAt: string;
  /** The migrations that its tables had been through, by owner. */
  history: History;
  /** Features that its database had been through, and whose tables it lacks. */
  leftOut: string[];
}

interface Frame {
  kind: number;
  bytes: Buffer;
}

/** An archive's bytes, before compression. */
export async function* encodeArchive(
  sections: AsyncIterable<Section> | Iterable<Section>,
): AsyncGenerator<Buffer> {
  yield Buffer.from(`charity-graph backup ${FORMAT}\n`);
  for await (const { heading, content = [] } of sections) {
    const written = heading.type === 'file' ? { ...heading.key, type: heading.kind } : heading;
    yield encodeFrame(HEADING, Buffer.from(JSON.stringify(written)));
    for await (const chunk of content) {
      for (let at = 0; at < chunk.length; at += LONGEST_FRAME) {
        yield encodeFrame(DATA, chunk.subarray(at, at + LONGEST_FRAME));
      }
    }
  }
}

function encodeFrame(kind: number, bytes: Buffer): Buffer {
  const prefix = Buffer.alloc(PREFIX_BYTES, kind);
  prefix.writeUInt32BE(bytes.length, 1);
  return Buffer.concat([prefix, bytes]);
}

/** Reads a whole archive, to refuse a damaged one before anything is touched. */
export async function verifyArchive(file: string): Promise<VerifiedArchive> {
  let first: Heading | undefined;
  let last: Heading | undefined;
  for await (const { heading } of readArchive(file)) [first, last] = [first ?? heading, heading];
  if (first?.type !== 'start' || last?.type !== 'end') throw damaged(file, 'it is incomplete');
  const { createdAt, migrations, features = {}, leftOut = [] } = first;
  const history = new Map([[PRODUCT, migrations], ...Object.entries(features)]);
  return { file, createdAt, history, leftOut };
}

export async function* readArchive(file: string): AsyncGenerator<Required<Section>> {
  const frames = readFrames(file);
  const nextFrame = async (): Promise<Frame | undefined> => (await frames.next()).value;
  let frame = await nextFrame();

  async function* content(): AsyncGenerator<Buffer> {
    for (; frame?.kind === DATA; frame = await nextFrame()) yield frame.bytes;
  }

  try {
    while (frame) {
      const announced = frame.kind === DATA ? undefined : parseHeading(frame, file);
      frame = await nextFrame();
      if (announced) yield { heading: announced, content: content() };
    }
  } finally {
    await frames.return(undefined);
  }
}

function parseHeading({ bytes }: Frame, file: string): Heading {
  try {
    return ownHeading.or(fileHeading).parse(JSON.parse(bytes.toString()));
  } catch {
    throw damaged(file, 'a heading cannot be read');
  }
}

async function* readFrames(file: string): AsyncGenerator<Frame, undefined> {
  let pending = Buffer.alloc(0);
  let isSigned = false;
  // A failure of either stream is thrown by the loop below.
  const chunks = pipeline(
    createReadStream(file),
    createGunzip({ chunkSize: 256 * 1024 }),
    () => {},
  );
  try {
    for await (const chunk of chunks as AsyncIterable<Buffer>) {
      pending = Buffer.concat([pending, chunk]);
      if (!isSigned) pending = pending.subarray(signatureLength(pending, file));
      isSigned = true;
      while (pending.length >= PREFIX_BYTES) {
        const [kind, length] = [pending.readUInt8(0), pending.readUInt32BE(1)];
        if ((kind !== HEADING && kind !== DATA) || length > LONGEST_FRAME) {
          throw damaged(file, 'its content is garbled');
        }
        if (pending.length < PREFIX_BYTES + length) break;
        yield { kind, bytes: pending.subarray(PREFIX_BYTES, PREFIX_BYTES + length) };
        pending = pending.subarray(PREFIX_BYTES + length);
      }
    }
  } catch (error) {
    if (error instanceof OperatorError) throw error;
    const { syscall, message } = error as NodeJS.ErrnoException;
    if (syscall) throw new OperatorError(`Cannot read ${file}: ${message}`);
    throw isSigned ? damaged(file, message) : notABackup(file);
  }
  if (pending.length > 0) throw damaged(file, 'it is incomplete');
}

function signatureLength(start: Buffer, file: string): number {
  const [line, format] = SIGNATURE.exec(start.toString('latin1', 0, 40)) ?? [];
  if (!line) throw notABackup(file);
  if (Number(format) > FORMAT) {
    throw new OperatorError(
      `${file} is from a newer release of charity-graph: it has format ${format}. ` +
        'Upgrade charity-graph to open it.',
    );
  }
  return line.length;
}

function notABackup(file: string): OperatorError {
  return new OperatorError(
    `${file} is not a backup of charity-graph, or is damaged. Nothing was changed.`,
  );
}

function damaged(file: string, cause: string): OperatorError {
  return new OperatorError(`${file} is damaged: ${cause}. Nothing was changed.`);
}
