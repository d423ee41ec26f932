import { readFile } from 'node:fs/promises';
import { text } from 'node:stream/consumers';
import { expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { builtInFeatures } from '../../src/features/index.js';
import { exportCsv } from '../../src/transfer/export/export-csv.js';
import { listingsOf } from '../../src/transfer/transferable.js';
import { runCli } from '../support/cli.js';
import { EVENT_FACTS } from '../support/editing.js';
import {
  asTxt,
  ccewArea,
  ccewCharity,
  ccewClass,
  ccewName,
  ccewSeat,
} from '../support/extracts.js';
import { useDirectory, valuesOf } from '../support/importing.js';

const directory = useDirectory();
const { load, charities, events } = directory;

const AWKWARD = [
  '=1+1',
  '+44',
  '-x',
  '@home',
  "'=quoted",
  "'plain",
  'N/A',
  '#REF!',
  'Total',
  'a;=b',
  '"Q", é\r\nx',
  'two  spaces',
];

async function fill() {
  const { editor } = directory;
  await load([
    asTxt([
      ccewCharity(1, { latest_income: -5 }),
      ccewCharity(2, { registered_charity_number: 300001, linked_charity_number: 1 }),
    ]),
    asTxt([
      ccewSeat(1, 7),
      ccewSeat(2, 7),
      ccewSeat(1, 8, { trustee_name: 'Trustee 7', trustee_is_chair: true }),
    ]),
    asTxt([ccewClass(1, 102), ccewClass(1, 109), ccewClass(2, 201)]),
    asTxt([
      ccewArea(1, '=Congo (Republic); the', 'Country'),
      ccewArea(1, 'Kent'),
      ccewArea(2, 'Kent', 'Region'),
    ]),
    asTxt([ccewName(1, '=ONE; TWO'), ccewName(1, 'CHARITY 1')]),
  ]);
  const [parent, linked] = await charities();
  const namesakes = [await editor.addOrganiser(), await editor.addOrganiser()];
  for (const [at, words] of AWKWARD.entries()) {
    const { id } = await editor.addCharity({
      name: words,
      registration: ['300001', '88888888', 'not known', ''][at % 4],
      acronym: ['-a', 'none'][at],
      missionStatement: words,
      trustees: [{ name: words, role: words }],
    });
    const facts = { ...EVENT_FACTS, title: words, description: words, proceeds: '1.00' };
    await editor.run('eventCreate', {
      input: {
        ...facts,
        organiserId: namesakes[at % 2].id,
        charityIds: [id, linked.id, parent.id],
      },
    });
  }
}

function exportAll() {
  return Promise.all(
    Object.values(listingsOf(builtInFeatures)).map((listing) =>
      text(exportCsv(directory.api.database.pool, listing)),
    ),
  );
}

async function state() {
  const counts = await directory.api.query('{ trustees { totalCount } organisers { totalCount } }');
  return valuesOf([await charities(), await events(), counts]);
}

test('an export imports back to the same values, here and in an empty database', async () => {
  await fill();
  const [before, files] = [await state(), await exportAll()];
  for (const report of await load(files)) {
    expect(report).toMatchObject({ unchanged: report.read, problems: [] });
  }
  await directory.empty();
  for (const report of await load(files.toReversed())) {
    expect(report).toMatchObject({ created: report.read, problems: [] });
  }
  expect(await state()).toEqual(before);
  for (const report of await load(files)) expect(report.unchanged).toBe(report.read);
});

test('no text becomes a formula', async () => {
  await fill();
  const cells = (await exportAll()).flatMap((csv) => parse(csv).flat());
  expect(cells).toContain("'=1+1");
  expect(cells.filter((cell) => /^[=+\-@\t\r]/.test(cell))).toEqual(['-5.00']);
});

test('the command writes what Excel expects, to standard output or a file', async () => {
  await directory.editor.addCharity({ name: 'Société' });
  const { env } = directory.api;
  const out = await directory.save('an earlier export');
  const [printed, saved, failed, misused] = await Promise.all([
    runCli(['export', 'charities'], env),
    runCli(['export', 'charities', '--out', out], env),
    runCli(['export', 'events', '--out', `${out}-missing/events.csv`], env),
    runCli(['export', 'logos'], env),
  ]);
  expect(printed.stdout).toMatch(/^\ufeffName,Charity number,.*\r\nSociété,1,.*\r\n$/);
  expect([printed.status, saved.status, failed.status, misused.status]).toEqual([0, 0, 1, 2]);
  expect(await readFile(out, 'utf8')).toBe(printed.stdout);
  expect(failed.stderr).toMatch(/^Cannot write .*no such file or directory\.\n$/);
});
