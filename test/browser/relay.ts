import { once } from 'node:events';
import { createServer, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';

const BOUNDARY = '\r\n---\r\n';

/** Passes on all that the server sends, but keeps each answer's later parts until `release`. */
export async function startRelay(target: string) {
  const held: ((isCut: boolean) => void)[] = [];
  const server = createServer((incoming, outgoing) => {
    const headers = { ...incoming.headers, 'accept-encoding': 'identity' };
    const onward = request(
      target + incoming.url,
      { method: incoming.method, headers },
      (answer) => {
        outgoing.writeHead(answer.statusCode!, answer.headers);
        if (!answer.headers['content-type']?.startsWith('multipart'))
          return void answer.pipe(outgoing);
        void text(answer).then((body) => {
          const end = body.indexOf(BOUNDARY, body.indexOf('{')) + BOUNDARY.length;
          held.push((isCut) => (isCut ? outgoing.destroy() : outgoing.end(body.slice(end))));
          outgoing.write(body.slice(0, end));
        });
      },
    );
    incoming.pipe(onward.on('error', () => outgoing.destroy()));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');

  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    release: ({ isCut = false } = {}) => held.splice(0).forEach((finish) => finish(isCut)),
    stop: () => server.close().closeAllConnections(),
  };
}
