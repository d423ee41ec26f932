import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { readSettings } from '../../src/settings.js';
import { startApi, type TestApi } from '../support/api.js';

let api: TestApi;
beforeAll(async () => (api = await startApi({ sample: true })));
afterAll(() => api.stop());

const read = (file: string) => readFileSync(file, 'utf8');
const operationsIn = (file: string) =>
  [...read(file).matchAll(/```graphql\n(.*?)```/gs)].map(([, text]) => text!);

test.each(['README.md', 'docs/querying.md'])('the queries in %s find data', async (file) => {
  const operations = operationsIn(file);
  expect(operations).not.toEqual([]);
  for (const operation of operations) {
    expect(JSON.stringify(await api.query(operation))).toContain('"name"');
  }
});

test("the worked query's plan is the one in docs/loading.md", async () => {
  const { plan } = await api.explain(operationsIn('docs/loading.md')[0]!);
  const documented = read('docs/loading.md')
    .split('\n')
    .filter((line) => line.startsWith('| `charity'))
    .map((line) => line.replace(/[ `]/g, ''));
  expect(documented).toEqual(
    plan.steps.map(
      ({ path, via, entity, fields, populate, rows }: any) =>
        `|${[path, via, entity, fields, populate, rows].join('|')}|`,
    ),
  );
});

test('every setting is documented', () => {
  const docs = read('docs/operating.md') + read('docs/access.md');
  expect(Object.keys(readSettings({})).filter((name) => !docs.includes(name))).toEqual([]);
});
