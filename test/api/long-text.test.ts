import { expect, test } from '@jest/globals';
import { startApi } from '../support/api.js';
import { createDatabase, loadRelease, query } from '../support/database.js';
import { seeded } from '../support/seeded.js';

const { below } = seeded(12);

/** Ideographs of four bytes, at random so that PostgreSQL cannot compress them. */
const widest = () =>
  String.fromCodePoint(...Array.from({ length: 255 }, () => 0x20000 + below(0xa000)));

test('the widest names that 0.1.0 could store open whole, and can still be saved', async () => {
  const { url, drop } = await createDatabase({ isUnusual: true });
  await loadRelease(url, '0.1.0');
  const [name, other] = [widest(), widest()];
  await query(
    url,
    `update charity set name = '${name}', registration = '${other}' where id = 1;
     update trustee set name = '${name}' where id = (select min(trustee_id) from trusteeship where charity_id = 1);
     update trusteeship set role = '${other}', appointed_on = '2020-01-01' where charity_id = 1`,
  );
  const api = await startApi({ env: { DATABASE_URL: url } });
  const last = `{ charities(last: 1) { nodes { name registration trustees(last: 1) { edges { role node { name } } } } } }`;
  const named = (name: string) => [
    { name, registration: other, trustees: { edges: [{ role: other, node: { name } }] } },
  ];
  try {
    expect((await api.query(last)).charities.nodes).toEqual(named(name));
    // With the "é", 202 and their whole key are a byte short of where the key is cut.
    for (const length of [201, 202, 203, 255]) {
      const next = [...widest()].slice(0, length).join('') + (length === 202 ? 'é' : '');
      for (const table of ['charity', 'trustee']) {
        await query(url, `update ${table} set name = '${next}' where octet_length(name) > 600`);
      }
      expect((await api.query(last)).charities.nodes).toEqual(named(next));
    }
  } finally {
    await api.stop();
    await drop();
  }
});

test('a long response keeps every character, of any width, wherever it falls', async () => {
  const api = await startApi();
  const letters = ['a', 'b', ' ', '"', '\\', '\n', 'é', '’', '\ufeff', '基', '😀'];
  const missions = Array.from({ length: 100 }, () => {
    const kinds = 1 + below(letters.length);
    return Array.from(
      { length: 1 + below([200, 10_000][below(2)]!) },
      () => letters[below(kinds)],
    ).join('');
  });
  const longKey = 'k'.repeat(70_000);
  try {
    await api.database.pool.query(
      `insert into charity (name, registration, mission_statement)
       select (100 + n)::text, n, mission from unnest($1::text[]) with ordinality given (mission, n)`,
      [missions],
    );
    const data = await api.query(`{
      charities(first: 100) { nodes { missionStatement again: missionStatement } }
      one: charities(first: 1) { nodes { ${longKey}: name } } }`);
    expect(data).toEqual({
      charities: { nodes: missions.map((text) => ({ missionStatement: text, again: text })) },
      one: { nodes: [{ [longKey]: '101' }] },
    });
    const metrics = await (await fetch(`${api.origin}/metrics`)).text();
    expect(metrics).toMatch(/^responses_written_total 1$/m);
  } finally {
    await api.stop();
  }
});
