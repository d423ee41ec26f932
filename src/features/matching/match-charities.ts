import type pg from 'pg';
import type { Reader } from '../../graph/execution/graph-context.js';
import { choose, type Match } from './choose.js';
import { readClue, type Asked, type Clue } from './clues.js';
import { LIKENESS } from './likeness.js';
import { findNamesakes, MOST_NAMESAKES, searchFor, type KnownCharity } from './look-up.js';
import { joinRegistrations, weigh } from './weigh.js';

/** Few enough that neither their statement nor their weighing keeps anyone waiting. */
const CLUES_A_STATEMENT = 25;

/** One answer for each clue, in order. It runs one statement at a time. */
export async function matchCharities(clues: readonly Clue[], read: Reader): Promise<Match[]> {
  const matches: Match[] = [];
  for (let from = 0; from < clues.length; from += CLUES_A_STATEMENT) {
    const batch = clues.slice(from, from + CLUES_A_STATEMENT).map(readClue);
    const namesakes = await findNamesakes(batch, read);
    for (const [at, asked] of batch.entries())
      matches.push(await matchOne(asked, namesakes[at] ?? [], read));
  }
  return matches;
}

/** A search costs many times what the namesakes did, so it runs only when no active one has the name. */
async function matchOne(asked: Asked, namesakes: KnownCharity[], read: Reader): Promise<Match> {
  const weighed = namesakes.map((charity) => weigh(asked, charity));
  const isFound = weighed.some(
    ({ charity, likeness }) => charity.isActive && likeness >= LIKENESS.near,
  );
  if (asked.text !== '' && !isFound) {
    for (const charity of await searchFor(asked, read)) {
      if (!namesakes.some(({ id }) => id === charity.id)) weighed.push(weigh(asked, charity));
    }
  }
  const mayHaveMore = namesakes[MOST_NAMESAKES - 1]?.parentId === null;
  return choose(asked, joinRegistrations(asked, weighed), mayHaveMore);
}

/** Reads on one connection, and so sees what its open transaction has written. */
export function readerOn(client: pg.ClientBase): Reader {
  // With no name, since the connection may lead to a pooler.
  return async ({ text }, values) =>
    (await client.query<unknown[]>({ text, values, rowMode: 'array' })).rows[0]?.[0];
}
