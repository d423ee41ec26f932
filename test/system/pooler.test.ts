import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test } from '@jest/globals';
import { builtInFeatures } from '../../src/features/index.js';
import { exportCsv } from '../../src/transfer/export/export-csv.js';
import { listingsOf } from '../../src/transfer/transferable.js';
import { startApi } from '../support/api.js';
import { runCli } from '../support/cli.js';
import { query } from '../support/database.js';
import { scratchFolder, startServer } from '../support/embedded.js';
import { fillEveryTable } from '../support/every-table.js';
import { hasPgBouncer, startPgBouncer } from '../support/pooler.js';

(hasPgBouncer ? test : test.skip)(
  'with pgbouncer=true, it migrates, reads, writes, imports, exports and backs up through a transaction pooler',
  async () => {
    const server = await startServer();
    await query(
      server.url,
      `create schema "Pooled";
       alter database postgres set datestyle = 'SQL, DMY';
       alter database postgres set default_transaction_isolation = 'repeatable read';
       alter database postgres set default_transaction_read_only = on`,
    );
    const pooler = await startPgBouncer(server.url, 3);
    const url = pooler.urlOf(server.url);
    const api = await startApi({
      sample: true,
      env: { DATABASE_URL: `${url}&options=-c%20search_path%3D%22Pooled%22` },
    });
    try {
      const answers = await Promise.all(
        Array.from({ length: 40 }, async (_, turn) => {
          await api.mutate(
            'mutation ($name: String!) { organiserCreate(input: { name: $name }) { organiser { id } } }',
            { name: `Pooled ${turn}` },
          );
          return api.query('{ charity(acronym: "cruk") { events { nodes { furl } } } }');
        }),
      );
      expect(answers).toEqual(
        Array(40).fill({ charity: { events: { nodes: [{ furl: 'race-for-life-2022' }] } } }),
      );
      expect(
        await query(server.url, `select from "Pooled".organiser where name ^@ 'Pooled'`),
      ).toHaveLength(40);
      expect(await query(url, 'select current_schema() as name')).toEqual([{ name: 'public' }]);
      await fillEveryTable(api, scratchFolder());
      expect(await query(server.url, "select from pg_class where relpersistence = 't'")).toEqual(
        [],
      );
      expect(await text(exportCsv(api.database.pool, listingsOf(builtInFeatures).events))).toMatch(
        /,2022-\d\d-\d\d,/,
      );
      const backup = await runCli(['backup', join(scratchFolder(), 'backup')], api.env);
      expect(backup).toMatchObject({ status: 0 });
    } finally {
      await api.stop();
      await pooler.stop();
      await server.release();
    }
  },
);
