import type { Readable } from 'node:stream';
import type { FileUpload } from 'graphql-upload/processRequest.mjs';

/** `createReadStream` keeps to the limit of a logo, which every feature can count on. */
export interface LongUpload extends FileUpload {
  /** Reads up to MAX_IMPORT_BYTES. It is there whenever the file may be past the other limit. */
  createLongStream?: () => Readable;
}

/** The whole file, or undefined if it is too large. */
export async function readUpload(
  upload: LongUpload,
  mostBytes: number,
): Promise<Buffer | undefined> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  try {
    const stream = upload.createLongStream?.() ?? upload.createReadStream();
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      if ((bytes += chunk.length) > mostBytes) return undefined;
      chunks.push(chunk);
    }
  } catch (error) {
    if ((error as { status?: number }).status === 413) return undefined;
    throw error;
  }
  return Buffer.concat(chunks);
}
