import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import sharp from 'sharp';
import { Arg, Ctx, Field, Mutation, ObjectType, Resolver } from 'type-graphql';
import { Repeatable } from '../../src/editing/repeats/repeatable.js';
import { createToken, revokeToken } from '../../src/features/access/named-tokens.js';
import {
  defineFeature,
  FundraisingOrganiser,
  Payload,
  ReloadedField,
  transact,
  type Context,
} from '../../src/index.js';
import { startApi, type TestApi } from '../support/api.js';
import { AS_ADMIN, EVENT_FACTS, fileOf, formOf, problemsOf } from '../support/editing.js';
import { giftTo, giverOf } from '../support/giving.js';

@ObjectType()
class ClubPayload extends Payload {
  @ReloadedField(() => FundraisingOrganiser, 'The club.', { name: 'club' })
  clubKey?: number;

  @Field(() => String, { nullable: true })
  greeting?: string;
}

const addClub = (context: Context, name: string, more = {}) =>
  transact(context, async ({ em }) => ({
    clubKey: await em.insert(FundraisingOrganiser, { name }),
    ...more,
  }));

@Resolver()
class Clubs {
  @Mutation(() => ClubPayload, { nullable: true })
  @Repeatable()
  async clubsAdd(@Arg('name', () => String) name: string, @Ctx() context: Context) {
    await addClub(context, name);
    return addClub(context, name);
  }

  @Repeatable()
  @Mutation(() => ClubPayload, { nullable: true })
  clubGreet(@Arg('name', () => String) name: string, @Ctx() context: Context) {
    return addClub(context, name, { greeting: `Hello, ${name}` });
  }

  @Repeatable()
  @Mutation(() => ClubPayload, { nullable: true })
  async clubAddDirectly(@Arg('name', () => String) name: string, @Ctx() { em }: Context) {
    return { clubKey: await em.insert(FundraisingOrganiser, { name }), userErrors: [] };
  }
}

let api: TestApi;
let editor: ReturnType<typeof giverOf>;
beforeAll(async () => {
  const features = [defineFeature({ name: 'clubs', resolvers: [Clubs] })];
  api = await startApi({ features, env: { LOG_LEVEL: 'fatal' } });
  editor = giverOf(api);
});
afterAll(() => api.stop());

function documentOf(name: string, record: string) {
  const { args } = api.schema.getMutationType()!.getFields()[name]!;
  return `mutation (${args.map((arg) => `$${arg.name}: ${String(arg.type)}`)}) {
    result: ${name}(${args.map((arg) => `${arg.name}: $${arg.name}`)}) {
      ${record} userErrors { code field }
    }
  }`;
}

const send = async (name: string, record: string, variables: object, headers = AS_ADMIN) =>
  (await api.query(documentOf(name, record), variables, headers)).result;
const addOrganiser = (name: string, requestKey?: string | null, headers = AS_ADMIN) =>
  send('organiserCreate', 'organiser { id name }', { input: { name }, requestKey }, headers);
const countNamed = async (name: string) =>
  (await editor.sql('select from organiser where name = $1', [name])).length;
const tokenFor = async (name: string, organisers: string[] = []) => ({
  authorization: `Bearer ${await createToken(api.database, name, { charities: [], organisers })}`,
});

const EVERYTHING = `select ${'charity trustee event organiser donation history_entry'
  .split(' ')
  .map((table) => `(select json_agg(t order by id) from ${table} t) as ${table}`)}`;

test('a repeat of each mutation that adds or changes a record writes nothing, and gets the first payload', async () => {
  const { id: eventId, organiserId, charities } = await editor.addEvent();
  const { id } = charities[0];
  const trustees = [{ name: 'Ada Fictional' }];
  const charity = 'charity { id version }';
  const requests = [
    ['charityCreate', charity, { input: { name: 'A', registration: '1', acronym: 'a', trustees } }],
    ['charityUpdate', charity, { id, version: 1, input: { trustees } }],
    ['charityTrusteesSet', charity, { id, version: 2, trustees }],
    ['trusteeAppoint', 'trustee { id }', { charityId: id, input: trustees[0] }],
    ['eventCreate', 'event { furl }', { input: { ...EVENT_FACTS, organiserId, charityIds: [id] } }],
    ['eventUpdate', 'event { version }', { id: eventId, version: 1, input: { title: 'B' } }],
    ['organiserCreate', 'organiser { id }', { input: { name: 'C' } }],
    ['organiserUpdate', 'organiser { id }', { id: organiserId, version: 1, input: { name: 'D' } }],
    ['donationRecord', 'isRepeat donation { id }', { input: giftTo({ id }) }],
  ] as const;
  for (const [name, record, variables] of requests) {
    // One key serves them all: it belongs to its mutation.
    const save = () => send(name, record, { ...variables, requestKey: 'each' });
    const first = await save();
    expect(first.userErrors).toEqual([]);
    expect(Object.values(first)).not.toContain(null);
    const stored = await editor.sql(EVERYTHING);
    expect(await save()).toEqual(first);
    expect(await editor.sql(EVERYTHING)).toEqual(stored);
  }
});

test('with no key, or with another, the same input is another record', async () => {
  for (const key of [undefined, undefined, null, null, 'one', 'two'])
    await addOrganiser('Many', key);
  expect(await countNamed('Many')).toBe(6);
});

test('repeats that arrive while the first is running wait for it', async () => {
  const other = await editor.begin();
  await other.sql('lock table organiser in share mode');
  const saves = Promise.all([1, 2, 3].map(() => addOrganiser('Raced', 'raced')));
  await editor.untilWaiting(3).finally(() => other.end('commit'));
  const [first, ...rest] = await saves;
  expect(rest).toEqual([first, first]);
  expect(await countNamed('Raced')).toBe(1);
});

test('the same key with other input is TAKEN, and gives the record that it saved', async () => {
  const { organiser } = await addOrganiser('First', 'changed');
  expect(await addOrganiser('Second', 'changed')).toEqual({
    organiser,
    userErrors: [{ code: 'TAKEN', field: ['requestKey'] }],
  });
  expect(await countNamed('Second')).toBe(0);
});

test('a user error leaves the key unused', async () => {
  expect(problemsOf(await addOrganiser(' ', 'mended'))).toEqual(['REQUIRED input.name']);
  expect((await addOrganiser('Mended', 'mended')).organiser.name).toBe('Mended');
});

test('a key is any text of 1 to 255 characters', async () => {
  for (const key of ['', ' ', 'k'.repeat(256)])
    expect(problemsOf(await addOrganiser('Odd', key))).toEqual(['INVALID requestKey']);
  for (const key of ["\0'?$1", '🌍'.repeat(255)])
    expect(await addOrganiser('Odd', key)).toEqual(await addOrganiser('Odd', key));
  expect(await countNamed('Odd')).toBe(2);
});

test('a repeat does not bring back a record that was deleted', async () => {
  const { organiser } = await addOrganiser('Gone', 'gone');
  await editor.run('organiserDelete', organiser);
  expect(await addOrganiser('Gone', 'gone')).toEqual({ organiser: null, userErrors: [] });
});

test("a key is its viewer's own, and a repeat takes the rights that the first took", async () => {
  await addOrganiser('Shared', 'shared');
  await addOrganiser('Shared', 'shared', await tokenFor('another admin'));
  expect(await countNamed('Shared')).toBe(2);

  const { organiserId, charities } = await editor.addEvent();
  const input = { ...EVENT_FACTS, organiserId, charityIds: [charities[0].id] };
  const save = (headers: object) =>
    api.send(documentOf('eventCreate', 'event { id }'), { input, requestKey: 'k' }, headers);
  const first = await save(await tokenFor('ann', [organiserId]));
  expect(first.data.result.userErrors).toEqual([]);
  await revokeToken(api.database, 'ann');
  expect(await save(await tokenFor('ann', [organiserId]))).toEqual(first);
  await revokeToken(api.database, 'ann');
  const { errors } = await save(await tokenFor('ann', [(await editor.addOrganiser()).id]));
  expect(errors[0].extensions.code).toBe('FORBIDDEN');
});

test('an upload counts by its bytes', async () => {
  async function save(background: string) {
    const png = await sharp({ create: { width: 8, height: 8, channels: 3, background } })
      .png()
      .toBuffer();
    const query = documentOf('charityCreate', 'charity { id logo { url } }');
    const variables = { input: { name: 'Logo', registration: '1', logo: null }, requestKey: 'l' };
    const form = formOf({ query, variables }, [['variables.input.logo']], [fileOf(png)]);
    return (await editor.post(form)).data.result;
  }
  const first = await save('teal');
  expect(first.charity.logo).not.toBeNull();
  expect(await save('teal')).toEqual(first);
  expect(problemsOf(await save('red'))).toEqual(['TAKEN requestKey']);
  expect(await editor.sql('select from logo')).toHaveLength(1);
});

test("a gift's reference that is stored already says so", async () => {
  const input = giftTo(await editor.addCharity());
  const record = (requestKey: string) => send('donationRecord', 'isRepeat', { input, requestKey });
  expect((await record('one form')).isRepeat).toBe(false);
  expect((await record('another form')).isRepeat).toBe(true);
  expect((await record('one form')).isRepeat).toBe(false);
});

test('keys hold no text, have no history, and go after seven days', async () => {
  await addOrganiser('Private Name', 'private key', await tokenFor('private viewer'));
  expect(JSON.stringify(await editor.sql('select * from request_key'))).not.toMatch(/private/i);
  expect(await editor.sql("select from pg_proc where proname ~ 'request_key'")).toEqual([]);

  const first = await addOrganiser('Aged', 'aged');
  await editor.sql("update request_key set created_at = now() - interval '6 days 23 hours'");
  await addOrganiser('Sweeps', 'sweep 1');
  expect(await addOrganiser('Aged', 'aged')).toEqual(first);
  await editor.sql("update request_key set created_at = now() - interval '7 days 1 hour'");
  for (const key of ['sweep 2', 'sweep 3']) await addOrganiser('Sweeps', key);
  expect(await editor.sql('select from request_key')).toHaveLength(2);
});

describe("a feature's mutation", () => {
  test('takes the key with one line, for each of its transactions', async () => {
    const save = () => send('clubsAdd', 'club { id }', { name: 'Club', requestKey: 'club' });
    expect(await save()).toEqual(await save());
    expect(await countNamed('Club')).toBe(2);
  });

  test.each(['clubGreet', 'clubAddDirectly'])(
    'that cannot be replayed, as %s, saves nothing',
    async (name) => {
      const variables = { name, requestKey: 'k' };
      const { errors } = await api.send(documentOf(name, 'greeting'), variables, AS_ADMIN);
      expect(errors[0].extensions.code).toBe('INTERNAL_SERVER_ERROR');
      expect(await countNamed(name)).toBe(0);
    },
  );
});
