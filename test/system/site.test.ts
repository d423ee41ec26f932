import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { get as httpGet } from 'node:http';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { defineFeature } from '../../src/feature.js';
import { loadSample } from '../../src/features/sample/index.js';
import { Refusal } from '../../src/refusal.js';
import { executeOn } from '../../src/server/execute.js';
import type { HostOptions } from '../../src/server/http/host-options.js';
import { openApi } from '../../src/server/http/open-api.js';
import { createServer } from '../../src/server/http/server.js';
import { themeOf } from '../../src/server/site/colours.js';
import { readSettings } from '../../src/settings.js';
import { recogniseFiles } from '../../src/transfer/import/recognise.js';
import { runImport } from '../../src/transfer/import/run-import.js';
import { ADMIN_TOKEN } from '../support/api.js';
import { createMigratedDatabase } from '../support/database.js';
import { EVENT_FACTS } from '../support/editing.js';
import { asCsv, oscrCharity } from '../support/extracts.js';
import { startRelay } from '../support/relay.js';

const SITE_URL = 'https://charities.example.org';
const BROWSER = { accept: 'text/html,application/xhtml+xml,*/*;q=0.8' };
const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"/>';
const NASTY = `</title></script><b> $& $' "a" & b`;
const ESCAPED = `&lt;/title&gt;&lt;/script&gt;&lt;b&gt; $&amp; $' &quot;a&quot; &amp; b`;

const folder = mkdtempSync(join(tmpdir(), 'charity-graph-site-'));
function write(name: string, content: string | Buffer) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

let database: Awaited<ReturnType<typeof createMigratedDatabase>>;
let site: Awaited<ReturnType<typeof serve>>;

const settingsWith = (env: object) =>
  readSettings({
    DATABASE_URL: database.url,
    DATA_DIR: folder,
    ADMIN_TOKEN,
    LOG_LEVEL: 'silent',
    ...env,
  });

async function serve(env = {}, options: HostOptions = {}) {
  const api = await openApi(settingsWith(env), options);
  const server = await createServer(api, join(folder, 'web'));
  const origin = await server.listen({ host: '127.0.0.1', port: 0 });
  const statements: string[] = [];
  for (const holder of [api.database, api.sources.forPublic]) {
    const { read } = holder;
    holder.read = (statement, ...rest) => (
      statements.push(statement.text),
      read(statement, ...rest)
    );
  }
  return {
    api,
    origin,
    statements,
    inject: server.inject.bind(server),
    async get(path: string, given: Record<string, string> = BROWSER) {
      const response = await fetch(origin + path, { headers: given });
      const { status, headers } = response;
      return { status, headers, type: headers.get('content-type'), body: await response.text() };
    },
    async run(query: string, variables = {}): Promise<any> {
      const { data, errors } = await executeOn(api)(query, { variables, token: ADMIN_TOKEN });
      expect(errors).toBeUndefined();
      return data;
    },
    async [Symbol.asyncDispose]() {
      server.server.closeAllConnections();
      await server.close();
      await api.close();
    },
  };
}

const tagsOf = (html: string) =>
  Object.fromEntries([
    ['title', /<title>(.*?)<\/title>/.exec(html)![1]],
    ...[...html.matchAll(/(?:name|property|rel)="([^"]+)" (?:content|href)="([^"]*)"/g)].map(
      ([, name, value]) => [name, value],
    ),
  ]);
const tagsAt = async (path: string, from = site) => tagsOf((await from.get(path)).body);
const detailsOf = (html: string) => JSON.parse(/id="site">(.*?)<\/script>/.exec(html)![1]);
const locsAt = async (url: string, from = site) =>
  [...(await from.get(url.replace(SITE_URL, ''))).body.matchAll(/<loc>(.*?)<\/loc>/g)].map(
    ([, loc]) => loc,
  );
const create = async (input: object) =>
  (
    await site.run(
      'mutation ($input: CharityCreateInput!) { charityCreate(input: $input) { charity { id } } }',
      { input: { registration: '', ...input } },
    )
  ).charityCreate.charity.id;

beforeAll(async () => {
  for (const file of ['index.html', 'explorer.html'])
    write(`web/${file}`, readFileSync(`src/web/${file}`));
  write('web/assets/app.js', '');
  write(
    'pages/about.md',
    '\ufeff# About *us*\r\n\r\nWe list\r\ncharities. See [terms](<Terms of use.md#law>).\r\n\r\n' +
      '<script>alert(1)</script> [x](javascript:alert(1)) ![Us](team.svg)\n\n| a |\n|--:|\n| 1 |',
  );
  write('pages/Terms of use.md', 'Be kind.');
  write('pages/team.svg', SVG);
  write('pages/notes.txt', 'Not for visitors');
  database = await createMigratedDatabase();
  site = await serve({
    SITE_NAME: 'Valley Giving',
    SITE_URL: `${SITE_URL}/`,
    SITE_LOGO: write('logo.svg', SVG),
    SITE_COLOUR: '#fd0',
    SITE_PAGES: join(folder, 'pages'),
  });
  await loadSample(site.api.database.orm, site.api.features);
});
afterAll(async () => {
  await site[Symbol.asyncDispose]();
  await database.drop();
  rmSync(folder, { recursive: true });
});

describe('a shell', () => {
  test("describes a charity, and names one URL for all of the charity's", async () => {
    const charity = { name: 'VOLE TRUST', acronym: 'vole', missionStatement: 'We help voles.' };
    const id = await create({
      ...charity,
      registration: '1999001',
      regulator: 'CCEW',
      orgId: 'GB-CHC-1999001',
    });
    const { icon } = await tagsAt('/');
    for (const key of ['vole', 'VOLE/?page=2', 'org/GB-CHC-1999001', `id/${id}`]) {
      expect(await tagsAt(`/charities/${key}`)).toMatchObject({
        title: 'Vole Trust · Valley Giving',
        description: charity.missionStatement,
        canonical: `${SITE_URL}/charities/vole`,
        'og:title': 'Vole Trust',
        'og:description': charity.missionStatement,
        'og:url': `${SITE_URL}/charities/vole`,
        'og:image': SITE_URL + icon,
        'twitter:card': 'summary',
      });
    }
  });

  test('takes one statement, then none until the record changes', async () => {
    const id = await create({ name: 'Otter Fund', missionStatement: 'Otters matter. '.repeat(50) });
    await site.get('/');
    site.statements.length = 0;
    const { description } = await tagsAt(`/charities/id/${id}`);
    expect(description).toBe(`${'Otters matter. '.repeat(13).trim()}…`);
    await site.get(`/charities/id/${id}`);
    expect(site.statements.filter((text) => !text.includes('register_load'))).toHaveLength(1);
    await site.run(
      `mutation { charityUpdate(id: "${id}", input: { name: "Otter Aid" }) { charity { id } } }`,
    );
    expect((await tagsAt(`/charities/id/${id}`))['og:title']).toBe('Otter Aid');
  });

  test("keeps users' text as text", async () => {
    await create({ name: NASTY, missionStatement: NASTY, acronym: 'nasty' });
    const { organisers, charity } = await site.run(
      '{ organisers { nodes { id } } charity(acronym: "nasty") { id } }',
    );
    const input = {
      ...EVENT_FACTS,
      title: NASTY,
      description: NASTY,
      furl: 'nasty',
      organiserId: organisers.nodes[0].id,
      charityIds: [charity.id],
    };
    await site.run(
      'mutation ($input: EventCreateInput!) { eventCreate(input: $input) { event { id } } }',
      { input },
    );
    for (const path of ['/charities/nasty', '/events/nasty']) {
      expect(await tagsAt(path)).toMatchObject({
        title: `${ESCAPED} · Valley Giving`,
        'og:title': ESCAPED,
        description: expect.stringContaining(ESCAPED),
        canonical: SITE_URL + path,
      });
    }
    await using named = await serve({ SITE_NAME: NASTY });
    const { body } = await named.get('/');
    expect([tagsOf(body).title, detailsOf(body).name]).toEqual([ESCAPED, NASTY]);
    expect(body).not.toContain('<b>');
  });

  test('keeps people, forms and history from search engines', async () => {
    const { trustees, organisers } = await site.run(
      '{ trustees { nodes { id } } organisers { nodes { id } } }',
    );
    const paths = `/trustees /trustees/${trustees.nodes[0].id} /organisers /organisers/${organisers.nodes[0].id}
      /sign-in /sign-in/callback /new/charity /edit/event/1 /files /match /history /history/1`;
    for (const path of paths.split(/\s+/)) {
      const { status, headers, body } = await site.get(path);
      const { robots, canonical, title } = tagsOf(body);
      expect([path, status, headers.get('x-robots-tag'), robots, canonical, title]).toEqual([
        ...[path, 200, 'noindex', 'noindex', undefined, 'Valley Giving'],
      ]);
    }
    for (const path of ['/', '/?search=a', '/events/', '/charities/cruk', '/pages/about'])
      expect((await tagsAt(path)).robots).toBeUndefined();
  });

  test('comes while the database is silent or gone, and does not call a record missing', async () => {
    const relay = await startRelay(database.url);
    {
      await using cutOff = await serve({ DATABASE_URL: relay.url });
      for (const fail of [relay.silence, relay.cut]) {
        fail();
        const { status, body } = await cutOff.get('/charities/cruk');
        const { title, robots } = tagsOf(body);
        expect([status, title, robots]).toEqual([200, 'Charity Graph', undefined]);
      }
      expect((await cutOff.get('/sitemap.xml')).status).toBe(503);
    }
    await relay.close();
  });
});

describe('what is missing', () => {
  test.each([
    ...['none', 'org/GB-CHC-1', 'id/junk', 'id/chr_zzzzzzzzzzzzzz', '%00', '', 'a/b'].map(
      (key) => `/charities/${key}`,
    ),
    ...['/events/none', `/events/${'a'.repeat(300)}`, '/trustees/x', '/organisers/x'],
    ...['/pages/none', '/pages/notes.txt', '/pages/about.md', '/sitemap.xml?part=trustees-0'],
    ...['/nowhere', '/assets/none.js', '/logo/a/b/c', '/graphql/x'],
  ])("%s is a 404 with the app's shell", async (path) => {
    const { status, type, headers, body } = await site.get(path);
    expect([status, type, tagsOf(body).robots]).toEqual([
      404,
      'text/html; charset=utf-8',
      'noindex',
    ]);
    const home = await site.get('/');
    expect(headers.get('content-security-policy')).toBe(
      home.headers.get('content-security-policy'),
    );
  });

  test.each(['*/*', 'application/json'])('is JSON for a client that accepts %s', async (accept) => {
    const { status, body } = await site.get('/nowhere', { accept });
    expect([status, JSON.parse(body)]).toEqual([
      404,
      { message: 'Route GET:/nowhere not found', error: 'Not Found', statusCode: 404 },
    ]);
  });
});

describe("the owner's", () => {
  test('logo and colour are files of the site, under the same policy', async () => {
    const { body, headers } = await site.get('/');
    expect(headers.get('content-security-policy')).toBe(
      "default-src 'none';script-src 'self';style-src 'self';connect-src 'self';img-src 'self' blob:;base-uri 'none';form-action 'self';frame-ancestors 'none'",
    );
    const { icon, stylesheet } = tagsOf(body);
    const logo = await site.get(icon);
    expect([logo.type, logo.body]).toEqual(['image/svg+xml', SVG]);
    expect(logo.headers.get('content-security-policy')).toContain('sandbox');
    expect((await site.get(stylesheet)).body).toContain('--brand:#fd0');
  });

  test('colour, whichever it is, leaves text readable in both themes', () => {
    const css = readFileSync('src/web/common/theme.css', 'utf8');
    const luminance = (hex: string) =>
      [...Buffer.from(hex === '#fff' ? 'ffffff' : hex.slice(1), 'hex')]
        .map((part) => (part < 11 ? part / 3294.6 : ((part / 255 + 0.055) / 1.055) ** 2.4))
        .reduce((sum, part, at) => sum + part * [0.2126, 0.7152, 0.0722][at], 0.05);
    const pairs = [
      ...['page', 'surface', 'sunken', 'accent-tint', 'on-accent'].map((each) => ['accent', each]),
      ...['ink', 'quiet'].map((each) => [each, 'accent-tint']),
    ];
    const levels = [...'0369cf'];
    const colours = levels.flatMap((r) =>
      levels.flatMap((g) => levels.map((b) => `#${r}${g}${b}`)),
    );
    const contrasts = colours.flatMap((colour) => {
      const sheets = themeOf(colour).split('@media');
      return sheets.flatMap((sheet, theme) => {
        const valueOf = (name: string) =>
          new RegExp(`--${name}:(#\\w+)`).exec(sheet)?.[1] ??
          new RegExp(`--${name}: light-dark\\((#\\w+), (#\\w+)`).exec(css)![theme + 1];
        return pairs
          .map((pair) => pair.map((name) => luminance(valueOf(name))))
          .map(([one, other]) => Math.max(one / other, other / one));
      });
    });
    expect(Math.min(...contrasts)).toBeGreaterThanOrEqual(4.5);
  });

  test('pages are Markdown, in which HTML is text', async () => {
    const { body } = await site.get('/pages/about');
    expect(tagsOf(body)).toMatchObject({
      title: 'About us · Valley Giving',
      description: 'We list charities. See terms.',
      canonical: `${SITE_URL}/pages/about`,
    });
    const [about, terms] = detailsOf(body).pages;
    expect(terms).toEqual({ path: '/pages/terms-of-use', title: 'Terms of use' });
    expect(about.html).toContain('<a href="./terms-of-use#law">');
    expect(about.html).toContain('&lt;script&gt;');
    expect(about.html).not.toMatch(/<script|href="javascript|style=/);
    expect((await site.get('/pages/team.svg')).body).toBe(SVG);
  });

  test.each<[string, () => string, string]>([
    ['SITE_LOGO', () => join(folder, 'none.png'), 'none.png does not exist'],
    ['SITE_LOGO', () => folder, 'is a folder'],
    ['SITE_LOGO', () => write('page.png', '<html><svg></svg>'), 'is not a PNG'],
    ['SITE_PAGES', () => join(folder, 'none'), 'none does not exist'],
    ['SITE_PAGES', () => join(folder, 'logo.svg'), 'is not a folder'],
    ['SITE_PAGES', () => join(folder, 'web'), 'holds no .md file'],
    ['SITE_PAGES', () => dirname(write('old/a.md', Buffer.from('£5', 'latin1'))), 'not UTF-8'],
    ['SITE_PAGES', () => (write('2/a b.md', ''), dirname(write('2/a-b.md', ''))), 'two files'],
    ['SITE_URL', () => `${SITE_URL}/directory`, 'must have no path'],
  ])('wrong %s stops the start (%#)', async (name, value, fault) => {
    const starting = createServer({ ...site.api, settings: settingsWith({ [name]: value() }) });
    await expect(starting).rejects.toThrow(new RegExp(`^${name} .*${fault}`));
  });
});

test("without SITE_URL, a request's host reaches nothing that may be kept", async () => {
  await using plain = await serve();
  const get = (url: string) => plain.inject({ url, headers: { host: 'other.example' } });
  const { body } = await get('/charities/cruk');
  expect(tagsOf(body).canonical).toBe('/charities/cruk');
  expect(body).not.toContain('other.example');
  for (const path of ['/robots.txt', '/sitemap.xml']) {
    const { body: text, headers } = await get(path);
    expect(text).toContain('http://other.example/sitemap.xml');
    expect(headers['cache-control']).toBe('no-store');
  }
});

test('credits each loaded register, from one reading that shells share', async () => {
  expect(detailsOf((await site.get('/')).body).credits).toEqual([]);
  const file = write('oscr.csv', asCsv([oscrCharity('SC099001')]));
  const found = await recogniseFiles(site.api.features, [file], { map: [], prune: false });
  await runImport(site.api.database.pool, found, { dryRun: false });

  await using later = await serve();
  const paths = ['/', '/events', '/nowhere', '/explorer'];
  for (const { body } of await Promise.all(paths.map((path) => later.get(path)))) {
    expect(detailsOf(body).credits).toMatchObject([
      { credit: expect.stringContaining('Scottish'), currentAt: expect.stringMatching(/^20/) },
    ]);
  }
  expect(later.statements).toHaveLength(1);
});

describe('a host', () => {
  test('keeps its own routes', async () => {
    const paths = ['/robots.txt', '/sitemap.xml', '/match', '/files', '/pages/about'];
    const own = defineFeature({
      name: 'own',
      routes(app) {
        for (const path of paths) app.get(path, () => 'mine');
        app.get('/gone', () => Promise.reject(new Refusal(404, 'GONE', 'It has gone.')));
      },
    });
    await using hosted = await serve({ SITE_PAGES: join(folder, 'pages') }, { features: [own] });
    for (const path of paths) expect((await hosted.get(path)).body).toBe('mine');
    expect((await hosted.get('/gone')).type).toMatch(/^text\/html/);
    expect((await hosted.get('/gone', {})).body).toContain('It has gone.');
  });

  test('hides from shells and the sitemap what it hides from the graph', async () => {
    const context = (request: any) => {
      if (request.headers.cookie === undefined) throw new Refusal(401, 'WHO', 'Sign in.');
      return { filterParams: { only: { acronym: request.headers.cookie } } };
    };
    await using hosted = await serve({}, { context });
    hosted.api.database.orm.em.addFilter('only', ({ acronym }) => ({ acronym }), ['Charity']);
    const get = (path: string, cookie: string) => hosted.get(path, { cookie });
    expect((await get('/charities/cruk', 'cruk')).status).toBe(200);
    expect((await get('/charities/cruk', 'rnli')).status).toBe(404);
    expect(
      (await get('/sitemap.xml?part=charities-0', 'cruk')).body.match(/\w+(?=<\/loc>)/g),
    ).toEqual(['cruk']);
    expect((await tagsAt('/charities/cruk', hosted)).title).toBe('Charity Graph');
    expect((await hosted.get('/sitemap.xml?part=charities-0')).status).toBe(401);
  });
});

describe('the sitemap', () => {
  beforeAll(async () => {
    await site.api.database.pool.query(`
      insert into charity (id, name, registration, is_active)
      select n, 'Fund ' || n, '', n <> 50000 from generate_series(45000, 50002) n
      union all values (150000, 'Far Fund', '', true), (250000, 'Removed Fund', '', false)`);
  });

  test('lists the canonical URL of each active charity, event and page once', async () => {
    expect((await site.get('/robots.txt')).body).toContain(`Sitemap: ${SITE_URL}/sitemap.xml\n`);
    const files = await locsAt('/sitemap.xml');
    expect(files).toEqual(
      ['pages', 'charities-0', 'charities-1', 'charities-3', 'events-0'].map(
        (part) => `${SITE_URL}/sitemap.xml?part=${part}`,
      ),
    );
    const [own, first, second, third, events] = await Promise.all(files.map((at) => locsAt(at)));
    expect(own).toEqual(
      ['/', '/events', '/pages/about', '/pages/terms-of-use'].map((path) => SITE_URL + path),
    );
    const counts = await site.run(
      '{ charities(filter: { isActive: true }) { totalCount } events { totalCount } }',
    );
    const charities = [...first, ...second, ...third];
    expect([charities.length, new Set(charities).size, second.length, events.length]).toEqual([
      ...[counts.charities.totalCount, charities.length, 2, counts.events.totalCount],
    ]);
    for (const url of [first[0], first.at(-1)!, third[0], events[0]])
      expect((await tagsAt(url.replace(SITE_URL, ''))).canonical).toBe(url);
  });

  test('reads no further once its client has left', async () => {
    const { database: db } = site.api;
    const { read } = db;
    let reads = 0;
    await new Promise<void>((left) => {
      const request = httpGet(`${site.origin}/sitemap.xml?part=charities-0`).on('error', () => 0);
      db.read = async (statement, ...rest) => {
        if (statement.text.includes('limit 2000') && reads++ === 0) {
          request.destroy();
          await site.get('/healthz');
          left();
        }
        return read(statement, ...rest);
      };
    });
    await setTimeout(300);
    db.read = read;
    expect(reads).toBe(1);
  });

  test('is counted apart from the API', async () => {
    await using limited = await serve({ RATE_LIMIT: '1' });
    const statuses = [];
    for (let n = 0; n < 61; n++)
      statuses.push((await limited.get('/sitemap.xml?part=pages')).status);
    expect(statuses.slice(-2)).toEqual([200, 429]);
    expect((await limited.get('/graphql?query={__typename}', {})).status).toBe(200);
  });
});
