import { z } from 'zod';
import type { RunQuery } from '../../../feature.js';
import { readRegulator } from '../../charity/sheets/read-regulator.js';
import type { Clue } from '../clues.js';
import { MOST_CLUES } from '../matching.queries.js';
import { BRIEF, CHARITY_TYPE, entityOf, type Brief } from './entities.js';
import { checked, checkedJson, requireAtMost, Suggestion } from './parameters.js';

const Value = z.union([
  z.union([z.string(), z.number(), z.boolean()]).transform(String),
  z.object({ id: z.string(), name: z.string().nullish() }).transform(({ id, name }) => name ?? id),
]);

// There is one type, so a query's own makes no difference.
const Query = z.object({
  query: z.string().nullish(),
  limit: z.int().min(0).nullish(),
  properties: z
    .array(z.object({ pid: z.string(), v: z.union([Value, z.array(Value)]).nullish() }))
    .nullish(),
});

const MATCHES = `query ($clues: [CharityClue!]!) {
  charityMatches(clues: $clues) { charity { id } candidates { score charity { ${BRIEF} } } } }`;

interface Found {
  charity: object | null;
  candidates: { score: number; charity: Brief }[];
}

/** Answers a batch of queries. OpenRefine takes a candidate unasked if it has `match`. */
export async function reconcile(run: RunQuery, text: string): Promise<object> {
  const given = Object.entries(checkedJson(z.record(z.string(), z.unknown()), text, 'queries'));
  requireAtMost(MOST_CLUES, given, 'queries');
  const queries = given.map(([key, query]) => ({
    key,
    ...checked(Query, query, `queries.${key}`),
  }));
  const { charityMatches } = await run<{ charityMatches: Found[] }>(MATCHES, {
    clues: queries.map(clueOf),
  });
  return Object.fromEntries(
    queries.map(({ key, limit }, at) => {
      const { charity: safe, candidates = [] } = charityMatches[at] ?? {};
      const result = candidates.slice(0, limit || undefined).map(({ score, charity }, place) => ({
        ...entityOf(charity),
        type: [CHARITY_TYPE],
        score,
        match: place === 0 && Boolean(safe),
      }));
      return [key, { result }];
    }),
  );
}

function clueOf({ query, properties }: z.infer<typeof Query>): Clue {
  const valueOf = (id: string): string | undefined =>
    properties?.flatMap(({ pid, v }) => (pid.toLowerCase() === id && v) || []).find(Boolean);
  const regulator = readRegulator(valueOf('regulator') ?? '');
  return {
    name: query ?? '',
    postcode: valueOf('postcode'),
    website: valueOf('website'),
    regulator: regulator.problem ? undefined : regulator.value,
  };
}

const SEARCH = `query ($search: String, $offset: Int) {
  charities(filter: { search: $search }, offset: $offset, first: 10) { nodes { ${BRIEF} } } }`;

export async function suggestEntities(run: RunQuery, parameters: unknown): Promise<object> {
  const { prefix: search, cursor } = checked(Suggestion, parameters);
  if (search.trim() === '') return { result: [] };
  const { charities } = await run<{ charities: { nodes: Brief[] } }>(SEARCH, {
    search,
    offset: cursor || undefined,
  });
  return {
    result: charities.nodes.map((each) => ({ ...entityOf(each), notable: [CHARITY_TYPE] })),
  };
}
