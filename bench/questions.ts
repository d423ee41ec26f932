import { Charity } from '../src/features/charity/charity.entity.js';
import { CAUSES } from '../src/features/charity/classification.js';
import { toNodeId } from '../src/graph/schema/node.js';
import type { Key, Operation } from './workloads.js';

/** One question: the product's arguments to `charities`, and the peers' whole field. */
interface Question {
  /** The types of the variables, for the product and then for the peers. */
  types: Record<string, [ours: string, peers: string]>;
  ours: string;
  peers: string;
  values: (n: number, key: Key, isOurs: boolean) => Record<string, unknown>;
}

const FIELDS = 'id name registration';
const BY_NAME = 'orderBy: [SORT_NAME_ASC, ID_ASC]';
const filtered = (filter: string): string =>
  `allCharitiesList(first: 20, ${BY_NAME}, filter: ${filter})`;
const day = (year: number, month: number, date: number): string =>
  new Date(Date.UTC(year, month, date)).toISOString().slice(0, 10);

export const QUESTIONS: Record<string, Question> = {
  'two causes, and not a third': {
    types: { all: ['[Cause!]', '[String]'], none: ['[Cause!]', '[String]'] },
    ours: 'where: { causes: { hasAll: $all }, not: { causes: { hasAny: $none } } }',
    peers: filtered('{ causes: { contains: $all }, not: { causes: { overlaps: $none } } }'),
    values: (n) => ({
      all: [CAUSES[n % 4], CAUSES[4 + (n % 5)]],
      none: [CAUSES[9 + (n % 6)]],
    }),
  },
  'a small board': {
    types: { size: ['Int', 'Int'] },
    ours: 'where: { isActive: { eq: true }, trustees: { count: { lt: $size } } }',
    peers: filtered('{ isActive: { equalTo: true }, boardSize: { lessThan: $size } }'),
    values: (n) => ({ size: 3 + (n % 3) }),
  },
  'an event in a month': {
    types: { first: ['Date', 'Date'], last: ['Date', 'Date'] },
    ours: 'where: { events: { some: { startDate: { lte: $last }, endDate: { gte: $first } } } }',
    peers: filtered(
      '{ benefitsByCharityId: { some: { startDate: { lessThanOrEqualTo: $last }, endDate: { greaterThanOrEqualTo: $first } } } }',
    ),
    values: (n) => ({ first: day(2015, n % 132, 1), last: day(2015, (n % 132) + 1, 0) }),
  },
  'who raised most': {
    types: { least: ['Money', 'BigFloat'] },
    ours: 'orderBy: RAISED_DESC, where: { latestIncome: { gte: $least } }',
    peers:
      'allRaisersList(first: 20, orderBy: [RAISED_DESC, ID_DESC], filter: { latestIncome: { greaterThanOrEqualTo: $least } })',
    values: (n) => ({ least: String(n % 100_000) }),
  },
  'who shares our trustees': {
    types: { id: ['ID', 'Int'] },
    ours: 'where: { trustees: { some: { charities: { some: { id: { eq: $id } } } } } }',
    peers: filtered(
      '{ placesByCharityId: { some: { otherPlacesByTrusteeId: { some: { charityId: { equalTo: $id } } } } } }',
    ),
    values: (_n, { id }, isOurs) => ({ id: isOurs ? toNodeId(Charity, id) : id }),
  },
  'a page near the 40th': {
    types: { offset: ['Int', 'Int'] },
    ours: 'where: { isActive: { eq: true } }, offset: $offset',
    peers: filtered('{ isActive: { equalTo: true } }, offset: $offset'),
    values: (n) => ({ offset: 20 * (35 + (n % 10)) }),
  },
};

const ALL = Object.values(QUESTIONS);

/** The question that a key stands for in the workload `where`. */
export function questionOf({ id }: Key): Question {
  return ALL[id % ALL.length] as Question;
}

export function askUs(question: Question, key: Key, load = '', more = ''): Operation {
  const field = `charities(first: 20, ${question.ours}) { ${more} nodes { ${FIELDS} } }`;
  return operationOf(question, key, `${load} { ${field} }`, true);
}

export function askPeers(question: Question, key: Key): Operation {
  return operationOf(question, key, `{ charities: ${question.peers} { ${FIELDS} } }`, false);
}

function operationOf(
  { types, values }: Question,
  key: Key,
  selection: string,
  isOurs: boolean,
): Operation {
  const variables = Object.entries(types).map(
    ([name, both]) => `$${name}: ${both[isOurs ? 0 : 1]}`,
  );
  return {
    query: `query where(${variables.join(', ')}) ${selection}`,
    variables: values(Math.floor(key.id / ALL.length), key, isOurs),
  };
}
