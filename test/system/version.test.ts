import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { startCli } from '../support/cli.js';

test('--version prints the version of the package, and needs no config', async () => {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(await startCli(['--config', 'missing.js', '--version']).ended).toEqual({
    status: 0,
    stdout: `${version}\n`,
    stderr: '',
  });
});
