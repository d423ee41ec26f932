import { beforeAll, expect, test } from '@jest/globals';
import { expectAccessible, heading, useBrowser } from './browser.js';

const site = useBrowser();
const drawing = () => site.page.getByRole('group', { name: 'Drawing of the network' });
const list = () => site.page.getByRole('group', { name: 'Neighbours' });
const drawn = () => drawing().getByRole('button').allTextContents();
const focused = () => site.page.locator(':focus').textContent();

async function create(name: string, trustees: object[]) {
  const { charityCreate } = await site.api.mutate(
    `mutation ($input: CharityCreateInput!) {
      charityCreate(input: $input) { charity { trustees(first: 100) { nodes { id name } } } }
    }`,
    { input: { name, acronym: name.toLowerCase(), registration: '1', trustees } },
  );
  return charityCreate.charity.trustees.nodes;
}

beforeAll(async () => {
  const board = await create(
    'Large',
    Array.from({ length: 71 }, (_, n) => ({ name: `Member ${n + 10}` })),
  );
  const { id } = board.find(({ name }: any) => name === 'Member 80');
  for (const letter of 'ABCDE') await create(`Fund${letter}`, [{ id }, { name: `Only ${letter}` }]);
});

test('draws trustees, events and the charities that they lead to, each once', async () => {
  const { page } = site;
  await page.goto('/charities/cruk');
  await list().getByText('4 trustees, 1 event').waitFor();
  const names = await drawn();
  expect(names).toEqual(
    expect.arrayContaining(['Elin Specimen', 'Race for Life', 'Cancer Research Wales']),
  );
  expect(new Set(names).size).toBe(names.length);
  await expectAccessible(page);
});

test('choosing a node loads its neighbours and no more, by keyboard or from the list', async () => {
  const { page } = site;
  await page.goto('/charities/large');
  await list().getByText('Shares trustees with 5 charities').waitFor();
  const sent: any[] = [];
  page.on('request', (request) => request.postData() && sent.push(request.postDataJSON()));

  await drawing().getByRole('button', { name: 'Large' }).press('ArrowRight');
  expect(await focused()).toBe('Member 80 +2');
  await page.keyboard.press('Enter');
  await list().getByText('6 charities').waitFor();
  expect((await drawn()).filter((name) => /^(Fund|Only)/.test(name))).toEqual(
    [...'ABCDE'].map((letter) => `Fund${letter}`),
  );
  await page.keyboard.press('ArrowRight');
  await page.keyboard.press('ArrowDown');
  expect(await focused()).toBe('FundB');

  await list().getByRole('button', { name: 'FundC' }).click();
  await list().getByText('2 trustees').waitFor();
  expect((await drawn()).filter((name) => name.startsWith('Only'))).toEqual(['Only C']);
  expect(sent.map(({ operationName }) => operationName)).toEqual(['Neighbours', 'Neighbours']);
  await list().getByRole('link', { name: 'Open this charity’s page' }).click();
  await heading(page, 'FundC').waitFor();
});

test('folds a large board, and unfolds it with no node over another', async () => {
  const { page } = site;
  await page.goto('/charities/large');
  await drawing().getByRole('button', { name: '63 more trustees' }).press('Enter');
  expect(await focused()).toBe('Member 17');
  const boxes = await drawing()
    .locator('.trustee')
    .evaluateAll((all) =>
      all.map((each) => each.getBoundingClientRect()).map(({ top, bottom }) => ({ top, bottom })),
    );
  expect(boxes).toHaveLength(71);
  expect(boxes.slice(1).filter(({ top }, n) => top < boxes[n].bottom)).toEqual([]);
  await expectAccessible(page);
});

test('says when neighbours cannot be loaded, and tries again', async () => {
  const { page, faults } = site;
  await page.goto('/charities/large');
  await drawing().waitFor();
  await page.context().setOffline(true);
  await drawing().getByRole('button', { name: 'FundA' }).click();
  await list().getByText('could not be reached').waitFor();
  await page.context().setOffline(false);
  await list().getByRole('button', { name: 'Try again' }).click();
  await drawing().getByRole('button', { name: 'Only A' }).waitFor();
  expect(faults.splice(0)).toEqual([expect.stringContaining('ERR_INTERNET_DISCONNECTED')]);
});
