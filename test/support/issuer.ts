import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';

export const AUDIENCE = 'charity-graph-tests';

export type Issuer = Awaited<ReturnType<typeof startIssuer>>;

/** A small OpenID Connect issuer on loopback: discovery, a key set, and tokens on demand. */
export async function startIssuer() {
  const state = { isDown: false, requests: [] as string[], kid: 0 };
  let keys = await generateKeyPair('RS256');

  const server = createServer(async ({ url: path }, response) => {
    state.requests.push(path!);
    const body =
      path === '/keys'
        ? { keys: [{ ...(await exportJWK(keys.publicKey)), kid: String(state.kid) }] }
        : { issuer: url, jwks_uri: `${url}keys` };
    response.writeHead(state.isDown ? 500 : 200).end(JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;

  return {
    url,
    state,
    sign(claims: object, alg = 'RS256', key: any = keys.privateKey) {
      const exp = Math.floor(Date.now() / 1000) + 600;
      return new SignJWT({ iss: url, aud: AUDIENCE, sub: 'user-1', exp, ...claims })
        .setProtectedHeader({ alg, kid: String(state.kid) })
        .sign(key);
    },
    async rotateKey() {
      keys = await generateKeyPair('RS256');
      state.kid++;
    },
    stop() {
      server.closeAllConnections();
      server.close();
    },
  };
}
