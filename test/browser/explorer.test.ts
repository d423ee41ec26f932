import { expect, test } from '@jest/globals';
import { createToken } from '../../src/features/access/named-tokens.js';
import { EXAMPLES } from '../../src/web/explorer/examples.js';
import { explorerUrl } from '../../src/web/common/explorer-url.js';
import { whole } from '../../src/web/common/format.js';
import { expectAccessible, heading, openSignedIn, useBrowser } from './browser.js';

const site = useBrowser();
const button = (name: string | RegExp) => site.page.getByRole('button', { name });
const totals = (text: string) => site.page.locator('.plan [role=status]', { hasText: text });
const costs = (name: string) =>
  site.page
    .getByRole('row', { name: new RegExp(`^${name}`) })
    .getByRole('cell')
    .allInnerTexts();
const editorText = (selector = '.graphiql-query-editor'): Promise<string> =>
  site.page.locator(`${selector} .CodeMirror`).evaluate((box: any) => box.CodeMirror.getValue());
const openOn = (query: string, variables = '') => site.page.goto(explorerUrl({ query, variables }));

async function drawnSteps() {
  const texts = await site.page.locator('.step').allTextContents();
  return texts.map((text) => text.replace(/[\d.]+ ms$/, 'timed'));
}

test('a browser at /graphql finds an example, its plan, its hints and its SQL', async () => {
  const { page, api } = site;
  await page.goto('/graphql');
  await totals('2 statements').waitFor();
  expect(await drawnSteps()).toEqual([
    'charities root Charity SQL 1 · 1 row · timed',
    'logo populated Logo 0 rows · in SQL 1',
    'trustees populated Trustee 4 rows · in SQL 1',
    'charities populated Charity 7 rows · in SQL 1',
    'trustees batched Trustee SQL 2 · 13 rows · timed',
    'events populated FundraisingEvent 1 row · in SQL 1',
    'organiser populated FundraisingOrganiser 1 row · in SQL 1',
  ]);
  expect(JSON.parse(await editorText('.graphiql-response')).data.charities.nodes[0].name).toBe(
    'Cancer Research UK',
  );

  await button('trustees batched').press('Enter');
  await heading(page, 'SQL 2').waitFor();
  expect(await page.locator('.hints code').allInnerTexts()).toEqual([
    'Trusteeship',
    'trustee.name',
    'trustee',
  ]);
  const { plan } = await api.explain(await editorText());
  const shown = await page.getByRole('group', { name: 'SQL' }).innerText();
  expect(shown.replace(/\s/g, '')).toBe(plan.steps[4].sql.replace(/\s/g, ''));
  await expectAccessible(page);
});

test('draws what a step works out, and shows that a total loads no donation', async () => {
  const { page } = site;
  await page.goto('/explorer');
  await totals('2 statements').waitFor();
  await button('Who raised most').click();
  await button(/^donations \w+ Donation .*0 rows.* Σ/).click();
  expect(await page.locator('.hints').last().locator('code').allInnerTexts()).toEqual([
    'byMonth',
    'count',
    'totalAmount',
  ]);
  const { nodes } = JSON.parse(await editorText('.graphiql-response')).data.charities;
  const { donations } = nodes.find(({ name }: any) => name === 'Cancer Research UK');
  expect(donations.totalCount).toBe(40);
  await expectAccessible(page);
});

test('draws the statements of a resolver, which cannot be steered', async () => {
  const { page, api } = site;
  const token = await createToken(api.database, 'editor', { charities: ['oxfam'], organisers: [] });
  await page.setExtraHTTPHeaders({ authorization: `Bearer ${token}` });
  await openOn('{ viewer { charities { name } } }');
  await button(/^charities resolver Charity SQL 1 · 1 row/).click();
  await page.getByText('Run by the field’s own resolver.').waitFor();
  expect(await page.getByRole('group', { name: 'SQL' }).innerText()).toContain('"charity"');
  expect(await button(/this edge/).count()).toBe(0);
  await expectAccessible(page);
});

test('compares the three ways, whatever @load the query had', async () => {
  const { page, api } = site;
  const selection = (directive: string) => `{ charities(first: 10) { nodes {
    trustees ${directive} { nodes { charities { nodes { trustees(first: 5) { nodes { name } } } } } }
  } } }`;
  const planned = (await api.explain(selection(''))).plan.statements;
  await openOn(
    `query ($via: LoadVia!) ${selection('@load(via: $via)')}`,
    '{ "via": "DATALOADER" }',
  );
  await button('Compare three ways').click();
  await page.getByText('All three returned the same data.').waitFor();
  expect(await costs('Statements')).toEqual([String(planned), '1', '4']);
  expect(await costs('Database')).toEqual(Array(3).fill(expect.stringMatching(/^[\d.]+ ms$/)));

  await button('All DataLoader').click();
  await totals('4 statements').waitFor();
  expect((await drawnSteps()).filter((step) => step.includes('batched'))).toHaveLength(3);
  await expectAccessible(page);
});

test('steers one edge, through an alias and a fragment, and keeps comments', async () => {
  const text = (directive: string) => `# Mine
{ charities { edges { node { ...Board } } } }
fragment Board on Charity { board: trustees ${directive}{ nodes { name } } }`;
  await openOn(text(''));
  await button('board populated').click();
  await button('Batch this edge').click();
  await totals('2 statements').waitFor();
  expect(await editorText()).toBe(text('@load(via: DATALOADER) '));
  await button('Populate this edge').click();
  await totals('1 statement').waitFor();
  expect(await editorText()).toBe(text('@load(via: POPULATE) '));

  // An example opens beside the user's own text, and not over it.
  await button('Charities alone').click();
  await totals('10 rows').waitFor();
  await site.page.locator('.graphiql-tab-button').nth(-2).click();
  await site.page.getByText('# Mine').waitFor();
  expect(await drawnSteps()).toEqual([]);
});

test('draws what a where crosses apart from what is loaded, with its indexes and prices', async () => {
  const { page, api } = site;
  const query = `{ charities(where: {
    missionStatement: { contains: "a" }
    trustees: { some: { name: { contains: "e" }, charities: { count: { gte: 2 } } } }
  }, first: 2) { nodes { trustees { nodes { name } } } } }`;
  const { tests } = (await api.explain(query)).plan.steps[0].where;
  const price = (end: string) => tests.find(({ path }: any) => path.endsWith(end)).work;
  await openOn(query);
  await button('trustees crossed').click();
  expect(await drawnSteps()).toHaveLength(2);
  expect((await page.locator('.tests').allTextContents()).toSorted()).toEqual([
    `charities crossed Charity 1/1 indexed · ${whole(price('count'))} units`,
    `trustees crossed Trustee 1/2 indexed · ${whole(price('some') + price('name.contains'))} units`,
    `where tested Charity 0/1 indexed · ${whole(price('Statement.contains'))} units`,
  ]);
  const rows = page.getByRole('table', { name: 'Its where costs' }).locator('tbody tr');
  expect(await rows.allInnerTexts()).toEqual(
    tests.map(
      ({ path, hasIndex, work }: any) => `${path}\t${hasIndex ? 'yes' : 'no'}\t${whole(work)}`,
    ),
  );
  await expectAccessible(page);
});

test('defers one edge, draws it, and says when each part arrived', async () => {
  const { page, api } = site;
  const text = (board: string) => `# Mine\n{ charities(first: 3) { nodes { name ${board} } } }`;
  const board = 'trustees { nodes { name } }';
  await openOn(text(board));
  await button('trustees populated').click();
  await button('Defer this edge').click();
  await button(/^charities deferred Charity SQL 2/).waitFor();
  expect(await editorText()).toBe(text(`... @defer { ${board} }`));
  expect(await page.locator('.arrivals tr').allInnerTexts()).toEqual([
    expect.stringMatching(/^First part\s+[\d.]+ ms$/),
    expect.stringMatching(/^trustees\s+[\d.]+ ms$/),
  ]);
  expect(JSON.parse(await editorText('.graphiql-response')).data).toEqual(
    await api.query(text(board)),
  );
  expect(await button('Defer this edge').count()).toBe(0);
  await expectAccessible(page);
});

test('picks a field, and shares a link that runs the same operation', async () => {
  const { page } = site;
  await openOn(
    'query ($first: Int) { organisers(first: $first) { nodes { name } } }',
    '{"first": 2}',
  );
  await totals('2 rows').waitFor();
  await button('Show Field Picker').click();
  await page.locator('.graphiql-explorer-organisers [data-field-name=totalCount]').click();
  await page.locator('.graphiql-query-editor').getByText('totalCount').waitFor();
  await button('Share').first().click();
  const link = await page.getByLabel('Link to this operation').inputValue();

  await page.goto('/');
  await page.evaluate('localStorage.clear()');
  await page.goto(link);
  await totals('1 statement').waitFor();
  const { organisers } = JSON.parse(await editorText('.graphiql-response')).data;
  expect([organisers.totalCount, organisers.nodes.length]).toEqual([3, 2]);
});

test('clips nothing at 1280 pixels with the docs open', async () => {
  const { page } = site;
  await page.setViewportSize({ width: 1280, height: 800 });
  await page.goto('/explorer');
  await totals('2 statements').waitFor();
  await button('Show Documentation Explorer').click();
  await page.getByRole('link', { name: 'Query', exact: true }).first().click();
  await page.getByRole('link', { name: 'charities', exact: true }).waitFor();
  const panes =
    '.graphiql-plugin, .graphiql-doc-explorer-title, .drawing, .plan, .examples, .CodeMirror-sizer';
  const clipped = await page.locator(panes).evaluateAll((all) =>
    all
      .map((pane) => (pane.matches('.CodeMirror-sizer') ? pane.parentElement! : pane))
      .filter((pane) => pane.scrollWidth > pane.clientWidth)
      .map((pane) => pane.className),
  );
  expect(clipped).toEqual([]);
});

test('completes from the schema, and has its docs, a history and a way out by keyboard', async () => {
  const { page } = site;
  await page.goto('/explorer');
  await totals('2 statements').waitFor();
  await button('Show Documentation Explorer').click();
  await page.getByRole('link', { name: 'Mutation', exact: true }).waitFor();
  await button('Show History').click();
  await page.locator('.graphiql-history').getByText('WholeGraph').waitFor();
  await button('Open settings dialog').click();
  await page.getByText('Persist headers').waitFor();
  await page.keyboard.press('Escape');

  await button('New tab').click();
  await page.locator('.graphiql-query-editor .CodeMirror').click();
  await page.keyboard.type('{ organisers { totalC');
  await page.locator('.CodeMirror-hint', { hasText: 'totalCount' }).click();
  // The editor takes the focus back from a clicked hint a moment later.
  await page.locator('.graphiql-query-editor textarea:focus').waitFor({ state: 'attached' });
  await page.keyboard.press('Control+Enter');
  await totals('1 statement · 0 rows').waitFor();
  expect(JSON.parse(await editorText('.graphiql-response')).data).toEqual({
    organisers: { totalCount: 3 },
  });
  await page.keyboard.press('Tab');
  await page.keyboard.press('Tab');
  await page.locator('.graphiql-execute-button:focus').waitFor();
});

test('a query that is run the moment it is typed does not take the name of the last one', async () => {
  const { page } = site;
  await page.goto('/explorer');
  await totals('2 statements').waitFor();
  await page.locator('.graphiql-query-editor .CodeMirror').evaluate((box: any) => {
    box.CodeMirror.setValue('{ organisers { totalCount } }');
    box.ownerDocument.querySelector('.graphiql-execute-button').click();
  });
  await totals('1 statement · 0 rows').waitFor();
  expect(JSON.parse(await editorText('.graphiql-response')).data).toEqual({
    organisers: { totalCount: 3 },
  });
});

test('runs a subscription with the token of the app, until an example takes its place', async () => {
  const { page, api } = site;
  const { query } = EXAMPLES.find(({ title }) => title === 'A subscription')!;
  const { charity } = await api.query('{ charity(acronym: "greenpeace") { id totalRaised } }');
  const answer = page.locator('.graphiql-response');
  await openSignedIn(page, '/explorer');
  await totals('2 statements').waitFor();
  await openOn(
    query.replace('amount donorName', 'details { reference }'),
    JSON.stringify({ id: charity.id }),
  );
  await page.getByText('# Run it').waitFor();
  const opened = page.waitForEvent('websocket');
  await button(/^Execute query/).click();
  await answer.getByText(`"${charity.totalRaised}"`).waitFor();

  const input = { charityId: charity.id, source: 't', reference: 'seen', amount: 5 };
  await api.mutate(
    'mutation ($input: DonationInput!) { donationRecord(input: $input) { donation { id } } }',
    { input },
  );
  await answer.getByText(`"${(Number(charity.totalRaised) + 5).toFixed(2)}"`).waitFor();
  expect(await editorText('.graphiql-response')).toContain('"reference": "seen"');

  const closed = (await opened).waitForEvent('close');
  await button('Charities alone').click();
  await Promise.all([closed, totals('10 rows').waitFor()]);
});

test('a mutation waits to be run, uses the token of the app, and is never repeated', async () => {
  const { page, api } = site;
  const added = () => api.query('{ charity(acronym: "otters") { name } }');
  await openSignedIn(page, '/explorer');
  await totals('2 statements').waitFor();
  await button('A mutation').click();
  await page.locator('.examples [aria-pressed=true]', { hasText: 'A mutation' }).waitFor();

  // A link from anywhere can hold a mutation too.
  const { query, variables } = EXAMPLES.at(-1)!;
  await page.goto('/');
  await openOn(query, JSON.stringify(variables));
  await page.getByText('# This writes').waitFor();
  await page.waitForLoadState('networkidle');
  expect(await added()).toEqual({ charity: null });

  await button(/^Execute query/).click();
  await button('trustees populated Trustee 1 row').click();
  expect(await added()).toEqual({ charity: { name: 'Fictional Otter Rescue' } });
  expect(await button(/Compare|this edge/).count()).toBe(0);
});
