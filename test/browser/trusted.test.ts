import { expect, test } from '@jest/globals';
import { heading, useBrowser } from './browser.js';

const site = useBrowser(() => ({ ONLY_TRUSTED_DOCUMENTS: 'true' }));

test('the built app reads and watches while every other document is refused', async () => {
  const { page, api } = site;
  expect(await api.send('{ __typename }')).toMatchObject({
    errors: [{ extensions: { code: 'FORBIDDEN' } }],
  });
  await page.goto('/');
  await heading(page, '11 charities').waitFor();
  await page.getByRole('link', { name: 'Cancer Research UK' }).click();
  await heading(page, '4 trustees').waitFor();

  const { charity } = await api.mutate('{ charity(acronym: "cruk") { id } }');
  const watched = page
    .waitForEvent('websocket')
    .then((socket) =>
      socket.waitForEvent('framereceived', ({ payload }) => /"(next|error)"/.test(String(payload))),
    );
  await page.reload();
  expect(JSON.parse(String((await watched).payload))).toMatchObject({
    type: 'next',
    payload: { data: { charityChanged: charity } },
  });
});
