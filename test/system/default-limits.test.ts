import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { getIntrospectionQuery } from 'graphql';
import { serveSample, type Served } from '../support/served.js';

const times = (count: number, make: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => make(n)).join(' ');
const nested = (cycles: number, size: number) =>
  `{ charity(acronym: "cruk") { ${times(cycles, () => `trustees(first: ${size}) { nodes { charities(first: ${size}) { nodes {`)} name ${'}}}}'.repeat(cycles)} } }`;
const COUNT = '{ charities { totalCount } }';

describe('with the default limits and the heap capped at 256 MB', () => {
  let served: Served;
  beforeAll(async () => (served = await serveSample({ NODE_OPTIONS: '--max-old-space-size=256' })));
  afterAll(() => served.stop());

  test.each([
    ['MAX_BODY_BYTES', 413, `{ __typename } # ${'x'.repeat(1024 * 1024)}`],
    ['MAX_TOKENS', 400, `{ ${'a '.repeat(400_000)} }`],
    ['MAX_ALIASES', 400, `{ ${times(201, (n) => `a${n}: __typename`)} }`],
    ['MAX_DEPTH', 400, nested(7, 1)],
    ['MAX_DEPTH', 400, `${'{ a '.repeat(3000)}${'}'.repeat(3000)}`],
    ['MAX_REPEATS', 400, `{ ${times(1000, (n) => `node(id: "${n}") { id }`)} }`],
    [
      'MAX_FIELDS',
      400,
      `{ ...F0 } ${times(40, (n) => `fragment F${n} on Query { ...F${n + 1} ...F${n + 1} }`)}`,
    ],
    ['MAX_NODES', 400, nested(2, 100)],
    [
      'MAX_NODES',
      400,
      `{ charities(first: 100) { nodes { trustees(first: 100) { ${times(20, (n) => `a${n}: nodes { id }`)} } } } }`,
    ],
  ])('what passes %s is refused with a %i, and others are served', async (limit, status, query) => {
    const [refused, other] = await Promise.all([served.post(query), served.post(COUNT)]);
    expect(refused).toMatchObject({
      status,
      errors: [{ extensions: { code: 'LIMIT_EXCEEDED', limit } }],
    });
    expect(other.data).toEqual({ charities: { totalCount: 11 } });
  });

  test.each([
    ['introspection', getIntrospectionQuery()],
    ['100 aliases', `{ ${times(100, (n) => `a${n}: charity(acronym: "cruk") { id name }`)} }`],
    ['22 levels', nested(5, 1)],
  ])('%s is allowed', async (_name, query) => {
    const { status, errors } = await served.post(query);
    expect({ status, errors }).toEqual({ status: 200, errors: undefined });
  });

  test('a cycle of fragments is a validation error', async () => {
    const { errors } = await served.post('{ ...A } fragment A on Query { ...A }');
    expect(errors).toMatchObject([{ extensions: { code: 'GRAPHQL_VALIDATION_FAILED' } }]);
  });

  test('the cost is worked out from page sizes, variables included', async () => {
    const query = `query ($size: Int) { events(first: $size) { nodes {
      organiser { name } charities { totalCount edges { node { name } } } } } }`;
    const costOf = async (size: number) => (await served.post(query, { size })).extensions.cost;
    expect(await costOf(1)).toEqual({ possibleNodes: 22, limit: 100_000 });
    expect(await costOf(50)).toEqual({ possibleNodes: 1100, limit: 100_000 });
  });
});
