import { expect, test } from '@jest/globals';
import { FinancialYear } from '../../src/features/financial-year/financial-year.entity.js';
import { TrusteeKind } from '../../src/features/trustee/trustee.entity.js';
import {
  byValue,
  charityListing,
  defineFeature,
  listFilter,
  listOrder,
  Trustee,
} from '../../src/index.js';
import { createTestGraph } from '../../src/testing/index.js';

test("a feature adds filters and orders to another's lists, for its own graph alone", async () => {
  const description = 'Added.';
  const byKind = { type: 'text', direction: 'asc', key: ({ column }) => column('kind') } as const;
  const additions = defineFeature({
    name: 'additions',
    resolvers: [
      listFilter({
        listing: charityListing,
        name: 'acronym',
        description,
        type: () => String,
        condition: byValue('text', 'acronym', '$eq'),
      }),
      listFilter({
        listing: Trustee,
        name: 'kind',
        description,
        type: () => TrusteeKind,
        condition: byValue('text', 'kind', '$eq'),
      }),
      listOrder({ listing: Trustee, name: 'KIND_ASC', description, order: byKind }),
      listOrder({
        listing: FinancialYear,
        name: 'END_ASC',
        description,
        order: { type: 'date', direction: 'asc', key: ({ column }) => column('endsOn') },
      }),
    ],
  });
  const graph = await createTestGraph({ features: [additions], sample: true });
  const plain = await createTestGraph();
  try {
    const text = `{ charities(filter: { acronym: "oxfam" }) { totalCount nodes { name
        financialYears(orderBy: END_ASC) { nodes { endsOn } } newest: financialYears { nodes { endsOn } } } }
        trustees(orderBy: KIND_ASC, last: 1) { nodes { kind } }
        people: trustees(filter: { kind: PERSON }, first: 1) { nodes { kind } } }`;
    const { data }: any = await graph.execute(text);
    const [{ financialYears, newest }] = data.charities.nodes;
    expect(data.charities).toMatchObject({ totalCount: 1, nodes: [{ name: 'Oxfam' }] });
    expect(newest.nodes.length).toBeGreaterThan(1);
    expect(financialYears.nodes).toEqual(newest.nodes.toReversed());
    expect([data.trustees, data.people]).toEqual(Array(2).fill({ nodes: [{ kind: 'PERSON' }] }));
    expect((await plain.execute(text)).errors).toHaveLength(4);

    // Areas share the trustees' input types.
    for (const args of ['filter: { kind: PERSON }', 'orderBy: KIND_ASC']) {
      const { errors } = await graph.execute(`{ areas(${args}) { totalCount } }`);
      expect(errors![0].message).toMatch(/^A list of Area has no "kind/i);
    }
  } finally {
    await Promise.all([graph.close(), plain.close()]);
  }
});
