import { createHash, createHmac } from 'node:crypto';
import type { FileUpload } from 'graphql-upload/processRequest.mjs';

/** Keyed by the client's key, which is not stored, so that no guess at a name can be tried on it. */
export async function digestArguments(key: string, args: object): Promise<string> {
  const text = JSON.stringify(await canonical(args));
  return createHmac('sha256', key).update(text).digest('base64url');
}

/** The same JSON for the same arguments, whatever the order of their fields. */
async function canonical(value: unknown): Promise<unknown> {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null || 'toJSON' in value) return value;
  if (value instanceof Promise) return digestUpload(value as Promise<FileUpload>);
  if (Array.isArray(value)) return Promise.all(value.map(canonical));
  const fields = Object.entries(value).sort(([one], [other]) => (one < other ? -1 : 1));
  return Promise.all(fields.map(async ([name, field]) => [name, await canonical(field)]));
}

async function digestUpload(upload: Promise<FileUpload>): Promise<string> {
  const hash = createHash('sha256');
  try {
    for await (const chunk of (await upload).createReadStream()) hash.update(chunk as Buffer);
    return hash.digest('base64url');
  } catch {
    // The mutation reads it too, and says what is wrong.
    return 'unreadable';
  }
}
