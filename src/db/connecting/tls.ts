import { accessSync, constants, existsSync, readFileSync } from 'node:fs';
import { rootCertificates } from 'node:tls';
import type pg from 'pg';
import { errorCode } from '../errors.js';

/** What a URL asks of TLS that pg does not read from it. */
export interface TlsDemands {
  /** Certificates to trust. */
  authorities?: string[];
  enableChannelBinding?: boolean;
  needsChannelBinding?: boolean;
}

// Debian and Alpine; Fedora; SUSE; macOS and the BSDs.
const SYSTEM_BUNDLES = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
  '/etc/ssl/cert.pem',
];

/** Makes a URL's parameters mean to pg what they mean to psql, and gives what pg cannot be told so. */
export function adaptTls(parameters: URLSearchParams): TlsDemands {
  const binding = parameters.get('channel_binding') ?? 'disable';
  if (!['disable', 'prefer', 'require'].includes(binding)) {
    throw new Error('channel_binding takes disable, prefer or require');
  }
  const trustsSystem = parameters.get('sslrootcert') === 'system';
  if (trustsSystem) {
    if (parameters.get('sslmode') === 'disable') {
      throw new Error('sslrootcert=system contradicts sslmode=disable');
    }
    parameters.delete('sslrootcert');
    // Anyone can have a public authority's certificate, so only the name in it proves anything.
    parameters.set('sslmode', 'verify-full');
  }
  const asksForTls = [...parameters.keys()].some((name) => name.startsWith('ssl'));
  if (binding === 'require' && !asksForTls && !process.env.PGSSLMODE) {
    parameters.set('sslmode', 'require');
  }
  // Otherwise pg takes each of these modes for verify-full.
  if (['prefer', 'require', 'verify-ca'].includes(parameters.get('sslmode') ?? '')) {
    parameters.set('uselibpqcompat', parameters.get('uselibpqcompat') ?? 'true');
  }
  for (const name of ['sslrootcert', 'sslcert', 'sslkey']) checkFile(name, parameters.get(name));
  return {
    ...(trustsSystem && { authorities: systemAuthorities() }),
    enableChannelBinding: binding !== 'disable',
    needsChannelBinding: binding === 'require',
  };
}

function checkFile(parameter: string, file: string | null): void {
  try {
    if (file) accessSync(file, constants.R_OK);
  } catch (error) {
    const fault = errorCode(error) === 'ENOENT' ? 'does not exist' : 'cannot be read';
    throw new Error(`${parameter} names the file ${file}, which ${fault}`, { cause: error });
  }
}

function systemAuthorities(): string[] {
  const readFirst = (files: (string | undefined)[]): string[] | undefined => {
    const found = files.find((file) => file && existsSync(file));
    return found ? [readFileSync(found, 'utf8')] : undefined;
  };
  return [
    ...(readFirst([process.env.SSL_CERT_FILE, ...SYSTEM_BUNDLES]) ?? rootCertificates),
    ...(readFirst([process.env.NODE_EXTRA_CA_CERTS]) ?? []),
  ];
}

/** pg binds the channel where it can. This hangs up where it cannot, before a password is sent. */
export function insistOnChannelBinding({ connection, ssl }: pg.Client): void {
  let isBound = false;
  const refuse = (): void => {
    // What has arrived already must not complete the login.
    connection.removeAllListeners('readyForQuery');
    connection.stream.destroy(new Error('the server did not log in with channel binding'));
  };
  connection
    .on('authenticationCleartextPassword', refuse)
    .on('authenticationMD5Password', refuse)
    .on('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) => {
      if (!ssl || !mechanisms.includes('SCRAM-SHA-256-PLUS')) refuse();
    })
    // pg checks the server's proof in this message.
    .on('authenticationSASLFinal', () => (isBound = true))
    // This is heard before each message's own event, whichever a server sends to skip the proof.
    .on('message', ({ name }: { name: string }) => {
      if (!isBound && (name === 'authenticationOk' || name === 'readyForQuery')) refuse();
    });
}
