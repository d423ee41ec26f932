import { setImmediate, setTimeout } from 'node:timers/promises';

const QUICK_REQUEST_MS = 15;

/**
 * A pause between two long steps of a large request. A turn of the event loop would be too short:
 * another request needs several, and would wait for a long step in each.
 */
export function giveWay(): Promise<void> {
  return setTimeout(QUICK_REQUEST_MS);
}

/** Waits for a client's turn to plan, and gives the function that ends it. */
export type PlanningTurns = (client: string) => Promise<() => void>;

/**
 * Planning and writing a new operation is one long step, so a client's go one at a time. A turn
 * that is not ended lasts for that step and a pause, and so never waits for the database.
 */
export function createPlanningTurns(): PlanningTurns {
  const lastOf = new Map<string, Promise<void>>();
  return async (client) => {
    const before = lastOf.get(client);
    let end!: () => void;
    const ended = new Promise<void>((resolve) => (end = resolve));
    lastOf.set(client, ended);
    void ended.then(() => lastOf.get(client) === ended && lastOf.delete(client));
    await before;
    void setImmediate().then(giveWay).then(end);
    return end;
  };
}
