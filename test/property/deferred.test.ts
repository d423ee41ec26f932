import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { Kind, parse, print, visit } from 'graphql';
import { startApi, type TestApi } from '../support/api.js';
import { allPayloads, merged, OF_2022, WITH_IDS } from '../support/parts.js';
import { seeded, seedsOf, type Seeded } from '../support/seeded.js';
import { loadTangledGraph } from '../support/tangled-graph.js';
import { naiveReference, type Reference } from './naive-reference.js';
import { randomOperation } from './random-operation.js';

const SEEDS = seedsOf(60);

let api: TestApi;
let reference: Reference;
let inParts = 0;
beforeAll(async () => {
  api = await startApi({ env: { MAX_ALIASES: '3000', MAX_REPEATS: '3000' } });
  await loadTangledGraph(api.database.orm, 14);
  reference = await naiveReference(api);
});
afterAll(() => api.stop());

/** Defers some of the fragments, and some of the fields in fragments of their own. */
function deferring(text: string, { chance }: Seeded) {
  const { directives }: any = (parse('{ ... @defer { id } }').definitions[0] as any).selectionSet
    .selections[0];
  const later = (node: any) =>
    node.kind === Kind.FIELD
      ? {
          kind: Kind.INLINE_FRAGMENT,
          directives,
          selectionSet: { kind: Kind.SELECTION_SET, selections: [node] },
        }
      : { ...node, directives: [...node.directives, ...directives] };
  const leave = (set: any) => ({
    ...set,
    selections: set.selections.map((each: any) => (chance(0.25) ? later(each) : each)),
  });
  return print(visit(parse(text), { SelectionSet: { leave } }));
}

test.each(SEEDS)('the parts of random operation %i, merged, are its answer', async (seed) => {
  const random = seeded(seed);
  const { text, makeVariables } = await randomOperation(reference, random);
  const query = deferring(text, random);
  for (const accept of [OF_2022, WITH_IDS]) {
    const variables = makeVariables();
    const whole = await api.send(text, variables);
    const payloads = await allPayloads(
      api.origin,
      { query, variables },
      { accept, ...(random.chance(0.3) && { 'x-explain': 'true' }) },
    );
    const { data, errors } = merged(payloads);
    inParts += Number(payloads.length > 1);
    // An error spoils less of an answer in parts.
    if (whole.errors) expect(errors.length).toBeGreaterThan(0);
    else
      expect({ query, variables, data, errors }).toEqual({
        query,
        variables,
        data: whole.data,
        errors: [],
      });
  }
});

test('many of those answers came in parts', () => {
  expect(inParts).toBeGreaterThan(SEEDS.length / 2);
});
