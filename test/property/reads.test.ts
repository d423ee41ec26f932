import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { startApi, type TestApi } from '../support/api.js';
import { seeded, seedsOf } from '../support/seeded.js';
import { loadTangledGraph } from '../support/tangled-graph.js';
import { naiveReference, type Reference } from './naive-reference.js';
import { randomOperation, SEARCHES } from './random-operation.js';

const SEEDS = seedsOf(150);

let api: TestApi;
let reference: Reference;
beforeAll(async () => {
  api = await startApi({ env: { MAX_ALIASES: '3000' } });
  await loadTangledGraph(api.database.orm, 14);
  await api.database.pool.query(`
    update charity set org_id = 'GB-SC-SC00000' || right(org_id, 1)
    where org_id in ('GB-CHC-300002', 'GB-CHC-300003', 'GB-CHC-300004');
    insert into registration_pair values ('GB-CHC-300000', 'GB-SC-SC000002'),
      ('GB-CHC-300001', 'GB-SC-SC000003'), ('GB-CHC-300005', 'GB-SC-SC000004')`);
  reference = await naiveReference(api);
});
afterAll(() => api.stop());

/** As text, so that the order of keys counts too. */
const dataOf = ({ data }: any) => JSON.stringify(data, null, 1);

test.each(SEEDS)('random operation %i agrees with the naive reference', async (seed) => {
  const { text, makeVariables } = await randomOperation(reference, seeded(seed));
  // The first variables come back last, to show that the others left their plan alone.
  const first = makeVariables();
  for (const variables of [first, makeVariables(), makeVariables(), first]) {
    const expected = await reference.answer(text, variables);
    const actual = await api.send(text, variables);
    expect({ text, variables, data: dataOf(actual) }).toEqual({
      text,
      variables,
      data: dataOf(expected),
    });
    expect(actual.data).not.toBeUndefined();
    expectSameFailures(actual, expected);
  }

  // X-Explain always runs graphql-js, which the response written from the plan must equal.
  for (const variables of [first, makeVariables()]) {
    const [written, resolved] = await Promise.all([
      bytesOf(text, variables, {}),
      bytesOf(text, variables, { 'x-explain': 'true' }),
    ]);
    expect({ text, variables, bytes: written }).toEqual({ text, variables, bytes: resolved });
  }

  // An answer never depends on how often its request has been sent.
  const runs = [];
  for (let run = 0; run < 4; run++) runs.push(await api.send(`${text} `, first));
  for (const later of runs.slice(1)) {
    expect({ text, first, data: dataOf(later) }).toEqual({ text, first, data: dataOf(runs[0]) });
    expect(later.errors).toEqual(runs[0].errors);
  }
});

test.each(SEARCHES)('the search "%s" agrees with the naive reference', async (search) => {
  const lists = ['charities', 'trustees', 'events', 'organisers'].map(
    (list) => `${list}(filter: { search: $search }, first: 50) { totalCount nodes { id } }`,
  );
  const text = `query ($search: String) { ${lists.join(' ')} }`;
  expect(dataOf(await api.send(text, { search }))).toBe(
    dataOf(await reference.answer(text, { search })),
  );
});

test('most of those responses were written from the plan', async () => {
  const metrics = await (await fetch(`${api.origin}/metrics`)).text();
  expect(Number(/^responses_written_total (\d+)/m.exec(metrics)![1])).toBeGreaterThan(SEEDS.length);
});

/** The response's data as it is on the wire. */
async function bytesOf(query: string, variables: object, headers: object) {
  const response = await fetch(`${api.origin}/graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify({ query, variables }),
  });
  const body = await response.text();
  return body.slice(body.indexOf('"data":'), body.lastIndexOf(',"extensions":'));
}

function expectSameFailures(actual: any, expected: any) {
  const places = ({ errors = [] }: any) =>
    errors.map(({ path, locations }: any) => JSON.stringify({ path, locations })).sort();
  // Once a required root field fails, which of the other failures are reported is a race.
  if (expected.data === null) expect(places(actual).length).toBeGreaterThan(0);
  else expect(places(actual)).toEqual(places(expected));
  for (const error of actual.errors ?? []) expect(error.extensions.code).toBe('BAD_USER_INPUT');
}
