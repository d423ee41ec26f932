const REMINDER_MS = 10_000;
const WORTH_TELLING_MS = 1000;

/** Where an operator is told how migrating goes. A logger will do. */
export interface Reporter {
  info: (message: string) => void;
  warn: (message: string) => void;
}

/** Says what begins, and every so often that it goes on. */
export async function announcing(
  reporter: Reporter | undefined,
  doing: string,
  work: () => Promise<void>,
): Promise<void> {
  const began = performance.now();
  reporter?.info(doing);
  const reminder = setInterval(() => {
    reporter?.info(`${doing}: ${Math.round((performance.now() - began) / 1000)} s so far`);
  }, REMINDER_MS);
  await work().finally(() => clearInterval(reminder));
}

/** Says what is waited for, unless the wait is brief. */
export async function explaining(
  reporter: Reporter | undefined,
  waiting: string,
  wait: Promise<unknown>,
): Promise<void> {
  const timer = setTimeout(() => reporter?.warn(waiting), WORTH_TELLING_MS);
  await wait.finally(() => clearTimeout(timer));
}
