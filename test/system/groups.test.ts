import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { callCli } from '../support/cli.js';
import { createDatabase, query } from '../support/database.js';
import { scratchFolder } from '../support/embedded.js';
import { useDirectory } from '../support/importing.js';

const directory = useDirectory();

test('a group that the command adds comes back from a backup with its empty number', async () => {
  const { env } = directory.api;
  const list = await directory.save('Charity name\nZebra Knitters');
  const archive = join(scratchFolder(), 'backup');
  const { url, drop } = await createDatabase();
  try {
    const runs = [
      await callCli(['import', list], env),
      await callCli(['import', '--add-unregistered', list], env),
      await callCli(['backup', archive], env),
      await callCli(['restore', archive], { DATABASE_URL: url }),
    ];
    expect(runs.map(({ status }) => status)).toEqual([1, 0, 0, 0]);
    expect(await query(url, 'select name, registration, org_id from charity')).toEqual([
      { name: 'Zebra Knitters', registration: '', org_id: null },
    ]);
  } finally {
    await drop();
  }
});
