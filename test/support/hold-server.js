// A process that uses the embedded server of DATA_DIR, as the user AS_USER if one is given.
// It prints the server's URL, and lets go when its input ends.
import { once } from 'node:events';
import { pino } from 'pino';
import { useEmbeddedServer } from '../../src/db/connecting/embedded/server.js';

if (process.env.AS_USER) {
  process.setgid(Number(process.env.AS_USER));
  process.setuid(Number(process.env.AS_USER));
}
const log = pino({ level: 'silent' });
const server = await useEmbeddedServer(process.env.DATA_DIR, log, { isDurable: false });
console.log(server.url);
await once(process.stdin.resume(), 'end');
await server.release();
