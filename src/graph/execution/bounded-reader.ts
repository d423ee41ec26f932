import { GraphQLError } from 'graphql';
import type { Reader } from '../../db/reader.js';

const MOST_STATEMENTS_AT_ONCE = 3;

/**
 * One request's share of the database: a few statements at a time, and none after its deadline.
 * An operation with a hundred slow root fields then cannot take the pool from other clients.
 */
export function boundedReader(read: Reader, timeoutMs: number): Reader {
  const deadline = performance.now() + timeoutMs;
  const waiting: (() => void)[] = [];
  let running = 0;

  return async (statement, values) => {
    if (running < MOST_STATEMENTS_AT_ONCE) running++;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      if (performance.now() < deadline) return await read(statement, values);
      throw new GraphQLError(
        `The request ran for longer than ${timeoutMs} ms. Split it into smaller ones.`,
        { extensions: { code: 'TIMEOUT', limit: 'REQUEST_TIMEOUT_MS' } },
      );
    } finally {
      // A waiting statement takes over this one's place.
      const next = waiting.shift();
      if (next) next();
      else running--;
    }
  };
}
