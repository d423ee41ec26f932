import { once } from 'node:events';
import net from 'node:net';
import tls from 'node:tls';
import pg from 'pg';

/** A loopback port in front of a database, to be cut, or to insist on TLS with a certificate. */
export async function startRelay(target: string, certificate?: tls.SecureContextOptions) {
  const { host, port } = new pg.Client(target);
  const sockets = new Set<net.Socket>();
  let mode: 'open' | 'cut' | 'silent' = 'open';

  function forward(client: net.Socket) {
    const server = host.startsWith('/')
      ? net.connect(`${host}/.s.PGSQL.${port}`)
      : net.connect(port, host);
    for (const [from, to] of [
      [client, server],
      [server, client],
    ]) {
      sockets.add(from);
      from.on('data', (bytes) => mode === 'open' && to.write(bytes));
      from.on('error', () => undefined).on('close', () => to.destroy());
    }
  }

  const relay = net.createServer((client) => {
    client.on('error', () => undefined);
    if (mode === 'cut') return client.destroy();
    if (!certificate) return forward(client);
    client.once('data', (first) => {
      const asksForTls = first.length === 8;
      if (!asksForTls) return client.destroy();
      client.write('S');
      forward(new tls.TLSSocket(client, { isServer: true, ...certificate }));
    });
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');

  const url = new URL(target);
  url.host = `127.0.0.1:${(relay.address() as net.AddressInfo).port}`;
  url.search = '';
  const cut = () => {
    mode = 'cut';
    sockets.forEach((socket) => socket.destroy());
  };
  return {
    url: url.href,
    cut,
    silence: () => void (mode = 'silent'),
    mend: () => void (mode = 'open'),
    close: () => (cut(), once(relay.close(), 'close')),
  };
}
