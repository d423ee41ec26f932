import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from '@jest/globals';
import { eventually } from '../support/eventually.js';

test('with no server named, one is kept for the run and leaves nothing behind', async () => {
  const program = `
    const { createTestDatabase } = await import('./src/testing/database.ts');
    const made = [await createTestDatabase(), await createTestDatabase()];
    console.log(JSON.stringify(made));`;
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ['--import', './test/support/runner/typescript.js', '--input-type=module', '-e', program],
    { env: { ...process.env, TEST_DATABASE_URL: '' } },
  );
  const [first, second] = JSON.parse(stdout).map(({ url }: any) =>
    new URL(url).searchParams.get('host'),
  );
  expect(second).toBe(first);
  expect(first).toMatch(/charity-graph-testing-/);
  await eventually(() => expect(existsSync(dirname(first))).toBe(false));
});
