import { createToken } from '../../src/features/access/named-tokens.js';
import type { TestApi } from './api.js';
import { AS_ADMIN, fileOf, formOf } from './editing.js';

export const IMPORT_FILE = `mutation ($input: FileImportInput!) { fileImport(input: $input) {
  summary { created updated unchanged skipped refusedTables }
  tables {
    name format isRefused fields notes problemCount
    columns { heading field example } sums { gifts gross refunds net } problems { line column message }
  }
  userErrors { code field message }
} }`;

export function importForm(content: string | Buffer, input: object = {}) {
  const operation = { query: IMPORT_FILE, variables: { input: { ...input, file: null } } };
  return formOf(operation, [['variables.input.file']], [fileOf(content, 'march.csv')]);
}

/** The payload of `fileImport`; or else the status and the errors. */
export async function upload(
  { origin }: TestApi,
  content: string | Buffer,
  input: object = {},
  headers: object = AS_ADMIN,
  signal?: AbortSignal,
) {
  const response = await fetch(`${origin}/graphql`, {
    method: 'POST',
    headers: { ...headers, 'apollo-require-preflight': 'true' },
    body: importForm(content, input),
    signal,
  });
  const { data, errors } = (await response.json()) as any;
  return errors ? { status: response.status, errors } : data.fileImport;
}

export async function asEditor(
  { database }: TestApi,
  name: string,
  charities: string[],
  organisers: string[] = [],
) {
  const token = await createToken(database, name, { charities, organisers });
  return { authorization: `Bearer ${token}` };
}
