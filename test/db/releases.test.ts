import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { buildSchema, findBreakingChanges, printSchema } from 'graphql';
import { schema } from '../support/schema.js';
import { startApi, type TestApi } from '../support/api.js';
import { runCli } from '../support/cli.js';
import { createDatabase, loadRelease } from '../support/database.js';
import { observe } from '../support/every-table.js';

const RELEASES = 'test/fixtures/releases';
const versions = readdirSync(RELEASES).filter((name) => /^\d/.test(name));

test('the current version is kept: npm run keep-release', () => {
  expect(versions).toContain(JSON.parse(readFileSync('package.json', 'utf8')).version);
});

/** The kept figures that an older release lacked give the orders that the fields do. */
async function expectRanked(api: TestApi) {
  const lists = await api.query(`{
    raised: charities(first: 100, orderBy: RAISED_DESC) { nodes { figure: totalRaised } }
    boards: charities(first: 100, orderBy: BOARD_SIZE_DESC) { nodes { trustees { totalCount } } }
    events(first: 100, orderBy: RAISED_DESC) { nodes { figure: raised } }
  }`);
  for (const { nodes } of Object.values<any>(lists)) {
    const figures = nodes.map((node: any) => Number(node.figure ?? node.trustees.totalCount));
    expect(figures[0]).toBeGreaterThan(0);
    expect(figures).toEqual(figures.toSorted((a: number, b: number) => b - a));
  }
}

describe.each(versions)('release %s', (version) => {
  const kept = (name: string) => join(RELEASES, version, name);

  async function expectSameData(isUnusual: boolean, fill: (url: string) => Promise<unknown>) {
    const seen = JSON.parse(readFileSync(kept('seen.json'), 'utf8'));
    const { url, drop } = await createDatabase({ isUnusual });
    await fill(url);
    const api = await startApi({ env: { DATABASE_URL: url } });
    try {
      expect(await observe(api, seen.query)).toEqual(seen);
      await expectRanked(api);
      // MikroORM compares entities with the schema `public`.
      if (isUnusual) return;
      expect(await api.database.orm.schema.getUpdateSchemaSQL({ wrap: false })).toBe('');
    } finally {
      await api.stop();
      await drop();
    }
  }

  test('no change to the schema breaks its clients', () => {
    const released = buildSchema(readFileSync(kept('schema.graphql'), 'utf8'));
    expect(findBreakingChanges(released, buildSchema(printSchema(schema)))).toEqual([]);
  });

  describe.each([
    ['a database of its own', false],
    ['one schema of an unusual database', true],
  ])('in %s', (_place, isUnusual) => {
    test('its database opens, and gives the same answers', () =>
      expectSameData(isUnusual, (url) => loadRelease(url, version)));

    test('its backup restores, and gives the same answers', () =>
      expectSameData(isUnusual, async (url) => {
        const { status, stderr } = await runCli(['restore', kept('backup.gz')], {
          DATABASE_URL: url,
        });
        expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
      }));
  });
});
