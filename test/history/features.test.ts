import { Entity, Enum, ManyToOne, PrimaryKey, Property } from '@mikro-orm/core';
import { Migration } from '@mikro-orm/migrations';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { Arg, Authorized, Ctx, Field, Mutation, registerEnumType, Resolver } from 'type-graphql';
import { createToken } from '../../src/features/access/named-tokens.js';
import {
  adminsOnly,
  Charity,
  defineFeature,
  historyField,
  NodeType,
  Recorded,
  Restricted,
  StoredField,
  transact,
  type Context,
} from '../../src/index.js';
import { startApi, type TestApi } from '../support/api.js';
import { giverOf } from '../support/giving.js';
import { allChanges, everyRow, fieldsOf } from '../support/history.js';

enum Size {
  SMALL = 1,
  LARGE = 2,
}
registerEnumType(Size, { name: 'Size' });

@NodeType('van', 'A van.')
@Entity()
class Van {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @Field(() => String, { name: 'label' })
  @Property({ type: 'text' })
  plate!: string;

  @StoredField(() => Size, 'Stored as a number.')
  @Enum({ items: () => Size, type: 'integer' })
  size!: Size;

  @Restricted(adminsOnly)
  @StoredField(() => String, 'Restricted.', { nullable: true })
  @Property({ type: 'text' })
  keyCode!: string;

  @Authorized()
  @Field(() => String, { nullable: true })
  @Property({ type: 'text', nullable: true })
  driver?: string;

  @Property({ type: 'text', nullable: true })
  trackerToken?: string;

  @ManyToOne({ entity: () => Charity, deleteRule: 'cascade' })
  charity!: any;
}

class CreateVans extends Migration {
  up() {
    this.addSql(`create table van (id serial primary key, plate text not null, size int not null,
      key_code text not null, driver text, tracker_token text,
      charity_id int not null references charity on delete cascade)`);
  }
}

@Resolver()
class VanMutations {
  @Mutation(() => Boolean)
  async vanAdd(@Ctx() { em }: Context) {
    const secrets = { keyCode: 'secret-1', driver: 'secret-2', trackerToken: 'secret-3' };
    em.create(Van, { plate: 'A', size: Size.SMALL, charity: 1, ...secrets });
    await em.flush();
    return true;
  }

  @Mutation(() => Boolean)
  async vansRelabel(@Arg('plate', () => String) plate: string, @Ctx() { em }: Context) {
    return (await em.nativeUpdate(Van, {}, { plate })) > 0;
  }

  @Mutation(() => Boolean)
  async vansGrow(@Ctx() context: Context) {
    await transact(context, async ({ em }) => {
      await em.execute("update van set size = 2, plate = 'Interim', key_code = 'secret-4'");
      await em.execute("update van set plate = 'B'");
      return {};
    });
    return true;
  }
}

const vans = defineFeature({
  name: 'vans',
  entities: [Van],
  migrations: [CreateVans],
  resolvers: [VanMutations, historyField(Van, adminsOnly)],
});

let api: TestApi;
let giver: ReturnType<typeof giverOf>;
beforeAll(async () => {
  api = await startApi({ features: [vans] });
  giver = giverOf(api);
});
afterAll(() => api.stop());

const entries = async () => JSON.stringify(await giver.sql('select * from history_entry'));

test("a feature's mutations are recorded however they write, with no restricted value", async () => {
  const { id } = await giver.addCharity();
  await api.mutate('mutation { vanAdd vansRelabel(plate: "B") vansGrow }');
  const { node } = await api.mutate(
    '{ node(id: "van_1") { ... on Van { history { totalCount } } } }',
  );
  expect(node.history.totalCount).toBe(3);
  await giver.run('charityDelete', { id });

  const history = await allChanges(api, { recordId: 'van_1' });
  const withheld = [
    ['keyCode', null, null],
    ['driver', null, null],
  ];
  expect(history.map((each) => [each.action, fieldsOf(each)])).toEqual([
    ['vanAdd', [['label', null, 'A'], ['size', null, 'SMALL'], ...withheld]],
    ['vansRelabel', [['label', 'A', 'B']]],
    ['vansGrow', [['size', 'SMALL', 'LARGE'], withheld[0]]],
    ['charityDelete', [['label', 'B', null], ['size', 'LARGE', null], ...withheld]],
  ]);
  expect(await everyRow(api)).not.toContain('secret');
});

test("refunds, anonymising and deleting stand in the recipient's history, with no donor", async () => {
  const event = await giver.addEvent();
  for (const recipient of [event, event.charities[0]]) {
    const { id } = await giver.give(recipient, {
      donorName: 'Donor',
      message: 'Donor',
      showsDonor: true,
    });
    await giver.run('donationRefund', { id, total: '2.5' });
    await giver.run('donationAnonymise', { id });
    await giver.run('donationDelete', { id });

    const gift = (refunded: string) => expect.objectContaining({ id, amount: '10.00', refunded });
    const [, ...history] = await allChanges(api, { recordId: recipient.id });
    expect(history.map((each) => [each.action, fieldsOf(each)])).toEqual([
      ['donationRefund', [['donations', gift('0.00'), gift('2.50')]]],
      ['donationAnonymise', [['donations', gift('2.50'), gift('2.50')]]],
      ['donationDelete', [['donations', gift('2.50'), null]]],
    ]);
  }
  expect(await entries()).not.toContain('Donor');
});

test("an editor's changes bear their name, and they read only their own history", async () => {
  const [own, other] = [await giver.addCharity(), await giver.addCharity()];
  const [{ id: area }] = await giver.sql(
    "insert into area (name, kind) values ('Fife', 'LOCAL_AUTHORITY') returning node_id('are_', id) id",
  );
  const scopes = { charities: [own.id], organisers: [] };
  const token = await createToken(api.database, 'fictional-editor', scopes);
  const headers = { authorization: `Bearer ${token}` };
  await api.query(
    'mutation ($id: ID!, $area: ID!) { charityUpdate(id: $id, input: { causes: [HEALTH], areaIds: [$area] }) { __typename } }',
    { id: own.id, area },
    headers,
  );
  const history = 'history(first: 1) { nodes { actor fields { name before after } } }';
  const { data, errors } = await api.send(
    `query ($own: ID, $other: ID) { changes { totalCount }
      own: charity(id: $own) { ${history} } other: charity(id: $other) { ${history} } }`,
    { own: own.id, other: other.id },
    headers,
  );
  expect(errors.map(({ extensions }: any) => extensions.code)).toEqual(['FORBIDDEN', 'FORBIDDEN']);
  expect(data).toMatchObject({ changes: null, other: { history: null } });
  const [entry] = data.own.history.nodes;
  expect(entry.actor).toBe('fictional-editor');
  expect(fieldsOf(entry).sort()).toEqual([
    ['areas', null, { id: area, name: 'Fife' }],
    ['causes', '[]', '["HEALTH"]'],
  ]);
});

test('a start makes only the triggers that differ, and refuses a faulty declaration', async () => {
  const triggers =
    "select oid, tgname from pg_trigger where tgrelid = 'van'::regclass and not tgisinternal order by tgname";
  const restart = async () =>
    (await startApi({ features: [vans], env: { DATABASE_URL: api.env.DATABASE_URL! } })).stop();
  const before = await giver.sql(triggers);
  await restart();
  expect(await giver.sql(triggers)).toEqual(before);

  Recorded({ skips: ['insert'] })(Van);
  await restart();
  expect((await giver.sql(triggers)).map(({ tgname }) => tgname)).toEqual([
    'history_of_delete',
    'history_of_update',
    'note_columns',
    'note_rows',
  ]);

  Recorded({ withholds: ['keycode'] })(Van);
  await expect(restart()).rejects.toThrow('@Recorded on Van names "keycode"');
});
