import { randomBytes } from 'node:crypto';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import sharp from 'sharp';
import { ADMIN_TOKEN, startApi, type TestApi } from '../support/api.js';
import { editorOf, fileOf, type Editor } from '../support/editing.js';
import { serveSample } from '../support/served.js';

let api: TestApi;
let edit: Editor;

beforeAll(async () => {
  api = await startApi();
  edit = editorOf(api);
});
afterAll(() => api.stop());

const svgOf = (inside: string, attributes = 'viewBox="0 0 24 24"') =>
  `<svg xmlns="http://www.w3.org/2000/svg" ${attributes}>${inside}</svg>`;
const square = (paint = 'fill="red"') => `<rect width="100%" height="100%" ${paint}/>`;
const embedded = (type: string, bytes: Buffer | string) =>
  svgOf(
    `<image width="24" height="24" href="data:${type};base64,${Buffer.from(bytes).toString('base64')}"/>`,
  );
const red = sharp({ create: { width: 24, height: 24, channels: 3, background: 'red' } });
const webp = await red.clone().webp({ lossless: true }).toBuffer();
const noise = sharp(randomBytes(200 * 200 * 3), { raw: { width: 200, height: 200, channels: 3 } });

const attempt = (bytes: Buffer | string) =>
  edit.attempt('charityCreate', {
    input: { name: 'Fictional Aid', registration: '1', logo: fileOf(bytes) },
  });

async function drawn(bytes: Buffer | string) {
  const { charity, userErrors } = await attempt(bytes);
  expect(userErrors).toEqual([]);
  const image = sharp(await (await fetch(api.origin + charity.logo.url)).arrayBuffer());
  const { width, height } = charity.logo;
  const colourAt = async (x: number, y: number) => {
    const area = { left: Math.floor(x * width), top: Math.floor(y * height), width: 1, height: 1 };
    return [...(await image.clone().extract(area).ensureAlpha().raw().toBuffer())];
  };
  return { width, height, colourAt };
}

const RED = [255, 0, 0, 255].map((level) => expect.closeTo(level, -1));

test.each([
  ['viewBox="0 0 24 24"', 1024, 1024],
  ['width="1em" height="1em" viewBox="0 0 24 24"', 1024, 1024],
  ['width="2em" viewBox="0,0,24,12"', 1024, 512],
  ['width="100%" height="100%" viewBox="0 0 0.2 0.4"', 512, 1024],
  ["width='4cm' height='20mm'", 1024, 512],
  ['width="1500" height="300"', 1500, 300],
  ['viewBox="0 0 8000 8000"', 2048, 2048],
  ['style="width:1em;height:1em" viewBox="0 0 24 24"', 1024, 1024],
  ['width="3e6" height="1.5e6"', 2048, 1024],
])('an SVG with %s is drawn whole at %i by %i', async (attributes, width, height) => {
  const logo = await drawn(svgOf(square(), attributes));
  expect(logo).toMatchObject({ width, height });
  expect(await logo.colourAt(0.99, 0.99)).toEqual(RED);
});

test.each(['width="24" height="24"', ''])(
  'a small SVG with "%s" is drawn sharp, and not enlarged',
  async (attributes) => {
    const halves = '<rect width="24" height="24"/><rect width="12" height="24" fill="red"/>';
    const logo = await drawn(svgOf(halves, attributes));
    expect([logo.width, await logo.colourAt(0.497, 0.5)]).toEqual([1024, RED]);
  },
);

test('an SVG that states no size is cut to its drawing', async () => {
  const logo = await drawn(
    svgOf('<rect x="10" y="20" width="32" height="16" fill="red"/>', 'width="100%"'),
  );
  expect([logo.width, logo.height, await logo.colourAt(0.99, 0.99)]).toEqual([1024, 512, RED]);
});

const declared = (encoding: string) =>
  `<?xml version="1.0" encoding="${encoding}"?>${svgOf(`<title>Café</title>${square()}`)}`;
const styled = (css: string, paint: string) => svgOf(`<style>${css}</style>${square(paint)}`);

test.each<[string, Buffer | string]>([
  ['UTF-16', Buffer.from(`\ufeff${declared('UTF-16')}`, 'utf16le')],
  ['big-endian UTF-16 with no mark', Buffer.from(declared('UTF-16'), 'utf16le').swap16()],
  ['UTF-8 that claims to be UTF-16', `\ufeff${declared('utf-16')}`],
  ['Latin-1', Buffer.from(declared('ISO-8859-1'), 'latin1')],
  ['a variable in a rule', styled(':root { --a: red } rect { fill: var(--a) }', '')],
  [
    'a variable of a variable',
    styled('svg{--a:var(--b);--b:rgb(255,0,0)}', 'fill="var(--a, blue)"'),
  ],
  ['a variable on a group', svgOf(`<g style="--a: red">${square('style="fill: var(--a)"')}</g>`)],
  ['nested fallbacks', svgOf(square('fill="var(--a, var(--b, rgb(255, 0, 0)))"'))],
  [
    'a dark scheme',
    styled(
      ':root{--a:red} @media (prefers-color-scheme: dark){:root{--a:blue}}',
      'fill="var(--a)"',
    ),
  ],
  [
    'a wide colour beside a plain one',
    svgOf(square('fill="red" style="fill:color(display-p3 1 0 0)"')),
  ],
  ['an embedded WebP', embedded('image/webp', webp)],
  ['an embedded GIF', embedded('image/gif', await red.clone().gif().toBuffer())],
  ['an embedded AVIF', embedded('image/avif', await red.clone().avif().toBuffer())],
  ['a mislabelled PNG', embedded('img/jpg', await red.clone().png().toBuffer())],
  ['a WebP in an embedded SVG', embedded('image/svg+xml', embedded('image/webp', webp))],
])('an SVG with %s is drawn in its colour', async (_name, bytes) => {
  expect(await (await drawn(bytes)).colourAt(0.5, 0.5)).toEqual(RED);
});

test.each([
  ['var(--a), which it does not define', svgOf(square('style="fill: var(--a)"'))],
  ['more than one value', styled('.a{--a:red} .b{--a:blue}', 'class="a" fill="var(--a)"')],
  ['defined by itself', styled(':root{--a:var(--a)}', 'fill="var(--a)"')],
  ['oklch()', svgOf(square('fill="oklch(0.6 0.2 30)"'))],
  ['holds an image that is damaged', embedded('image/png', 'Just words.')],
  ['links to another file', svgOf('<image href="logo.png" width="24" height="24"/>')],
  ['foreignObject', svgOf('<foreignObject width="24" height="24"><p>Aid</p></foreignObject>')],
  ['no font for "\u{10fff0}"', svgOf('<text y="20"><tspan>&#x10fff0;</tspan></text>')],
])('an SVG that would be drawn wrongly is refused: %s', async (cause, svg) => {
  expect((await attempt(svg)).userErrors).toEqual([
    { code: 'INVALID', field: ['input', 'logo'], message: expect.stringContaining(cause) },
  ]);
});

test.each([false, true])(
  'a JPEG can lack its end marker, but none of its picture (progressive: %s)',
  async (progressive) => {
    const jpeg = await noise.clone().jpeg({ progressive }).toBuffer();
    const corner = await (await drawn(jpeg)).colourAt(0.99, 0.99);
    for (const bytes of [
      jpeg.subarray(0, -2),
      jpeg.subarray(0, -1),
      Buffer.concat([jpeg, Buffer.from('more')]),
    ]) {
      expect(await (await drawn(bytes)).colourAt(0.99, 0.99)).toEqual(corner);
    }
    expect((await attempt(jpeg.subarray(0, -500))).userErrors).toMatchObject([{ code: 'INVALID' }]);
  },
);

const lettering = svgOf('<text y="20" font-size="20" fill="red">Aid &amp; Co, 1984</text>');
const withFonts = ['/usr/share/fonts', '/System/Library/Fonts'].some(existsSync) ? test : test.skip;

withFonts('text is drawn where there is a font', async () => {
  expect((await drawn(lettering)).width).toBe(1024);
});

test('text is refused where there is no font', async () => {
  const FONTCONFIG_FILE = join(api.env.DATA_DIR, 'fonts.conf');
  writeFileSync(FONTCONFIG_FILE, '<fontconfig/>');
  // The converter finds its fonts through the environment, so this takes a process of its own.
  const server = await serveSample({ FONTCONFIG_FILE, ADMIN_TOKEN });
  try {
    const bare = editorOf({ ...api, origin: new URL(server.endpoint).origin });
    const input = { name: 'Fictional Aid', registration: '1', logo: fileOf(lettering) };
    const { userErrors } = await bare.attempt('charityCreate', { input });
    expect(userErrors).toMatchObject([{ message: expect.stringContaining('no font for "A"') }]);
  } finally {
    await server.stop();
  }
});
