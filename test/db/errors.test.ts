import { inspect } from 'node:util';
import { afterAll, beforeAll, expect, jest, test } from '@jest/globals';
import { Entity, PrimaryKey, Property } from '@mikro-orm/core';
import { Migration } from '@mikro-orm/migrations';
import { Arg, Ctx, Mutation, Resolver } from 'type-graphql';
import { defineFeature, DeletePayload, transact, type Context } from '../../src/index.js';
import type { Edit } from '../../src/index.js';
import { startApi, type TestApi } from '../support/api.js';
import { query } from '../support/database.js';
import { AS_ADMIN } from '../support/editing.js';
import { eventually } from '../support/eventually.js';
import { giverOf } from '../support/giving.js';

@Entity()
class Voucher {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @Property({ type: 'text' })
  serialCode!: string;

  @Property({ type: 'text', nullable: true })
  holder?: string;
}

class CreateVouchers extends Migration {
  up() {
    this.addSql(`
      create table voucher (id serial primary key, serial_code text not null unique, holder text,
        shelf int, place int, unique (shelf, place));
      create unique index on voucher (lower(holder))`);
  }
}

let work: (edit: Edit) => unknown;
let attempts = 0;
let thrown: unknown;

@Resolver()
class Vouchers {
  @Mutation(() => DeletePayload, { nullable: true })
  doWork(@Arg('input', () => Boolean) _input: boolean, @Ctx() context: Context) {
    attempts = 0;
    return transact(context, async (edit) => {
      attempts++;
      await work(edit);
      return {};
    }).catch((error) => Promise.reject((thrown = error) as Error));
  }
}

const SECRET = 'Zebedee - Quill';

let api: TestApi;
let log = '';
const stderr = jest.spyOn(process.stderr, 'write');
const sql = (text: string) => query(api.database.url, text);
beforeAll(async () => {
  const parts = { entities: [Voucher], migrations: [CreateVouchers], resolvers: [Vouchers] };
  api = await startApi({ features: [defineFeature({ name: 'vouchers', ...parts })] });
  await sql("insert into voucher values (-1, 'A1', 'Ann', 1, 1)");
  stderr.mockImplementation((text) => Boolean((log += String(text))));
});
afterAll(async () => {
  await api.stop();
  stderr.mockRestore();
});

function run(given: typeof work) {
  work = given;
  log = '';
  return api.send(
    'mutation { doWork(input: true) { userErrors { code field message } } }',
    {},
    AS_ADMIN,
  );
}
const running =
  (text: string, values: unknown[] = []) =>
  (edit: Edit) =>
    edit.em.execute(text, values);

test("an operator's check constraint is logged by its name, and the row is not", async () => {
  const giver = giverOf(api);
  const facts = { donorName: SECRET, message: `In memory - of ${SECRET}` };
  const { id } = await giver.give(await giver.addCharity(), facts);
  await sql('alter table donation add constraint no_refunds check (refunded = 0)');
  const { errors } = await api.send(
    'mutation ($id: ID!) { donationRefund(id: $id, total: "1.00") { userErrors { code } } }',
    { id },
    AS_ADMIN,
  );
  expect(errors).toMatchObject([{ extensions: { code: 'INTERNAL_SERVER_ERROR' } }]);
  await eventually(() => expect(log).toContain('violates check constraint \\"no_refunds\\"'));
  expect(log).not.toMatch(/Zebedee|Quill|Failing row/);
});

test.each([
  ['a null', running('insert into voucher (holder) values (?)', [SECRET]), 'not-null constraint'],
  ['a cast', running('select ?::int', [`"${SECRET}"\n    at Quill`]), 'for type integer: "…"'],
  ['JSON', running('select ?::jsonb', [`{"a": ${SECRET}}`]), 'for type json'],
  ['a search', running('select ?::tsquery', [SECRET]), 'syntax error in tsquery'],
  ['broken SQL', running('select 1 ?', [SECRET]), 'syntax error at or near "…"'],
  ['a comment first', running('/* x */ select ?, absent', [SECRET]), '"absent" does not exist'],
  [
    'a function',
    running("do $$ begin execute format('select %L::date', ?); end $$", [SECRET]),
    'for type date',
  ],
  [
    "a trigger's detail",
    running("do $$ begin raise 'No - never' using detail = ?, hint = ?; end $$", [SECRET, SECRET]),
    'No - never',
  ],
  [
    'a constraint that is checked at the commit',
    running(
      `create temp table late (name text primary key, other text references late initially deferred);
       insert into late values ('', ?)`,
      [SECRET],
    ),
    'violates foreign key constraint',
  ],
  [
    "knex's own builder",
    ({ em }: Edit) => em.getKnex()('voucher').insert({ holder: SECRET }),
    'not-null constraint',
  ],
])('%s: the error holds the cause and no value, whoever prints it', async (_, fail, cause) => {
  await run(fail);
  await eventually(() => expect(JSON.parse(log).err.message).toContain(cause));
  expect([log, inspect(thrown), JSON.stringify(thrown)].join()).not.toMatch(/Zebedee|Quill/);
});

test.each([
  [({ em }: Edit) => em.create(Voucher, { holder: SECRET } as any), 'serialCode is required'],
  [({ em }: Edit) => em.findOneOrFail(Voucher, { holder: SECRET }), 'Voucher not found'],
])("MikroORM's own refusals are logged without the entity (%#)", async (fail, cause) => {
  await run(fail);
  await eventually(() => expect(log).toContain(cause));
  expect(log).not.toMatch(/Zebedee|Quill/);
});

test.each([
  ["message = 'Kept - for the audit', hint = 'Ask', detail = 'Row 1'", 'Kept - for the audit.'],
  ["message = 'It is on loan.', table = 'voucher'", 'It is on loan.'],
])(
  'a trigger that raises restrict_violation using %s gives its message',
  async (using, message) => {
    await sql(`
    create or replace function keep() returns trigger language plpgsql as $$
    begin raise restrict_violation using ${using}; end $$;
    create or replace trigger keep before delete on voucher for each row execute function keep()`);
    const { data } = await run(({ em }) => em.nativeDelete(Voucher, -1));
    expect(data.doWork.userErrors).toEqual([{ code: 'IN_USE', field: ['id'], message }]);
  },
);

test.each([
  [({ em }: Edit) => em.create(Voucher, { serialCode: 'A1' }), ['serialCode'], 'serial code'],
  [({ em }: Edit) => em.create(Voucher, { serialCode: 'B', holder: 'ANN' }), ['holder'], 'holder'],
  [running("insert into voucher values (-2, 'B', null, 1, 1)"), [], 'shelf and place'],
])('a unique value that is taken gives TAKEN (%#)', async (take, field, words) => {
  const { data } = await run(take);
  expect(data.doWork.userErrors).toEqual([
    { code: 'TAKEN', field: ['input', ...field], message: `Another voucher has this ${words}.` },
  ]);
  expect(attempts).toBe(2);
});

test('work that loses one race after another is tried until it wins', async () => {
  const { data } = await run(async ({ em }) => {
    const serialCode = `N${await em.count(Voucher)}`;
    if (attempts < 4) await sql(`insert into voucher (serial_code) values ('${serialCode}')`);
    em.create(Voucher, { serialCode });
  });
  expect([data.doWork.userErrors, attempts]).toEqual([[], 4]);
});
