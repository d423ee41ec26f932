import { Agent, request } from 'node:http';
import type { Server } from '../contenders/start-server.js';
import { percentile } from '../load.js';
import { DIRECTORY_PAGE, DIRECTORY_TOTALS } from './facets.js';

const ROUNDS = 100;
const WARM_UP = 300;

const screen = (selection: string): string =>
  JSON.stringify({ query: `{ charities(filter: { isActive: true }) { ${selection} } }` });

const PAGE = screen(DIRECTORY_PAGE);
const WHOLE = screen(`${DIRECTORY_PAGE} ${DIRECTORY_TOTALS}`);
const IN_PARTS = screen(`${DIRECTORY_PAGE} ... @defer { ${DIRECTORY_TOTALS} }`);

/** The directory's first screen, in turns: its page alone, whole, and with its facets deferred. */
export async function measureDeferring({
  port,
}: Server): Promise<Record<string, { p50: number; p95: number }>> {
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  const headers = {
    'content-type': 'application/json',
    accept: 'multipart/mixed;deferSpec=20220824,application/json',
  };

  /** The times at which the page, and the end of the response, arrived. */
  const send = (body: string): Promise<[page: number, end: number]> =>
    new Promise((resolve, reject) => {
      const start = performance.now();
      let [text, page] = ['', 0];
      request({ host: '127.0.0.1', port, path: '/graphql', method: 'POST', headers, agent })
        .on('response', (response) => {
          response.on('data', (chunk: Buffer) => {
            text += chunk.toString();
            if (text.includes('"cost"')) page ||= performance.now() - start;
          });
          response.on('end', () => {
            if (text.includes('"errors"')) reject(new Error(text.slice(0, 500)));
            else resolve([page, performance.now() - start]);
          });
        })
        .on('error', reject)
        .end(body);
    });

  const quick = screen(`${DIRECTORY_PAGE} ... @defer { __typename }`);
  for (let n = 0; n < WARM_UP; n++) for (const body of [PAGE, quick]) await send(body);
  const times = {
    'the page alone': [],
    whole: [],
    'the first part': [],
    'the last part': [],
  } as Record<string, number[]>;
  // Each follows a count, which leaves the processor's caches in the same state for all.
  for (let round = 0; round < ROUNDS; round++) {
    const taken = [(await send(PAGE))[1], (await send(WHOLE))[1], ...(await send(IN_PARTS))];
    Object.values(times).forEach((list, n) => list.push(taken[n] ?? NaN));
  }
  agent.destroy();
  return Object.fromEntries(
    Object.entries(times).map(([name, list]) => [
      name,
      { p50: percentile(list, 50), p95: percentile(list, 95) },
    ]),
  );
}
