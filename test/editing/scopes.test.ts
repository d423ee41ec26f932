import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import sharp from 'sharp';
import { Arg, Ctx, ID, Mutation, Resolver } from 'type-graphql';
import { createToken, listTokens } from '../../src/features/access/named-tokens.js';
import {
  Charity,
  defineFeature,
  DeletePayload,
  ForEditorsOf,
  keyOfNodeId,
  lockRecord,
  transact,
  type Context,
} from '../../src/index.js';
import { startApi, type TestApi } from '../support/api.js';
import { runCli } from '../support/cli.js';
import { AS_ADMIN, documentOf, editorOf, EVENT_FACTS, fileOf, formOf } from '../support/editing.js';
import { AUDIENCE, startIssuer, type Issuer } from '../support/issuer.js';
import { schema } from '../support/schema.js';
import { addWorld, sendMutation, type World } from '../support/scoped-world.js';
import { WHO_MAY, type Allowed, type Row } from './who-may.js';

const close = (context: Context, id: string, isChecked: boolean) =>
  transact(context, async (edit) => {
    const found = await lockRecord(edit, Charity, { id });
    if (isChecked) edit.permit({ charity: found?.id });
    edit.problems.stopIfAnyElse(found).isActive = false;
    await edit.em.flush();
    return {};
  });

@Resolver()
class Closing {
  @Mutation(() => DeletePayload, { nullable: true })
  @ForEditorsOf('charity')
  closeChecked(@Arg('id', () => ID) id: string, @Ctx() context: Context) {
    return close(context, id, true);
  }

  @Mutation(() => DeletePayload, { nullable: true })
  closeUndeclared(@Arg('id', () => ID) id: string, @Ctx() context: Context) {
    return close(context, id, true);
  }

  @ForEditorsOf('charity')
  @Mutation(() => DeletePayload, { nullable: true })
  closeUnchecked(@Arg('id', () => ID) id: string, @Ctx() context: Context) {
    return close(context, id, false);
  }

  @ForEditorsOf('charity')
  @Mutation(() => DeletePayload, { nullable: true })
  async closeDirectly(@Arg('id', () => ID) id: string, @Ctx() { em }: Context) {
    await em.nativeUpdate(Charity, keyOfNodeId(Charity, id), { isActive: false });
    return { userErrors: [] };
  }
}

let api: TestApi;
let issuer: Issuer;
beforeAll(async () => {
  issuer = await startIssuer();
  api = await startApi({
    env: {
      OIDC_ISSUER: issuer.url,
      OIDC_AUDIENCE: AUDIENCE,
      OIDC_EDITOR_CLAIM: 'app.edits',
      LOG_LEVEL: 'fatal',
    },
    features: [defineFeature({ name: 'closing', resolvers: [Closing] })],
  });
});
afterAll(async () => {
  await api.stop();
  issuer.stop();
});

let tokens = 0;
const bearer = (token: string) => ({ authorization: `Bearer ${token}` });
const named = async (charities: string[] = [], organisers: string[] = []) =>
  bearer(await createToken(api.database, `token ${++tokens}`, { charities, organisers }));
const jwt = async (edits: unknown, roles: string[] = []) =>
  bearer(await issuer.sign({ app: { edits }, roles }));
const codesOf = ({ errors = [] }: any) => errors.map(({ extensions }: any) => extensions.code);
const outcomeOf = async (name: string, args: object, headers: object) => {
  const response = await sendMutation(api, name, args, headers);
  return response.errors ? codesOf(response) : response.data.result.userErrors;
};

/** A digest of where every row of every table lies, and of who wrote it. */
async function everything() {
  const { sql } = editorOf(api);
  const tables = await sql(
    'select tablename from pg_tables where schemaname = current_schema() order by 1',
  );
  const digests = tables.map(
    ({ tablename }) =>
      `(select sum(hashtidextended(ctid, xmin::text::bigint))::text from "${tablename}")`,
  );
  return sql(`select array[${digests}]`);
}

async function emptiedToken(world: World) {
  const input = { name: 'Fictional Gone', registration: '1' };
  const { charity } = await world.run('charityCreate', { input }, 'charity { id }');
  const headers = await named([charity.id]);
  await world.run('charityDelete', charity);
  return headers;
}

describe('the table of who may run what', () => {
  const ALL: Allowed[] = ['admins', 'charity', 'organiser'];
  let emptied: object;
  beforeAll(async () => {
    emptied = await emptiedToken(await addWorld(api));
  });
  const VIEWERS: [string, Allowed[] | undefined, (world: World) => object | Promise<object>][] = [
    ['no token', undefined, () => ({})],
    ['an unknown token', undefined, () => bearer('cgt_unknown')],
    ['a JWT with no rights', [], () => jwt(undefined)],
    ['a token whose charity was deleted', [], () => emptied],
    ["a charity's token", ['charity'], (w) => named([w.charity])],
    ["an organiser's token", ['organiser'], (w) => named([], [w.organiser])],
    [
      'a JWT for both',
      ['charity', 'organiser'],
      (w) => jwt([`charity:${w.acronym}`, `organiser:${w.organiser}`]),
    ],
    ['a token with no scopes', ALL, () => named()],
    ['a JWT with the role', ALL, (w) => jwt([`charity:${w.charity}`], ['editor'])],
  ];

  async function worldFor({ prepare }: Row) {
    const world = await addWorld(api);
    return { ...world, ...(await prepare?.(world)) };
  }

  test('has a row for every mutation', () => {
    const withRows = Object.keys(WHO_MAY).filter((name) => WHO_MAY[name].length > 0);
    expect(withRows.sort()).toEqual(Object.keys(schema.getMutationType().getFields()).sort());
  });

  const rows = Object.entries(WHO_MAY).flatMap(([name, rows]) =>
    rows.map((row) => [name, row.what, row] as const),
  );
  test.each(rows)('%s: %s', async (name, _what, row) => {
    const untouched = await worldFor(row);
    const refused = VIEWERS.filter(([, may]) => !may?.includes(row.allowed));
    const headers = await Promise.all(refused.map(([, , headersOf]) => headersOf(untouched)));
    const before = await everything();
    for (const [place, [viewer, may]] of refused.entries()) {
      const outcome = await outcomeOf(name, row.args(untouched), headers[place]);
      expect([viewer, outcome]).toEqual([viewer, [may ? 'FORBIDDEN' : 'UNAUTHENTICATED']]);
    }
    expect(await everything()).toEqual(before);

    let spare: World | undefined = untouched;
    for (const [viewer, , headersOf] of VIEWERS.filter((each) => !refused.includes(each))) {
      const world = spare ?? (await worldFor(row));
      spare = undefined;
      const outcome = await outcomeOf(name, row.args(world), await headersOf(world));
      expect([viewer, outcome]).toEqual([viewer, []]);
    }
  });
});

test('a refusal comes before user errors, and is the same for a record that does not exist', async () => {
  const w = await addWorld(api);
  const editor = await named([w.charity], [w.organiser]);
  const blank = { name: ' ' };
  const attempts: [string, string, (id: string) => object][] = [
    ['charityUpdate', w.otherCharity, (id) => ({ id, version: 9, input: { acronym: w.acronym } })],
    ['charityTrusteesSet', w.otherCharity, (id) => ({ id, version: 9, trustees: [blank] })],
    ['trusteeAppoint', w.otherCharity, (charityId) => ({ charityId, input: blank })],
    ['trusteeRemove', w.otherCharity, (charityId) => ({ charityId, trusteeId: w.trustee })],
    ['trusteeUpdate', w.otherTrustee, (id) => ({ id, input: blank })],
    [
      'eventCreate',
      w.otherOrganiser,
      (organiserId) => ({ input: { ...EVENT_FACTS, organiserId, charityIds: [] } }),
    ],
    ['eventUpdate', w.otherEvent, (id) => ({ id, version: 9, input: { title: ' ' } })],
    [
      'eventUpdate',
      w.otherOrganiser,
      (organiserId) => ({ id: w.event, version: 9, input: { organiserId } }),
    ],
    ['eventDelete', w.otherEvent, (id) => ({ id, version: 9 })],
    ['organiserUpdate', w.otherOrganiser, (id) => ({ id, version: 9, input: blank })],
  ];
  for (const [name, id, args] of attempts) {
    const ofOthers = await sendMutation(api, name, args(id), editor);
    expect([name, codesOf(ofOthers)]).toEqual([name, ['FORBIDDEN']]);
    expect(await sendMutation(api, name, args(`${id}zzz`), editor)).toEqual(ofOthers);
  }
  const stale = {
    id: w.charity,
    version: 9,
    input: { trustees: [{ id: w.sharedTrustee, name: 'B' }] },
  };
  expect(await outcomeOf('charityUpdate', stale, editor)).toEqual(['FORBIDDEN']);
});

test('an editor of both boards renames their trustee, and one of both organisers moves an event', async () => {
  const w = await addWorld(api);
  const editor = await named([w.charity, w.otherCharity], [w.organiser, w.otherOrganiser]);
  const seat = { id: w.sharedTrustee, name: 'A' };
  expect(await outcomeOf('trusteeAppoint', { charityId: w.charity, input: seat }, editor)).toEqual(
    [],
  );
  expect(await outcomeOf('trusteeUpdate', { id: seat.id, input: { name: 'B' } }, editor)).toEqual(
    [],
  );
  const move = { id: w.event, input: { organiserId: w.otherOrganiser } };
  expect(await outcomeOf('eventUpdate', move, editor)).toEqual([]);
});

test('the check sees what was committed while it waited for its locks', async () => {
  const w = await addWorld(api);
  const editor = await named([w.charity], [w.organiser]);
  const key = (id: string) => parseInt(id.slice(4), 36);
  const rival = await api.database.pool.connect();
  try {
    await rival.query(`begin;
      update event set organiser_id = ${key(w.otherOrganiser)} where id = ${key(w.event)};
      insert into trusteeship (charity_id, trustee_id) values (${key(w.otherCharity)}, ${key(w.trustee)})`);
    const outcomes = Promise.all([
      outcomeOf('eventDelete', { id: w.event }, editor),
      outcomeOf('trusteeUpdate', { id: w.trustee, input: { name: 'A' } }, editor),
    ]);
    await editorOf(api).untilWaiting(2);
    await rival.query('commit');
    expect(await outcomes).toEqual([['FORBIDDEN'], ['FORBIDDEN']]);
  } finally {
    rival.release(true);
  }
});

test("a feature's mutation commits for an editor only if it is declared, and checks", async () => {
  const w = await addWorld(api);
  const [editor, own] = [await named([w.charity]), { id: w.charity }];
  const before = await everything();
  expect(await outcomeOf('closeUndeclared', own, editor)).toEqual(['FORBIDDEN']);
  expect(await outcomeOf('closeUnchecked', own, editor)).toEqual(['FORBIDDEN']);
  expect(await outcomeOf('closeUnchecked', { id: 'chr_zzzz' }, editor)).toEqual(['FORBIDDEN']);
  expect(await outcomeOf('closeDirectly', own, editor)).toEqual(['INTERNAL_SERVER_ERROR']);
  expect(await outcomeOf('closeChecked', { id: w.otherCharity }, editor)).toEqual(['FORBIDDEN']);
  expect(await everything()).toEqual(before);

  expect(await outcomeOf('closeChecked', own, editor)).toEqual([]);
  expect(await everything()).not.toEqual(before);
  for (const name of ['closeUndeclared', 'closeUnchecked']) {
    expect(await outcomeOf(name, own, AS_ADMIN)).toEqual([]);
  }
});

test("an editor uploads their own charity's logo, and no other", async () => {
  const w = await addWorld(api);
  const png = await sharp({ create: { width: 8, height: 8, channels: 3, background: 'teal' } })
    .png()
    .toBuffer();
  const upload = (id: string, headers: object, input = {}) => {
    const operation = {
      query: documentOf('charityUpdate'),
      variables: { id, input: { ...input, logo: null } },
    };
    const form = formOf(operation, [['variables.input.logo']], [fileOf(png)]);
    return editorOf(api).post(form, { ...headers, 'apollo-require-preflight': 'true' });
  };
  const [editor, organiser, nobody] = [
    await named([w.charity]),
    await named([], [w.organiser]),
    await emptiedToken(w),
  ];
  const before = await everything();
  expect(codesOf(await upload(w.otherCharity, editor))).toEqual(['FORBIDDEN']);
  expect(codesOf(await upload(w.charity, editor, { registration: '2' }))).toEqual(['FORBIDDEN']);
  expect(codesOf(await upload(w.charity, organiser))).toEqual(['FORBIDDEN']);
  expect((await upload(w.charity, nobody)).status).toBe(403);
  expect(await everything()).toEqual(before);
  expect((await upload(w.charity, editor)).data.result.charity.logo).toMatchObject({ width: 8 });
});

test('details and board save together or not at all', async () => {
  const w = await addWorld(api);
  const editor = editorOf(api);
  const save = (input: object) => ({ id: w.charity, input });
  const before = await everything();
  expect(
    await editor.refusal('charityUpdate', save({ name: 'A', trustees: [{ name: ' ' }] })),
  ).toEqual(['REQUIRED input.trustees.0.name']);
  expect(await editor.refusal('charityUpdate', save({ name: ' ', trustees: [] }))).toEqual([
    'REQUIRED input.name',
  ]);
  expect(await everything()).toEqual(before);

  const trustees = [{ id: w.sharedTrustee, name: 'B' }, { name: 'C' }];
  expect(
    await editor.run('charityUpdate', save({ name: 'A', acronym: 'together', trustees })),
  ).toMatchObject({
    name: 'A',
    version: 2,
    trustees: { edges: [{ node: { name: 'B' } }, { node: { name: 'C' } }] },
  });
  expect((await editor.run('charityUpdate', save({ trustees: null }))).trustees.totalCount).toBe(2);
  expect((await editor.run('charityUpdate', save({ trustees: [] }))).trustees.totalCount).toBe(0);
});

const VIEWER = '{ viewer { canEdit isAdmin charities { id } organisers { id } } }';
const viewerOf = async (headers: object) => (await api.query(VIEWER, {}, headers)).viewer;
const NOBODY = { canEdit: false, isAdmin: false, charities: [], organisers: [] };

test('viewerCanEdit is true just where an edit would work', async () => {
  const w = await addWorld(api);
  const names = [
    'charity',
    'trustee',
    'organiser',
    'event',
    'sharedTrustee',
    'otherCharity',
    'otherTrustee',
    'otherOrganiser',
    'otherEvent',
  ];
  const types = ['Charity', 'Trustee', 'FundraisingEvent', 'FundraisingOrganiser'];
  const query = `query ($ids: [ID!]!) { nodes(ids: $ids) { ${types.map((type) => `... on ${type} { viewerCanEdit }`)} } }`;
  async function editable(headers: object) {
    const { nodes } = await api.query(query, { ids: names.map((name) => w[name]) }, headers);
    return names.filter((_, place) => nodes[place].viewerCanEdit);
  }
  expect(await editable(AS_ADMIN)).toEqual(names);
  expect(await editable({})).toEqual([]);
  expect(await editable(await named([w.charity]))).toEqual(['charity', 'trustee']);
  expect(await editable(await named([], [w.organiser]))).toEqual(['organiser', 'event']);
  expect(await editable(await named([w.charity, w.otherCharity]))).toContain('sharedTrustee');
  expect(await viewerOf(AS_ADMIN)).toEqual({ ...NOBODY, canEdit: true, isAdmin: true });
});

test("a JWT's claim names a charity by its id, its org id or an acronym, and odd entries give nothing", async () => {
  const w = await addWorld(api);
  await w.run('charityUpdate', { id: w.charity, input: { acronym: 'renamed' } });
  const editor = { ...NOBODY, canEdit: true, charities: [{ id: w.charity }] };
  for (const key of [w.charity, w.orgId.toLowerCase(), 'RENAMED', w.acronym]) {
    expect(await viewerOf(await jwt(`openid charity:${key} charity:unknown`))).toEqual(editor);
  }
  const odd = [
    w.charity,
    'charity:',
    'charity:\0',
    `charity:${w.organiser}`,
    `organiser:${w.charity}`,
    7,
    null,
  ];
  for (const edits of [odd, { charity: w.charity }, true])
    expect(await viewerOf(await jwt(edits))).toEqual(NOBODY);

  // An acronym with the shape of an id or an org id never stands for one.
  for (const acronym of ['chr_zzzz', 'gb-chc-999999']) {
    await w.run('charityUpdate', { id: w.charity, input: { acronym } });
    expect(await viewerOf(await jwt([`charity:${acronym}`]))).toEqual(NOBODY);
  }
});

test('the command makes and lists tokens with scopes', async () => {
  const w = await addWorld(api);
  const token = (...args: string[]) => runCli(['token', ...args], api.env);
  const made = await token(
    'create',
    'Riverside',
    '--charity',
    w.acronym,
    '--charity',
    w.orgId,
    '--charity',
    w.otherCharity,
    '--organiser',
    w.organiser,
  );
  const { charities, ...rest } = await viewerOf(bearer(made.stdout.trim()));
  expect(rest).toEqual({ canEdit: true, isAdmin: false, organisers: [{ id: w.organiser }] });
  expect(charities.map(({ id }) => id).sort()).toEqual([w.charity, w.otherCharity].sort());

  expect(await viewerOf(await emptiedToken(w))).toEqual(NOBODY);
  expect((await token('list')).stdout).toMatch(
    new RegExp(
      `Z  Riverside\n  edits charity ${w.charity}  Fictional Aid \\d+\n  edits charity ${w.otherCharity}  .+\n  edits organiser ${w.organiser}  Fictional Events\n.+\n  edits nothing: its records have been deleted\n$`,
    ),
  );
});

test('no token is made for a scope that names nothing, such as an unset shell variable', async () => {
  const before = await listTokens(api.database);
  await expect(named(['', 'nope'], ['org_zzzz'])).rejects.toThrow(
    'No charity has the acronym, org id or id "".\nNo charity has the acronym, org id or id "nope".\nNo organiser has the id "org_zzzz".\nNo token was made.',
  );
  expect(await listTokens(api.database)).toEqual(before);
});
