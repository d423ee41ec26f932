import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { runCli } from '../support/cli.js';
import { createMigratedDatabase } from '../support/database.js';
import { scratchFolder } from '../support/embedded.js';
import { ccniFile, startRegisterSite } from '../support/register-site.js';

let site: Awaited<ReturnType<typeof startRegisterSite>>;
let database: Awaited<ReturnType<typeof createMigratedDatabase>>;

beforeAll(async () => {
  site = await startRegisterSite();
  database = await createMigratedDatabase();
});
afterAll(async () => {
  site.stop();
  await database.drop();
});

const run = (...args: string[]) =>
  runCli([...args, '--config', 'test/fixtures/namesakes.config.ts'], {
    ...site.env,
    DATABASE_URL: database.url,
  });

test.each(['fetch', 'match', 'token rotate'])("a host's feature keeps %s", async (command) => {
  const expected = { status: 0, stdout: `The host's ${command}\n` };
  expect(await run(...command.split(' '))).toMatchObject(expected);
});

test("a host's format keeps --known-only, which then means nothing to the registers", async () => {
  const [own, register] = [join(scratchFolder(), 'own'), join(scratchFolder(), 'register')];
  writeFileSync(own, 'host,file\n');
  writeFileSync(register, ccniFile([1]));
  const { stdout } = await run('import', own, register, '--known-only');
  expect(stdout).toContain('The host was given true');
  expect(stdout).toContain('1 read, 1 created');
});
