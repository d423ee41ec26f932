import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { inFigures, inMegabytes, LIMITS } from '../import/limits.js';
import { FileRefusal, SizeRefusal } from '../import/refusal.js';
import { pacedBytes } from './pace.js';

/** A path, or a file that is held in memory, as an upload is. */
export type InputFile = string | { name: string; content: Buffer };

/** For a file from someone who must not be able to exhaust the server. */
export interface ReadLimits {
  /** The most that it may swell to. It also bounds a workbook's cells, and a table's columns. */
  mostUnpackedBytes?: number;
  /** Stops the reading, which then throws the signal's reason. */
  signal?: AbortSignal;
}

/** Bytes that can be read more than once: a file, or a file in a zip. */
export interface Source {
  name: string;
  bytes: number;
  read: () => AsyncIterable<Buffer>;
}

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'There is no such file.',
  EACCES: 'You have no permission to read this file.',
};

export function nameOf(file: InputFile): string {
  return typeof file === 'string' ? file : file.name;
}

export async function fileSource(file: InputFile, limits: ReadLimits): Promise<Source> {
  const { mostUnpackedBytes = LIMITS.unpackedBytes, signal } = limits;
  const isPath = typeof file === 'string';
  const bytes = isPath ? await sizeOf(file) : file.content.length;
  requireSize(bytes, mostUnpackedBytes);
  const read = (): AsyncIterable<Buffer> =>
    pacedBytes(isPath ? readPath(file) : [file.content], signal);
  return { name: nameOf(file), bytes, read };
}

async function sizeOf(path: string): Promise<number> {
  const found = await stat(path).catch(refuseFile);
  if (found.isDirectory()) throw new FileRefusal('This is a folder. Name the files in it.');
  if (!found.isFile()) throw new FileRefusal('This is a pipe or a device. Save it to a file.');
  return found.size;
}

async function* readPath(path: string): AsyncGenerator<Buffer> {
  try {
    yield* createReadStream(path);
  } catch (error) {
    refuseFile(error);
  }
}

/**
 * The files in a zip, without the folders and hidden files that archivers add. Nothing else is ever
 * unpacked, and none of these past its stated size.
 */
export async function zipSources(file: InputFile, limits: ReadLimits): Promise<Source[]> {
  const { mostUnpackedBytes = LIMITS.unpackedBytes, signal } = limits;
  const sources: Source[] = [];
  try {
    const zip = await openZip(file);
    for await (const entry of zip.eachEntry()) {
      if (zip.entryCount > LIMITS.filesInZip) {
        throw new FileRefusal(`The zip passes the limit of ${inFigures(LIMITS.filesInZip)} files.`);
      }
      if (entry.isEncrypted()) throw new FileRefusal('The zip has a password. Unpack it first.');
      if (/\/$|^__MACOSX\/|(^|\/)\.[^/]*$/.test(entry.fileName)) continue;
      const read = (): AsyncIterable<Buffer> => pacedBytes(readEntry(file, entry), signal);
      sources.push({ name: entry.fileName, bytes: entry.uncompressedSize, read });
    }
  } catch (error) {
    refuseZip(error);
  }
  requireSize(totalBytes(sources), mostUnpackedBytes);
  return sources;
}

function openZip(file: InputFile, options?: yauzl.Options): Promise<yauzl.ZipFile> {
  return typeof file === 'string'
    ? yauzl.openPromise(file, options)
    : yauzl.fromBufferPromise(file.content, options);
}

export function totalBytes(sources: { bytes: number }[]): number {
  return sources.reduce((sum, { bytes }) => sum + bytes, 0);
}

export function requireSize(bytes: number, limit: number): void {
  if (bytes <= limit) return;
  throw new SizeRefusal(
    `Unpacked, this is ${inMegabytes(bytes)}, and the limit is ${inMegabytes(limit)}.`,
  );
}

export async function firstBytes(source: Source): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of source.read()) {
    chunks.push(chunk);
    if (Buffer.concat(chunks).length >= 1024) break;
  }
  return Buffer.concat(chunks).subarray(0, 1024);
}

// yauzl stops an entry that outgrows its stated size, but leaves the checksum to us.
async function* readEntry(file: InputFile, entry: yauzl.Entry): AsyncGenerator<Buffer> {
  let zip: yauzl.ZipFile | undefined;
  try {
    zip = await openZip(file, { autoClose: false });
    let checksum = 0;
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    if (checksum !== entry.crc32) throw new Error('wrong checksum');
  } catch (error) {
    refuseZip(error);
  } finally {
    zip?.close();
  }
}

function refuseFile(error: unknown): never {
  const { code = '', message } = error as NodeJS.ErrnoException;
  throw new FileRefusal(FILE_FAULTS[code] ?? `The file cannot be read (${message}).`);
}

function refuseZip(error: unknown): never {
  if (error instanceof FileRefusal) throw error;
  const cause = (error as Error).message.replace(/\p{Cc}/gu, ' ');
  throw new FileRefusal(`The zip is damaged or incomplete. Download it again. (${cause})`);
}
