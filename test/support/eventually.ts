import { setTimeout as sleep } from 'node:timers/promises';

/** Tries until `attempt` no longer throws. The bound is against hangs, and measures nothing. */
export async function eventually<T>(attempt: () => T | Promise<T>): Promise<T> {
  const deadline = Date.now() + 60_000;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(50);
    }
  }
}
