import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { isDatabaseUnavailable, isStatementTimeout } from '../../src/db/errors.js';
import { runCli } from '../support/cli.js';
import { open, query } from '../support/database.js';
import { scratchFolder, startServer } from '../support/embedded.js';
import { eventually } from '../support/eventually.js';
import { startRelay } from '../support/relay.js';

const PASSWORD = 'p@ss/w0rd?';
let server;
let made = 0;

beforeAll(async () => {
  server = await startServer();
  const rules = 'local all postgres trust\nlocal all all scram-sha-256\n';
  writeFileSync(join(server.folder, 'pg_hba.conf'), rules);
  await query(server.url, `create role keeper login password '${PASSWORD}'`);
  await query(server.url, 'select pg_reload_conf()');
});
afterAll(() => server.release());

function urlOf(name: string, password = PASSWORD) {
  return server.url
    .replace('postgres@', `keeper:${encodeURIComponent(password)}@`)
    .replace('/postgres?', `/${name}?`);
}

/** Every test here connects as an owner who is no superuser. */
async function newDatabase(options = 'owner keeper') {
  const name = `database_${++made}`;
  await query(server.url, `create database ${name} ${options}`);
  return urlOf(name);
}

const failure = (work: Promise<unknown>) => work.then(() => 'no error').catch((error) => error);

describe('refusals', () => {
  async function refusal(url: string) {
    const error = await failure(open({ DATABASE_URL: url }));
    expect(error.name).toBe('OperatorError');
    expect(error.message).not.toMatch(/w0rd/);
    await eventually(async () =>
      expect(
        await query(server.url, "select from pg_stat_activity where usename = 'keeper'"),
      ).toEqual([]),
    );
    return error.message;
  }

  test('an unreachable server', async () => {
    const relay = await startRelay(urlOf('absent'));
    await relay.close();
    const { status, stderr } = await runCli(['migrate'], { DATABASE_URL: relay.url });
    expect(stderr).toMatch(
      /^Cannot connect to PostgreSQL at 127\.0\.0\.1:\d+\/absent: connect ECONNREFUSED \S+ Check that it runs, and that DATABASE_URL names it\.\n$/,
    );
    expect(status).toBe(1);
  });

  test('a wrong or missing password', async () => {
    for (const password of ['wr0ng-w0rd', '']) {
      expect(await refusal(urlOf('postgres', password))).toMatch(/Check the user and the password/);
    }
  });

  test('a URL that cannot be read', async () => {
    expect(await refusal('postgres://keeper:pass/w0rd@127.0.0.1/x')).toMatch(/write them as %2F/);
  });

  test('channel binding that a server without a password cannot give', async () => {
    expect(await refusal(`${server.url}&sslmode=disable&channel_binding=require`)).toMatch(
      /did not log in with channel binding.*needs TLS and a SCRAM password/,
    );
  });

  test('a missing database', async () => {
    expect(await refusal(urlOf('absent'))).toMatch(/"absent" does not exist\. Create that/);
  });

  test('a database that is not UTF8', async () => {
    const url = await newDatabase("encoding 'LATIN1' locale_provider libc template template0");
    expect(await refusal(url)).toMatch(/encoded in LATIN1, and UTF8 is needed/);
  });

  test("somebody else's database", async () => {
    expect(await refusal(await newDatabase(''))).toMatch(
      /^Cannot bring the tables up to date: permission denied for schema public\./,
    );
  });

  test('a database from a newer release', async () => {
    const url = await newDatabase();
    await (await open({ DATABASE_URL: url })).close();
    await query(url, "insert into charity_graph_migration (name) values ('Migration2999_later')");
    expect(await refusal(url)).toMatch(/from a newer release.*Migration2999_later/);
  });
});

test('two starts on an empty database run each migration once', async () => {
  const env = { DATABASE_URL: await newDatabase(), DATABASE_POOL_SIZE: '2' };
  const databases = await Promise.all([open(env), open(env)]);
  await Promise.all(databases.map((database) => database.close()));
  expect(databases.flatMap(({ appliedMigrations }) => appliedMigrations)).toEqual(
    readdirSync('migrations').flatMap((file) => /^Migration\w+/.exec(file)?.[0] ?? []),
  );
});

test('sslmode holds for the ORM, the pool and reads alike', async () => {
  const [key, cert] = ['key', 'cert'].map((name) => join(scratchFolder(), name));
  const request =
    'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -addext subjectAltName=DNS:localhost,IP:127.0.0.1'.split(
      ' ',
    );
  execFileSync('openssl', [...request, '-keyout', key, '-out', cert], { stdio: 'ignore' });
  const certificate = { key: readFileSync(key), cert: readFileSync(cert) };
  const relay = await startRelay(await newDatabase(), certificate);
  const openWith = (parameters) => open({ DATABASE_URL: `${relay.url}?${parameters}` });

  for (const parameters of ['sslmode=require', `sslmode=verify-ca&sslrootcert=${cert}`]) {
    const database = await openWith(parameters);
    expect(await database.orm.em.execute('select 1 as n')).toEqual([{ n: 1 }]);
    expect((await database.pool.query('select 1 as n')).rows).toEqual([{ n: 1 }]);
    expect(await database.read({ text: 'select 1' }, [])).toBe(1);
    await database.close();
  }
  await expect(openWith('sslmode=verify-full')).rejects.toThrow(/self.signed.*Check sslmode/);
  await expect(openWith('sslmode=require&sslrootcert=system')).rejects.toThrow(/self.signed/);
  process.env.SSL_CERT_FILE = cert;
  const trusted = await failure(openWith('sslrootcert=system').then(({ close }) => close()));
  delete process.env.SSL_CERT_FILE;
  expect(trusted).toBe('no error');
  await expect(openWith('sslmode=verify-full&sslrootcert=absent.pem')).rejects.toThrow(
    /sslrootcert names the file absent\.pem, which does not exist\.$/,
  );
  // The relay ends TLS before the server, as someone in the middle would.
  await expect(openWith('channel_binding=require')).rejects.toThrow(/with channel binding/);
  await expect(openWith('sslmode=disable')).rejects.toThrow(/Cannot connect/);
  await relay.close();
});

test('the statement timeout ends reads and ORM statements, and leaves bulk work alone', async () => {
  const database = await open({ DATABASE_URL: await newDatabase(), STATEMENT_TIMEOUT_MS: '500' });
  const text = 'select pg_sleep(60)';
  const errors = await Promise.all([
    failure(database.read({ text }, [])),
    failure(database.orm.em.fork().transactional((em) => em.execute(text))),
  ]);
  const { rows } = await database.pool.query('show statement_timeout');
  await database.close();

  expect(errors.map(isStatementTimeout)).toEqual([true, true]);
  expect(errors.map(isDatabaseUnavailable)).toEqual([false, false]);
  expect(rows).toEqual([{ statement_timeout: '0' }]);
});

test('reads are prepared, within a bound, on connections tuned for them', async () => {
  const url = `${await newDatabase()}&options=-c%20work_mem%3D7MB`;
  const database = await open({ DATABASE_URL: url });
  const text = 'select count(*)::int from pg_prepared_statements';
  const counts: unknown[] = [];
  for (let shape = 0; shape < 101; shape++) {
    counts.push(await database.read({ text, name: `shape${shape}` }, []));
  }
  const settings = await database.read(
    { text: 'select json_agg(current_setting(name)) from unnest($1::text[]) name' },
    [['jit', 'random_page_cost', 'plan_cache_mode', 'work_mem']],
  );
  await database.close();

  expect(counts.slice(-3)).toEqual([99, 100, 1]);
  expect(settings).toEqual(['off', '1.1', 'auto', '7MB']);
});

test('lost connections, busy or idle, give known errors, and are replaced', async () => {
  const relay = await startRelay(await newDatabase());
  const database = await open({ DATABASE_URL: relay.url });
  const everyWay = (text: string) => [
    database.read({ text }, []),
    database.pool.query(text),
    database.orm.em.fork().execute(text),
    database.orm.em.fork().transactional((em) => em.execute(text)),
  ];
  const checkedOut = await database.pool.connect();
  const uncommitted = database.orm.em.fork();
  await uncommitted.begin();
  const busy = everyWay('select pg_sleep(60)').map(failure);
  await eventually(async () =>
    expect(
      await query(server.url, "select from pg_stat_activity where wait_event = 'PgSleep'"),
    ).toHaveLength(4),
  );
  await Promise.all(everyWay('select 1'));

  relay.cut();
  const errors = await Promise.all(busy);
  errors.push(await failure(checkedOut.query('select 1')), await failure(uncommitted.commit()));
  checkedOut.release();
  errors.push(...(await Promise.all(everyWay('select 1').map(failure))));
  expect(errors.filter((error) => !isDatabaseUnavailable(error))).toEqual([]);

  relay.mend();
  await eventually(() => Promise.all(everyWay('select 1')));
  await database.close();
  await relay.close();
});

test('nothing waits for ever, on a silent server or on a full pool', async () => {
  const relay = await startRelay(await newDatabase());
  const env = { DATABASE_URL: relay.url, DATABASE_POOL_SIZE: '2', STATEMENT_TIMEOUT_MS: '1000' };
  const database = await open(env);
  await database.read({ text: 'select 1' }, []);
  const holders = [database.orm.em.fork(), database.orm.em.fork()];
  await Promise.all(holders.map((em) => em.begin()));

  relay.silence();
  const errors = await Promise.all([
    ...[1, 2, 3, 4].map(() => failure(database.read({ text: 'select 1' }, []))),
    failure(database.orm.em.fork().transactional((em) => em.execute('select 1'))),
    failure(holders[0].execute('select 1')),
  ]);
  await relay.close();
  await Promise.all(holders.map((em) => em.rollback()));
  await database.close();

  expect(errors.filter((error) => !isDatabaseUnavailable(error))).toEqual([]);
});
