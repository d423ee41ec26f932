import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { startApi, type TestApi } from '../support/api.js';
import { loadRegularGraph } from '../support/regular-graph.js';

// Beside each operation stands its result, plan and SQL for two parents. After a deliberate
// change, rewrite them with UPDATE_PLANS=1 and read the difference.

const FOLDER = 'test/plans';
const names = readdirSync(FOLDER).flatMap((file) => /^(.*)\.graphql$/.exec(file)?.[1] ?? []);

let api: TestApi;
beforeAll(async () => {
  api = await startApi({ env: { MAX_NODES: '1000000' } });
  await loadRegularGraph(api, { charities: 120, trustees: 3, events: 2 });
});
afterAll(() => api.stop());

describe.each(names)('%s', (name) => {
  const text = readFileSync(`${FOLDER}/${name}.graphql`, 'utf8');

  async function run(parents: number, via?: string) {
    const query = via ? text.replace('Int!)', `Int!) @load(via: ${via})`) : text;
    const { data, errors, plan } = await api.explain(query, { parents });
    expect(errors).toBeUndefined();
    return { data, plan };
  }

  test('gives the expected result, plan and SQL', async () => {
    const { data, plan } = await run(2);
    const steps = plan.steps.map((step: any) => ({ ...step, ms: undefined }));
    const actual = `${JSON.stringify({ data, statements: plan.statements, steps }, null, 2)}\n`;
    const file = `${FOLDER}/${name}.json`;
    if (process.env.UPDATE_PLANS && !process.env.CI) writeFileSync(file, actual);
    expect(actual).toBe(readFileSync(file, 'utf8'));
  });

  test.each([2, 100])('gives the same data every way, for %i parents', async (parents) => {
    const planned = await run(parents);
    const populated = await run(parents, 'POPULATE');
    const batched = await run(parents, 'DATALOADER');
    expect(populated.data).toEqual(planned.data);
    expect(batched.data).toEqual(planned.data);
    expect(populated.plan.statements).toBe(Object.keys(planned.data).length);
    expect(batched.plan.steps.map(({ via }: any) => via)).not.toContain('POPULATE');
  });

  test.each([undefined, 'POPULATE', 'DATALOADER'])(
    'takes as many statements for 100 parents as for 2, with @load %s',
    async (via) => {
      expect((await run(100, via)).plan.statements).toBe((await run(2, via)).plan.statements);
    },
  );
});
