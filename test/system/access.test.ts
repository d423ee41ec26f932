import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { getNullableType, isInputObjectType, isListType, isNonNullType } from 'graphql';
import { generateKeyPair, UnsecuredJWT } from 'jose';
import { schema } from '../support/schema.js';
import { startApi, type TestApi } from '../support/api.js';
import { runCli } from '../support/cli.js';
import { query } from '../support/database.js';
import { documentOf, editorOf, formOf } from '../support/editing.js';
import { eventually } from '../support/eventually.js';
import { AUDIENCE, startIssuer, type Issuer } from '../support/issuer.js';
import { serveSample, type Served } from '../support/served.js';

const VIEWER = '{ viewer { name canEdit } }';
const ADD = 'mutation { organiserCreate(input: { name: "Fictional" }) { organiser { name } } }';
const ADDED = { organiserCreate: { organiser: { name: 'Fictional' } } };

const bearer = (token: string) => ({ authorization: `Bearer ${token}` });
const codesOf = ({ errors = [] }: any) => errors.map(({ extensions }: any) => extensions.code);

/** The required ones of some arguments or input fields, with values of their types. */
function leastValues(fields: readonly any[]): string {
  const required = fields.filter(({ type }) => isNonNullType(type));
  return required.map(({ name, type }) => `${name}: ${leastValue(getNullableType(type))}`).join();
}

function leastValue(type: any): string {
  if (isListType(type)) return '[]';
  if (isInputObjectType(type)) return `{ ${leastValues(Object.values(type.getFields()))} }`;
  return { Int: '1', Boolean: 'true', Date: '"2030-01-01"' }[type.name as string] ?? '"1"';
}

// A file cannot be written in a document. scopes.test.ts sends one with each kind of token.
const everyMutation = Object.values(schema.getMutationType()!.getFields())
  .filter(({ name }) => name !== 'fileImport')
  .map(({ name, args }) => `mutation { ${name}(${leastValues(args)}) { __typename } }`);

describe('a server with no ADMIN_TOKEN', () => {
  let server: Served;
  const token = (...args: string[]) => runCli(['token', ...args], server.env);
  const viewerOf = async (held: string) =>
    (await server.post(VIEWER, {}, bearer(held))).data.viewer;
  const printed = () => server.output.stdout + server.output.stderr;

  beforeAll(async () => {
    server = await serveSample({ ADMIN_TOKEN: '', LOG_LEVEL: 'trace' });
  });
  afterAll(() => server.stop());

  test('makes one, keeps it private, and uses it again', async () => {
    const file = join(server.env.DATA_DIR, 'admin-token');
    const admin = readFileSync(file, 'utf8').trim();
    expect(statSync(file).mode & 0o777).toBe(0o600);
    expect((await server.post(ADD, {}, bearer(admin))).data).toEqual(ADDED);
    expect(printed()).toContain(file);
    expect(printed()).not.toContain(admin);

    const again = await startApi({ env: { ...server.env, LOG_LEVEL: 'error' } });
    const { viewer } = await again
      .query(VIEWER, {}, { authorization: `bearer ${admin}` })
      .finally(again.stop);
    expect(viewer).toEqual({ name: 'admin', canEdit: true });
  });

  test('opens every mutation to a named token, and to no missing or revoked one', async () => {
    const named = (await token('create', 'Back office')).stdout.trim();
    expect(await viewerOf(named)).toEqual({ name: 'Back office', canEdit: true });
    expect(everyMutation.length).toBeGreaterThanOrEqual(12);
    for (const mutation of everyMutation) {
      expect(codesOf(await server.post(mutation, {}, bearer(named)))).toEqual([]);
    }

    const [listed, repeated, unknown] = await Promise.all([
      token('list', '--json'),
      token('create', 'Back office'),
      token('revoke', 'Front office'),
    ]);
    expect(JSON.parse(listed.stdout)).toEqual([
      {
        name: 'Back office',
        createdAt: expect.any(String),
        isAdmin: true,
        charities: [],
        organisers: [],
      },
    ]);
    expect(repeated).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('exists'),
    });
    expect(unknown).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('No token is named'),
    });
    const stored = await query(server.env.DATABASE_URL, 'select * from access_token');
    expect(JSON.stringify(stored)).not.toContain(named.slice(4));

    expect((await token('revoke', 'Back office')).status).toBe(0);
    for (const headers of [{}, bearer(named), { authorization: 'Bearer' }]) {
      for (const mutation of everyMutation) {
        const result = await server.post(mutation, {}, headers);
        expect([codesOf(result), Object.values(result.data)]).toEqual([
          ['UNAUTHENTICATED'],
          [null],
        ]);
      }
      const { data } = await server.post(
        '{ viewer { name } charity(acronym: "oxfam") { name } }',
        {},
        headers,
      );
      expect(data).toEqual({ viewer: null, charity: { name: 'Oxfam' } });
    }
    expect(printed()).toContain('/graphql');
    expect(printed()).not.toContain(named);
  });

  test('revokes a token that is known only by its value', async () => {
    const leaked = (await token('create', 'Leaked')).stdout.trim();
    expect((await token('revoke', leaked)).stdout).toBe('Revoked the token "Leaked".\n');
    expect(await viewerOf(leaked)).toBeNull();
  });
});

describe('a JWT', () => {
  let issuer: Issuer;
  let api: TestApi;
  const envOf = (env = {}) => ({ OIDC_ISSUER: issuer.url, OIDC_AUDIENCE: AUDIENCE, ...env });
  const add = (token: string, on = api) => on.send(ADD, {}, bearer(token));

  async function withSettings(env: object, work: (other: TestApi) => Promise<void>) {
    const other = await startApi({ env: envOf({ DATABASE_URL: api.env.DATABASE_URL, ...env }) });
    await work(other).finally(other.stop);
  }

  beforeAll(async () => {
    issuer = await startIssuer();
    api = await startApi({ env: envOf() });
  });
  afterAll(async () => {
    await api.stop();
    issuer.stop();
  });

  test('with the role may edit, and the keys are fetched once', async () => {
    const token = await issuer.sign({ roles: ['reader', 'editor'], name: 'Fictional Editor' });
    for (const { data } of await Promise.all([add(token), add(token)])) expect(data).toEqual(ADDED);
    expect((await api.query(VIEWER, {}, bearer(token))).viewer).toEqual({
      name: 'Fictional Editor',
      canEdit: true,
    });
    expect(issuer.state.requests).toEqual(['/.well-known/openid-configuration', '/keys']);
    expect(await api.mutate(ADD)).toEqual(ADDED);
  });

  test('without the role is FORBIDDEN', async () => {
    for (const roles of [undefined, [], ['editors'], 'not-editor', { editor: false }]) {
      expect(codesOf(await add(await issuer.sign({ roles })))).toEqual(['FORBIDDEN']);
    }
    const headers = bearer(await issuer.sign({}));
    expect((await api.query(VIEWER, {}, headers)).viewer).toEqual({
      name: 'user-1',
      canEdit: false,
    });
    const form = formOf({ query: documentOf('charityCreate') }, [], []);
    const refused = await editorOf(api).post(form, {
      ...headers,
      'x-apollo-operation-name': 'Add',
    });
    expect([refused.status, codesOf(refused)]).toEqual([403, ['FORBIDDEN']]);
  });

  test('that is out of date, meant for another, or not signed by the issuer is UNAUTHENTICATED', async () => {
    const roles = ['editor'];
    const now = Math.floor(Date.now() / 1000);
    const tokens = await Promise.all([
      issuer.sign({ roles, exp: now - 60 }),
      issuer.sign({ roles, exp: undefined }),
      issuer.sign({ roles, nbf: now + 600 }),
      issuer.sign({ roles, aud: 'another-api' }),
      issuer.sign({ roles, aud: undefined }),
      issuer.sign({ roles, iss: `${issuer.url}other` }),
      issuer.sign({ roles }, 'RS256', (await generateKeyPair('RS256')).privateKey),
      issuer.sign({ roles }, 'HS256', new Uint8Array(32)),
      new UnsecuredJWT({ roles, iss: issuer.url, aud: AUDIENCE, exp: now + 600 }).encode(),
      'not.a.token',
    ]);
    for (const token of tokens) expect(codesOf(await add(token))).toEqual(['UNAUTHENTICATED']);
    expect((await add(tokens[0])).errors[0].message).toBe('The token has expired. Sign in again.');
  });

  test('can hold its role in a nested claim, or in one named by a URL', async () => {
    const claim = 'https://example.org/app';
    issuer.state.requests.length = 0;
    const env = {
      OIDC_JWKS_URL: `${issuer.url}keys`,
      OIDC_ROLE_CLAIM: `${claim}.scope`,
      OIDC_ROLE: 'write',
    };
    await withSettings(env, async (other) => {
      expect(
        (await add(await issuer.sign({ [claim]: { scope: 'read write' } }), other)).data,
      ).toEqual(ADDED);
      expect(codesOf(await add(await issuer.sign({ scope: 'write' }), other))).toEqual([
        'FORBIDDEN',
      ]);
    });
    expect(issuer.state.requests).toEqual(['/keys']);
  });

  const access = { aud: undefined, client_id: AUDIENCE, token_use: 'access', username: 'ada' };
  const cognito = { ...access, 'cognito:groups': ['editor'] };
  const keycloak = {
    aud: 'account',
    azp: AUDIENCE,
    typ: 'Bearer',
    preferred_username: 'ada',
    realm_access: { roles: ['editor'] },
  };

  test.each([
    [
      'Amazon Cognito',
      cognito,
      [{ client_id: 'other' }, { client_id: undefined, aud: AUDIENCE }, { token_use: 'id' }],
    ],
    [
      'Keycloak',
      keycloak,
      [{ azp: 'other' }, { azp: undefined }, { typ: 'ID', aud: AUDIENCE }, { typ: undefined }],
    ],
  ])(
    'from %s is taken with the settings in the docs, and only with them',
    async (name, claims, faults) => {
      const section = readFileSync('docs/access.md', 'utf8').split(`### ${name}`)[1]!;
      const env = { ...parseEnv(/```sh\n([^`]+)/.exec(section)![1]!), ...envOf() };
      const token = await issuer.sign(claims);
      expect(codesOf(await add(token))).toEqual(['UNAUTHENTICATED']);
      await withSettings(env, async (other) => {
        expect((await add(token, other)).data).toEqual(ADDED);
        expect((await other.query(VIEWER, {}, bearer(token))).viewer.name).toBe('ada');
        for (const fault of faults) {
          const refused = await add(await issuer.sign({ ...claims, ...fault }), other);
          expect(codesOf(refused)).toEqual(['UNAUTHENTICATED']);
        }
      });
    },
  );

  test('is UNAVAILABLE while the issuer is down, and works again after, with a new key too', async () => {
    issuer.state.isDown = true;
    await withSettings({}, async (other) => {
      expect(codesOf(await add(await issuer.sign({ roles: 'editor' }), other))).toEqual([
        'UNAVAILABLE',
      ]);
      expect(await other.mutate(ADD)).toEqual(ADDED);

      issuer.state.isDown = false;
      await issuer.rotateKey();
      const token = await issuer.sign({ roles: 'editor' });
      for (const each of [other, api]) {
        await eventually(async () => expect((await add(token, each)).data).toEqual(ADDED));
      }
    });
  });
});
