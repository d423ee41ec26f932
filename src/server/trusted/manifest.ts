import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { OperatorError } from '../../operator-error.js';

const apollos = z.object({
  format: z.literal('apollo-persisted-query-manifest'),
  operations: z.array(z.object({ id: z.string(), body: z.string() })),
});

/** Relay's, and GraphQL Code Generator's. */
const flat = z.record(z.string(), z.string().includes('{'));

/** Each document's id and text. */
export function readManifest(file: string): [id: string, text: string][] {
  let json: unknown;
  try {
    json = JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, ''));
  } catch (error) {
    throw new OperatorError(`Cannot read the manifest ${file}: ${(error as Error).message}`);
  }
  const { operations } = apollos.safeParse(json).data ?? {};
  if (operations) return operations.map(({ id, body }) => [id, body]);
  const texts = flat.safeParse(json).data;
  if (texts) return Object.entries(texts);
  throw new OperatorError(
    `${file} is no manifest. It must be Apollo's, with "format" and "operations" that each have an "id" and a "body", or an object of ids and documents.`,
  );
}
