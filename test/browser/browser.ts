import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from '@jest/globals';
import axe from 'axe-core';
import { chromium, type Browser, type Locator, type Page } from 'playwright-core';
import { ADMIN_TOKEN, startApi, type TestApi } from '../support/api.js';

const PATIENCE_MS = 30_000;
const PHONE = { width: 360, height: 740 };

function findChromium(): string {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) =>
      ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
    );
  const found = process.env.CHROMIUM_PATH || onPath.find((path) => existsSync(path));
  if (!found) throw new Error('Chromium is not on PATH. Install it, or set CHROMIUM_PATH.');
  return found;
}

/**
 * Serves the sample, and gives each test a fresh browser profile. A test fails on any console
 * error, uncaught exception, alert, or request to a host other than the server and its issuer.
 */
export function useBrowser(settings = (): Record<string, string> => ({})) {
  let browser: Browser;
  const site = {} as {
    api: TestApi;
    page: Page;
    faults: string[];
    /** The origins that the page may ask. */
    allowed: unknown[];
    /** The kind of each dialog so far, and whether the next ones are accepted. */
    dialogs: string[];
    agrees: boolean;
  };

  beforeAll(async () => {
    site.api = await startApi({ sample: true, env: settings() });
    browser = await chromium.launch({
      executablePath: findChromium(),
      args: ['--disable-gpu', '--disable-quic'],
    });
  });
  afterAll(async () => {
    await browser?.close();
    await site.api?.stop();
  });

  beforeEach(async () => {
    const { origin } = site.api;
    const allowed = [origin, settings().OIDC_ISSUER];
    const faults: string[] = [];
    // West of Greenwich, a day that is read as an instant shows as the day before.
    const profile = await browser.newContext({
      baseURL: origin,
      viewport: { width: 1440, height: 900 },
      timezoneId: 'America/Los_Angeles',
    });
    const page = await profile.newPage();
    profile.setDefaultTimeout(PATIENCE_MS);
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on('dialog', (dialog) => {
      site.dialogs.push(dialog.type());
      if (!['confirm', 'beforeunload'].includes(dialog.type()))
        faults.push(`A dialog said: ${dialog.message()}`);
      void (site.agrees ? dialog.accept() : dialog.dismiss());
    });
    page.on('request', (request) => {
      const url = new URL(request.url());
      if (url.protocol !== 'data:' && !allowed.includes(url.origin))
        faults.push(`A request for ${url}`);
    });
    Object.assign(site, { page, faults, allowed, dialogs: [], agrees: true });
  });
  afterEach(async () => {
    await site.page.context().close();
    expect(site.faults).toEqual([]);
  });
  return site;
}

/** Opens a page by way of the sign-in form. */
export async function openSignedIn(page: Page, path: string, token = ADMIN_TOKEN) {
  await page.goto(`/sign-in?next=${encodeURIComponent(path)}`);
  await page.getByLabel('Token').fill(token);
  await page.keyboard.press('Enter');
  await page.waitForURL((url) => url.pathname !== '/sign-in');
}

export function heading(page: Page, name: string) {
  return page.getByRole('heading', { name, exact: true });
}

/** The text that a screen reader gives as a field's description, once the field is in error. */
export async function errorBeside(field: Locator) {
  await field.and(field.page().locator('[aria-invalid=true]')).waitFor();
  const id = await field.getAttribute('aria-describedby');
  return field.page().locator(`[id="${id}"] .error`).innerText();
}

/** Checks the screen with axe and for sideways scrolling: wide and light, then narrow and dark. */
export async function expectAccessible(page: Page) {
  const wide = page.viewportSize()!;
  await page.evaluate(axe.source);
  for (const [viewport, colorScheme] of [
    [wide, 'light'],
    [PHONE, 'dark'],
  ] as const) {
    await page.setViewportSize(viewport);
    await page.emulateMedia({ colorScheme });
    const { violations }: axe.AxeResults = await page.evaluate(
      `axe.run({ resultTypes: ['violations'] })`,
    );
    const serious = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${colorScheme} ${id}: ${html}`));
    expect(serious).toEqual([]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(viewport.width);
  }
  await page.setViewportSize(wide);
  await page.emulateMedia({ colorScheme: 'light' });
}
