import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { expectAccessible, heading, openSignedIn, useBrowser } from './browser.js';

const NAME = 'Valley Council for Voluntary Service';
const folder = mkdtempSync(join(tmpdir(), 'charity-graph-site-'));
writeFileSync(
  join(folder, 'logo.svg'),
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 120 40"><path d="M0 40 30 4l30 30L90 4l30 36z"/></svg>',
);
writeFileSync(
  join(folder, 'about.md'),
  `# About

We list the valley's charities, and [their events](/events).

![Two hills](logo.svg)

## Members

- Halls
- Clubs

| Year | Members |
| ---- | ------: |
| 2025 | 270 |`,
);
afterAll(() => rmSync(folder, { recursive: true }));

const site = useBrowser(() => ({
  SITE_NAME: NAME,
  SITE_LOGO: join(folder, 'logo.svg'),
  SITE_COLOUR: '#ffd400',
  SITE_PAGES: folder,
  SITE_HIDES_EXPLORER: 'true',
}));
const link = (name: string) => site.page.getByRole('link', { name, exact: true });

beforeAll(() =>
  site.api.database.pool.query(`insert into register_load (regulator, is_loaded, current_at)
    values ('CCEW', true, '2026-06-30T23:30Z'), ('OSCR', true, '2026-06-01T12:00Z'), ('CCNI', true, null)`),
);

test("wears its owner's name, logo and colour, and leads to their pages", async () => {
  const { page } = site;
  await page.goto('/charities/cruk');
  await heading(page, 'Cancer Research UK').waitFor();
  expect(await link(NAME).locator('img').getAttribute('src')).toMatch(/^\/assets\/site-/);
  expect(await page.locator('a[href^="/explorer"]').count()).toBe(0);
  expect(await link('Files').count()).toBe(0);
  expect(await page.locator('footer p').allInnerTexts()).toEqual([
    expect.stringMatching(/England and Wales.* Updated on 1 Jul 2026\. Licence$/),
    expect.stringMatching(/Scottish.* Updated on 1 Jun 2026\. Licence$/),
    expect.stringMatching(/Northern Ireland.*v3\.0\. Licence$/),
  ]);

  await link('Events').click();
  await heading(page, 'Events').waitFor();
  await page.locator('link[rel=canonical]').waitFor({ state: 'detached' });
  expect(await page.title()).toBe(`Events · ${NAME}`);

  await link('About').click();
  await heading(page, 'Members').waitFor();
  expect(await page.title()).toBe(`About · ${NAME}`);
  await expectAccessible(page);
});

test("has room on a phone for an admin's links", async () => {
  const { page } = site;
  await openSignedIn(page, '/events');
  expect(await link('Files').getAttribute('href')).toBe('/files');
  expect(await link('Match a list').getAttribute('href')).toBe('/match');
  await page.locator('.card').first().waitFor();
  await expectAccessible(page);
});
