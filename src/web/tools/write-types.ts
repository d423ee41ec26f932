// Writes the app's types from schema.graphql and its .graphql files. With --check, it only compares.
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { codegen } from '@graphql-codegen/core';
import * as typedDocumentNode from '@graphql-codegen/typed-document-node';
import * as typescript from '@graphql-codegen/typescript';
import * as operations from '@graphql-codegen/typescript-operations';
import { parse } from 'graphql';

const APP = join(import.meta.dirname, '../app');
const OUTPUT = join(APP, 'api.generated.ts');
const SCHEMA = join(import.meta.dirname, '../../../schema.graphql');

const files = (await readdir(APP, { recursive: true })).filter((name) => name.endsWith('.graphql'));
const documents = await Promise.all(
  files.sort().map(async (location) => ({
    location,
    document: parse(await readFile(join(APP, location), 'utf8')),
  })),
);

const types = await codegen({
  filename: OUTPUT,
  schema: parse(await readFile(SCHEMA, 'utf8')),
  documents,
  pluginMap: { typescript, operations, typedDocumentNode },
  plugins: [{ typescript: {} }, { operations: {} }, { typedDocumentNode: {} }],
  config: {
    scalars: { Date: 'string', DateTime: 'string', Money: 'string', Upload: 'File' },
    strictScalars: true,
    onlyOperationTypes: true,
    enumsAsTypes: true,
    disableDescriptions: true,
    skipTypename: true,
    useTypeImports: true,
    avoidOptionals: { field: true },
    inlineFragmentTypes: 'combine',
    documentMode: 'graphQLTag',
    gqlImport: '@apollo/client#gql',
  },
});
const text = `// Written by "npm run codegen". Do not edit.\n${types}\n`;

if (!process.argv.includes('--check')) {
  await writeFile(OUTPUT, text);
} else if (text !== (await readFile(OUTPUT, 'utf8'))) {
  console.error('src/web/app/api.generated.ts is out of date. Run "npm run codegen".');
  process.exitCode = 1;
}
