import { Blob, File } from 'node:buffer';
import { randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import Upload from 'graphql-upload/Upload.mjs';
import { MOST_UPLOAD_BYTES } from '../editing/upload-scalar.js';
import type { LongUpload } from '../transfer/readers/upload.js';

/** Variables as they would arrive over HTTP: as JSON, which omits `undefined`, and with uploads. */
export function asSent(variables: unknown): Record<string, unknown> {
  const uploads = new Map<unknown, Upload>();
  const json = JSON.stringify(variables ?? {}, (_key, value: unknown) => {
    if (!(value instanceof Blob)) return value;
    const placeholder = randomUUID();
    uploads.set(placeholder, uploadOf(value));
    return placeholder;
  });
  const restore = (_key: string, value: unknown): unknown => uploads.get(value) ?? value;
  return JSON.parse(json, restore) as Record<string, unknown>;
}

function uploadOf(blob: Blob): Upload {
  const upload = new Upload();
  const file: LongUpload = {
    // What a form sends for a file with no name or no type.
    filename: blob instanceof File ? blob.name : 'blob',
    mimetype: blob.type || 'application/octet-stream',
    encoding: '7bit',
    createReadStream() {
      if (blob.size <= MOST_UPLOAD_BYTES) return Readable.fromWeb(blob.stream());
      const message = `The file is larger than ${MOST_UPLOAD_BYTES} bytes.`;
      throw Object.assign(new Error(message), { status: 413 });
    },
    createLongStream: () => Readable.fromWeb(blob.stream()),
  };
  upload.resolve(file);
  return upload;
}
