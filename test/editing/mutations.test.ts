import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { startApi, type TestApi } from '../support/api.js';
import { editorOf, EVENT_FACTS, problemsOf, type Editor } from '../support/editing.js';

let api: TestApi;
let edit: Editor;

beforeAll(async () => {
  api = await startApi();
  edit = editorOf(api);
});
afterAll(() => api.stop());

const named = (...names: string[]) => names.map((name) => ({ name }));
const boardOf = (charity: any): any[] => charity.trustees.edges.map(({ node }: any) => node);
const update = ({ id }: any, input: object) => edit.run('charityUpdate', { id, input });
const inParallel = (length: number, work: (n: number) => Promise<any>) =>
  Promise.all(Array.from({ length }, (_, n) => work(n)));

async function idByAcronym(acronym: string) {
  const { charity } = await api.query(`{ charity(acronym: "${acronym}") { id } }`);
  return charity?.id;
}

describe('a charity', () => {
  test('is taken as people type it', async () => {
    const charity = await edit.addCharity({
      name: '  Socie\u0301te\u0301 Fictive ',
      registration: 'sc 039042',
      acronym: ' SoFi ',
      missionStatement: ' ',
      website: 'www.example.org',
      postcode: 'cf103at',
    });
    expect(charity).toMatchObject({
      version: 1,
      name: 'Soci\u00e9t\u00e9 Fictive',
      registration: 'SC039042',
      regulator: 'OSCR',
      orgId: null,
      acronym: 'sofi',
      missionStatement: null,
      isActive: true,
      website: 'https://www.example.org',
      postcode: 'CF10 3AT',
      logoUrl: '/logo/default',
    });
    expect(await update(charity, { registration: ' Exempt x/1 ' })).toMatchObject({
      registration: 'Exempt x/1',
      regulator: null,
    });
  });

  test.each([
    ['registration', 'NIC100012', '100012'],
    ['registration', '0202918', '202918'],
    ['registration', 'sco39042', 'SC039042'],
    ['registration', 'S12212698', 'S12212698'],
    ['website', 'HTTP://example.org/a?b', 'http://example.org/a?b'],
    ['website', 'example.org:8080/x', 'https://example.org:8080/x'],
    ['website', 'ftp://example.org', undefined],
    ['website', 'data:text/html,x.y', undefined],
    ['website', 'java\nscript:a.b', undefined],
    ['website', 'info@example.org', undefined],
    ['postcode', ' w1a  1aa', 'W1A 1AA'],
    ['postcode', 'CF10', undefined],
    ['acronym', 'two words', undefined],
    ['acronym', 'caf\u00e9', undefined],
    ['name', 'half \ud83d', undefined],
  ])('with the %s %j stores %j', async (field, typed, stored) => {
    const input = { name: 'Typed', registration: '1', [field]: typed };
    const result = await edit.attempt('charityCreate', { input });
    expect(result.charity?.[field]).toBe(stored);
    expect(problemsOf(result)).toEqual(stored ? [] : [`INVALID input.${field}`]);
  });

  test('has all its problems reported together, and nothing written', async () => {
    await edit.addCharity({ acronym: 'held' });
    const count = 'select (select count(*) from charity) c, (select count(*) from trustee) t';
    const before = await edit.sql(count);
    const input = {
      name: ' ',
      registration: 'a\0b',
      acronym: 'HELD',
      missionStatement: 'x'.repeat(10_001),
      website: 'javascript:alert(1)',
      postcode: 'nowhere',
      trustees: [{ name: 'Fine' }, { role: 'r'.repeat(256) }, { id: 'tru_zzz' }],
    };
    expect(await edit.refusal('charityCreate', { input })).toEqual([
      'REQUIRED input.name',
      'INVALID input.registration',
      'TOO_LONG input.missionStatement',
      'INVALID input.website',
      'INVALID input.postcode',
      'TAKEN input.acronym',
      'REQUIRED input.trustees.1.name',
      'TOO_LONG input.trustees.1.role',
      'NOT_FOUND input.trustees.2.id',
    ]);
    expect(await edit.sql(count)).toEqual(before);
  });

  test('has the length of its name counted in characters', async () => {
    const { id, name } = await edit.addCharity({ name: '🐈'.repeat(255) });
    expect(name).toBe('🐈'.repeat(255));
    const input = { name: `${name}s` };
    expect(await edit.refusal('charityUpdate', { id, input })).toEqual(['TOO_LONG input.name']);
  });

  test('keeps an omitted field, clears a null one, and refuses null where required', async () => {
    const before = await edit.addCharity({ website: 'example.org', postcode: 'CF10 3AT' });
    const after = await update(before, { postcode: null, isActive: false });
    const { id, updatedAt } = after;
    expect(after).toEqual({ ...before, postcode: null, isActive: false, version: 2, updatedAt });
    expect(updatedAt).not.toBe(before.updatedAt);

    const input = { name: null, registration: null, isActive: null, website: null };
    expect(await edit.refusal('charityUpdate', { id, version: 1, input })).toEqual([
      'STALE_VERSION version',
      'REQUIRED input.name',
      'REQUIRED input.registration',
      'REQUIRED input.isActive',
    ]);
    expect(await edit.readCharity(id)).toEqual(after);
  });

  test('with an empty number is a group, which has no org id', async () => {
    const group = { registration: '', regulator: null, orgId: null };
    const charity = await edit.addCharity({ registration: ' ' });
    expect(charity).toMatchObject(group);
    const orgId = 'GB-CHC-300777';
    expect(await edit.refusal('charityUpdate', { id: charity.id, input: { orgId } })).toEqual([
      'INVALID input.orgId',
    ]);
    const numbered = { registration: '300777', orgId };
    expect(await update(charity, numbered)).toMatchObject({ ...numbered, regulator: 'CCEW' });
    expect(await update(charity, { registration: '' })).toMatchObject(group);
  });

  test('from a register keeps its identity, and can be saved with the values it came with', async () => {
    const charity = await edit.addCharity({ name: 'From a register' });
    await edit.sql(`update charity set postcode = 'DUBLIN 4', registration = '', regulator = 'CCEW',
      org_id = 'GB-CHC-999999', register_key = '7' where name = 'From a register'`);
    const sentBack = {
      orgId: 'GB-CHC-999999',
      postcode: 'DUBLIN 4',
      registration: '',
      name: 'Renamed',
    };
    expect(await update(charity, sentBack)).toMatchObject(sentBack);
    expect(await update(charity, { registration: 'sc1234' })).toMatchObject({
      registration: 'SC001234',
      regulator: 'CCEW',
      orgId: 'GB-CHC-999999',
    });
    const input = { regulator: 'OSCR', orgId: null, registration: '' };
    expect(await edit.refusal('charityUpdate', { id: charity.id, input })).toEqual([
      'INVALID input.regulator',
      'INVALID input.orgId',
      'REQUIRED input.registration',
    ]);
  });

  test('can have every other field changed', async () => {
    const charity = await edit.addCharity();
    const { id } = charity;
    const facts = {
      registeredOn: '1999-12-31',
      removedOn: '2020-02-29',
      latestIncome: '21474836.48',
      latestSpending: '0.00',
    };
    const otherNames = [' Aid ', '', 'Aid', 'Help'];
    expect(await update(charity, { ...facts, otherNames, orgId: 'nic100012' })).toMatchObject({
      ...facts,
      otherNames: ['Aid', 'Help'],
      orgId: 'GB-NIC-100012',
      regulator: 'CCNI',
    });

    const input = {
      name: 'x',
      registration: '1',
      orgId: 'GB-NIC-100012',
      latestIncome: -1,
      otherNames: ['x'.repeat(256)],
    };
    expect(await edit.refusal('charityCreate', { input })).toEqual([
      'TOO_LONG input.otherNames',
      'INVALID input.latestIncome',
      'TAKEN input.orgId',
    ]);
    const faulty = { orgId: 'GB-COH-1', otherNames: Array.from({ length: 101 }, (_, n) => `${n}`) };
    expect(await edit.refusal('charityUpdate', { id, input: faulty })).toEqual([
      'TOO_LARGE input.otherNames',
      'INVALID input.orgId',
    ]);

    const cleared = {
      orgId: null,
      removedOn: null,
      latestIncome: null,
      registration: '?',
      regulator: 'OSCR',
    };
    expect(await update(charity, { ...cleared, otherNames: null })).toMatchObject({
      ...cleared,
      otherNames: [],
    });
  });

  test('is found by its former acronyms until another takes them', async () => {
    const first = await edit.addCharity({ acronym: 'one' });
    for (const acronym of ['ONE', 'two', 'one', 'three', null]) await update(first, { acronym });
    for (const acronym of ['one', 'TWO', 'three'])
      expect(await idByAcronym(acronym)).toBe(first.id);

    const second = await edit.addCharity({ acronym: 'two' });
    await update(second, { acronym: 'four' });
    expect(await idByAcronym('two')).toBe(second.id);
    await edit.run('charityDelete', { id: second.id });
    expect(await idByAcronym('two')).toBeUndefined();
  });

  test('is deleted with the trustees who sit nowhere else', async () => {
    const charity = await edit.addCharity({ trustees: named('A', 'B') });
    const [alone, shared] = boardOf(charity);
    await edit.addCharity({ trustees: [{ id: shared.id }] });
    const { id } = charity;
    expect(await edit.refusal('charityDelete', { id, version: 9 })).toEqual([
      'STALE_VERSION version',
    ]);
    expect(await edit.run('charityDelete', { id, version: 1 })).toBe(id);
    expect(await Promise.all([id, alone.id, shared.id].map(edit.exists))).toEqual([
      false,
      false,
      true,
    ]);
    for (const missing of [id, shared.id, '', 'chr_\0']) {
      expect(await edit.refusal('charityDelete', { id: missing })).toEqual(['NOT_FOUND id']);
    }
  });

  test('stores any text as text', async () => {
    const pieces = [
      '?',
      '??',
      '\\?',
      '\\',
      "'",
      '"',
      '$1',
      '$&',
      ':a',
      '%',
      '{',
      '\n',
      'é',
      ' -- ',
      '[raw]: x',
      ',',
      '}',
      'NULL',
      'null',
      '1',
    ];
    const texts = fc
      .array(fc.constantFrom(...pieces), { maxLength: 8 })
      .map((parts) => parts.join('').trim() || 'NULL');
    await fc.assert(
      fc.asyncProperty(texts, texts, async (name, other) => {
        const seats = [0, 1].map(() => ({ name, role: other }));
        const made = await edit.addCharity({
          name,
          otherNames: [other],
          missionStatement: other,
          trustees: seats,
        });
        expect(made).toMatchObject({ name, otherNames: [other], missionStatement: other });
        expect(made.trustees.edges[1]).toMatchObject({ role: other, node: { name } });
        const otherNames = [...new Set([name, other])];
        expect(await update(made, { name: other, otherNames })).toMatchObject({ otherNames });
        const trustees = boardOf(made).map(({ id }) => ({ id, name: other, role: name }));
        const changed = await edit.run('charityTrusteesSet', { id: made.id, version: 2, trustees });
        expect(changed).toMatchObject({ name: other, otherNames });
        expect(changed.trustees.edges[1]).toMatchObject({ role: name, node: { name: other } });
      }),
      {
        seed: 1,
        numRuns: 25,
        examples: [
          ['NULL', 'null'],
          ['a,\nb', '?'],
          ['{a,b}', '"\\'],
        ],
      },
    );
  });
});

describe('a board', () => {
  test('is merged with a list', async () => {
    const seats = [
      { name: 'A', role: 'Chair', isChair: true, appointedOn: '2020-02-29' },
      ...named('B', 'C'),
    ];
    const { id, ...made } = await edit.addCharity({ trustees: seats });
    const [a, b, c] = boardOf(made);
    await edit.addCharity({ trustees: [{ id: c.id }] });

    const trustees = [
      { id: c.id, role: 'Treasurer' },
      { id: a.id },
      { name: 'D Ltd', kind: 'ORGANISATION', role: '' },
    ];
    const merged = await edit.run('charityTrusteesSet', { id, version: 1, trustees });
    const plain = { isChair: false, appointedOn: null };
    expect(merged.version).toBe(2);
    expect(merged.trustees.edges).toEqual([
      { role: 'Chair', isChair: true, appointedOn: '2020-02-29', node: a },
      { role: 'Treasurer', ...plain, node: c },
      {
        role: 'Trustee',
        ...plain,
        node: { id: expect.any(String), name: 'D Ltd', kind: 'ORGANISATION' },
      },
    ]);
    expect(await edit.exists(b.id)).toBe(false);

    const faulty = [{ id: a.id, name: null, role: null }, { id: a.id }, { id: b.id }, { id }];
    expect(await edit.refusal('charityTrusteesSet', { id, version: 2, trustees: faulty })).toEqual([
      'REQUIRED trustees.0.name',
      'REQUIRED trustees.0.role',
      'INVALID trustees.1.id',
      'NOT_FOUND trustees.2.id',
      'NOT_FOUND trustees.3.id',
    ]);

    expect(boardOf(await edit.run('charityTrusteesSet', { id, version: 2, trustees: [] }))).toEqual(
      [],
    );
    expect([await edit.exists(a.id), await edit.exists(c.id)]).toEqual([false, true]);
  });

  test('takes, changes and loses single seats', async () => {
    const { id: charityId } = await edit.addCharity({ trustees: named('Z') });
    const input = { name: 'A', appointedOn: '2021-01-01' };
    const [a, z] = boardOf(await edit.run('trusteeAppoint', { charityId, input }));
    const change = { id: a.id, isChair: true, appointedOn: null };
    const changed = await edit.run('trusteeAppoint', { charityId, input: change });
    expect(changed.trustees.edges[0]).toEqual({
      role: 'Trustee',
      isChair: true,
      appointedOn: null,
      node: a,
    });

    const leaving = { charityId, trusteeId: a.id };
    const left = await edit.run('trusteeRemove', leaving);
    expect([left.version, boardOf(left), await edit.exists(a.id)]).toEqual([4, [z], false]);
    expect(await edit.refusal('trusteeRemove', leaving)).toEqual(['NOT_FOUND trusteeId']);
    expect(await edit.refusal('trusteeAppoint', { charityId: 'chr_zzz', input: {} })).toEqual([
      'NOT_FOUND charityId',
      'REQUIRED input.name',
    ]);
  });

  test("changes with a trustee's name, wherever they are renamed", async () => {
    const first = await edit.addCharity({ trustees: named('Old') });
    const [{ id }] = boardOf(first);
    const second = await edit.addCharity({ trustees: [{ id, name: ' Old ' }] });
    expect((await edit.readCharity(first.id)).version).toBe(1);

    await edit.addCharity({ trustees: [{ id, name: 'Newer' }] });
    await edit.run('trusteeAppoint', { charityId: second.id, input: { id, name: 'Newest' } });
    for (const charity of [first, second]) {
      const now = await edit.readCharity(charity.id);
      expect([now.version, boardOf(now)[0].name]).toEqual([3, 'Newest']);
    }
  });

  test('has up to 500 seats', async () => {
    const trustees = Array.from({ length: 501 }, (_, n) => ({ name: `Member ${n}` }));
    const { id, trustees: full } = await edit.addCharity({ trustees: trustees.slice(1) });
    expect(full.totalCount).toBe(500);
    expect(await edit.refusal('charityTrusteesSet', { id, version: 1, trustees })).toEqual([
      'TOO_LARGE trustees',
    ]);
    expect(await edit.refusal('trusteeAppoint', { charityId: id, input: trustees[0] })).toEqual([
      'TOO_LARGE input',
    ]);
    await edit.run('trusteeAppoint', {
      charityId: id,
      input: { id: full.edges[0].node.id, role: 'Chair' },
    });
  });
});

describe('an event', () => {
  let charityIds: string[];
  let organiserId: string;
  const inputOf = (input = {}) => ({ ...EVENT_FACTS, organiserId, charityIds, ...input });
  const addEvent = (input = {}) => edit.run('eventCreate', { input: inputOf(input) });
  const sharesOf = (event: any, share: string) =>
    Object.fromEntries(event.charities.edges.map((edge: any) => [edge.node.id, edge[share]]));

  beforeAll(async () => {
    charityIds = (await inParallel(3, () => edit.addCharity())).map(({ id }) => id);
    organiserId = (await edit.addOrganiser()).id;
  });

  test('is shared to the penny, in the order of its list, as it changes', async () => {
    const [a, b, c] = charityIds as [string, string, string];
    const event = await addEvent({ charityIds: [c, a, b] });
    expect(event).toMatchObject({
      ...EVENT_FACTS,
      furl: 'fictional-fun-run-2030',
      proceeds: '0.00',
    });
    expect(sharesOf(event, 'targetShare')).toEqual({ [c]: '33.34', [a]: '33.33', [b]: '33.33' });

    const { id } = event;
    const other = await edit.addOrganiser();
    const input = { proceeds: 0.05, charityIds: [b, c], organiserId: other.id, title: 'Moved' };
    const changed = await edit.run('eventUpdate', { id, version: 1, input });
    expect(changed).toMatchObject({
      version: 2,
      title: 'Moved',
      furl: event.furl,
      organiser: { id: other.id },
    });
    expect(sharesOf(changed, 'proceedsShare')).toEqual({ [b]: '0.03', [c]: '0.02' });

    const swapped = await edit.run('eventUpdate', { id, input: { charityIds: [a] } });
    expect([swapped.version, sharesOf(swapped, 'proceedsShare')]).toEqual([3, { [a]: '0.05' }]);
    expect(await edit.refusal('eventDelete', { id, version: 2 })).toEqual([
      'STALE_VERSION version',
    ]);
    expect(await edit.run('eventDelete', { id, version: 3 })).toBe(id);
    expect(await Promise.all([id, a, other.id].map(edit.exists))).toEqual([false, true, true]);
  });

  test('has all its problems reported together', async () => {
    const { id } = await addEvent({ furl: 'Mine' });
    const input = inputOf({
      title: '',
      furl: 'MINE',
      endDate: '2030-04-30',
      targetAmount: '-1',
      proceeds: '-0.01',
      organiserId: charityIds[0],
      charityIds: [charityIds[0], charityIds[0], 'chr_zzz'],
    });
    expect(await edit.refusal('eventCreate', { input })).toEqual([
      'NOT_FOUND input.organiserId',
      'REQUIRED input.title',
      'INVALID input.targetAmount',
      'INVALID input.proceeds',
      'INVALID input.endDate',
      'TAKEN input.furl',
      'INVALID input.charityIds.1',
      'NOT_FOUND input.charityIds.2',
    ]);

    const refusal = (changes: object) => edit.refusal('eventUpdate', { id, input: changes });
    expect(await refusal({ startDate: '2030-05-03', charityIds: [] })).toEqual([
      'INVALID input.startDate',
      'REQUIRED input.charityIds',
    ]);
    for (const name of [...Object.keys(inputOf()), 'furl', 'proceeds']) {
      expect(await refusal({ [name]: null })).toEqual([`REQUIRED input.${name}`]);
    }
    await edit.run('eventUpdate', { id, input: { furl: 'MINE', startDate: '2030-05-02' } });
  });

  test('keeps its charities and its organiser from being deleted, unless it goes too', async () => {
    const [charity, { id }] = [await edit.addCharity(), await edit.addOrganiser()];
    const event = await addEvent({ organiserId: id, charityIds: [charity.id] });
    expect(await edit.refusal('charityDelete', { id: charity.id })).toEqual(['IN_USE id']);
    expect(await edit.refusal('organiserDelete', { id })).toEqual(['IN_USE id']);

    expect(await edit.run('organiserUpdate', { id, version: 1, input: { name: ' New ' } })).toEqual(
      { id, version: 2, name: 'New' },
    );
    expect(await edit.refusal('organiserUpdate', { id, version: 1, input: { name: '' } })).toEqual([
      'STALE_VERSION version',
      'REQUIRED input.name',
    ]);
    expect(await edit.run('organiserDelete', { id, version: 2, deleteEvents: true })).toBe(id);
    expect(await Promise.all([id, event.id, charity.id].map(edit.exists))).toEqual([
      false,
      false,
      true,
    ]);
  });

  test('gets a furl of its own when many of one title arrive together', async () => {
    const events = await inParallel(15, () => addEvent({ title: 'Bake & Take' }));
    const expected = events.map((_, n) => `bake-and-take-2030${n ? `-${n + 1}` : ''}`);
    expect(events.map(({ furl }) => furl).sort()).toEqual(expected.sort());
  });
});

describe('several writes', () => {
  test('in one request each see the last, and a failed one leaves the next alone', async () => {
    const { id } = await edit.addCharity({ trustees: named('A') });
    const appoint = (name: string) =>
      `trusteeAppoint(charityId: "${id}", input: { name: "${name}" }) {
        charity { trustees @load(via: DATALOADER) { totalCount } } userErrors { code }
      }`;
    const withCount = (totalCount: number) => ({
      charity: { trustees: { totalCount } },
      userErrors: [],
    });
    expect(
      await api.mutate(`mutation { a: ${appoint('')} b: ${appoint('B')} c: ${appoint('C')} }`),
    ).toEqual({
      a: { charity: null, userErrors: [{ code: 'REQUIRED' }] },
      b: withCount(2),
      c: withCount(3),
    });
  });

  test('of a board with one version have one winner', async () => {
    const { id } = await edit.addCharity();
    const results = await inParallel(6, (n) =>
      edit.attempt('charityTrusteesSet', { id, version: 1, trustees: named(`Writer ${n}`) }),
    );
    expect(results.flatMap(problemsOf)).toEqual(Array(5).fill('STALE_VERSION version'));
    expect(await edit.readCharity(id)).toEqual(results.find(({ charity }) => charity).charity);
  });

  test('of one acronym have one winner', async () => {
    const results = await inParallel(10, (n) => {
      const input = { name: 'Racer', registration: '1', acronym: ['race', 'RACE', 'Race'][n % 3] };
      return edit.attempt('charityCreate', { input });
    });
    const message = 'Another charity has the acronym "race". Choose a different one.';
    expect(results.flatMap(({ userErrors }) => userErrors)).toEqual(
      Array(9).fill({ code: 'TAKEN', field: ['input', 'acronym'], message }),
    );
    expect(await idByAcronym('race')).toBe(results.find(({ charity }) => charity).charity.id);
  });

  test("that take a trustee's last seats together delete the trustee", async () => {
    const first = await edit.addCharity({ trustees: named('Busy') });
    const [{ id: trusteeId }] = boardOf(first);
    const others = await inParallel(7, () => edit.addCharity({ trustees: [{ id: trusteeId }] }));
    await Promise.all(
      [first, ...others].map(({ id }) => edit.run('trusteeRemove', { charityId: id, trusteeId })),
    );
    expect(await edit.exists(trusteeId)).toBe(false);
  });
});
