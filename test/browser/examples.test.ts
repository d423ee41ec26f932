import { expect, test } from '@jest/globals';
import { EXAMPLES } from '../../src/web/explorer/examples.js';
import { startApi } from '../support/api.js';
import { useBrowser } from './browser.js';

const site = useBrowser();

/** Chooses each example that reads, and gives its data by its title. */
async function answersAt(origin: string) {
  const { page } = site;
  const answers: Record<string, any> = {};
  await page.goto(`${origin}/explorer`);
  await page.getByText('in the database').waitFor();
  for (const { title } of EXAMPLES.filter(({ query }) => /^query /m.test(query))) {
    await page.getByRole('button', { name: title }).click();
    await page.getByRole('button', { name: title, pressed: true }).waitFor();
    await page.getByText('in the database').waitFor();
    await page.getByRole('button', { name: /^Execute query/ }).waitFor();
    const { data, errors } = JSON.parse(
      await page
        .locator('.graphiql-response .CodeMirror')
        .evaluate((box: any) => box.CodeMirror.getValue()),
    );
    expect([title, errors]).toEqual([title, undefined]);
    answers[title] = data;
  }
  return answers;
}

test('each example answers its own question in the sample', async () => {
  const answers = await answersAt(site.api.origin);
  const empty = Object.keys(answers).filter(
    (title) => answers[title].charities?.nodes.length === 0,
  );
  expect(empty).toEqual([]);
  expect(answers['Who shares our trustees'].charity.connectedCharities.edges).not.toEqual([]);
});

test('each example finds something in a directory of one bare charity', async () => {
  const api = await startApi();
  site.allowed.push(api.origin);
  try {
    await api.mutate(
      'mutation { charityCreate(input: { name: "Lone Fund", registration: "1" }) { charity { id } } }',
    );
    const answers = await answersAt(api.origin);
    const empty = Object.keys(answers).filter(
      (title) => !JSON.stringify(answers[title]).includes('Lone Fund'),
    );
    expect(empty).toEqual([]);
  } finally {
    await api.stop();
  }
});
