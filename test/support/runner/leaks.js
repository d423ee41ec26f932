import { setTimeout as sleep } from 'node:timers/promises';

const LASTING = /^(Timeout|TCP|Process)/;
const open = () => process.getActiveResourcesInfo().filter((kind) => LASTING.test(kind));

/** Gives a function that names what the file has left open. Jest says only that some worker leaks. */
export function watchForLeaks(testPath) {
  const before = open().length;
  return async () => {
    // Outside a worker, jest's reporters have timers of their own.
    if (!process.connected) return;
    for (let waits = 0; waits < 50 && open().length > before; waits++) await sleep(20);
    if (open().length > before) console.error(`${testPath} left open: ${open().join(', ')}`);
  };
}
