import { createHash, randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { withCounters } from './coverage.js';

const CACHE = new URL('../../../node_modules/.cache/charity-graph-tests/', import.meta.url);
const SOURCE = new URL('../../../src/', import.meta.url).href;
const tsconfigRaw = readFileSync(new URL('../../../tsconfig.json', import.meta.url), 'utf8');
const { version } = createRequire(import.meta.url)('esbuild/package.json');

/** The JavaScript of a TypeScript file, which is compiled once for each content. */
export async function compile(url) {
  const text = readFileSync(url, 'utf8');
  const isCovered = url.search.startsWith('?product=covered') && url.href.startsWith(SOURCE);
  const options = {
    loader: 'ts',
    format: 'esm',
    target: 'node20',
    tsconfigRaw,
    // Entities and GraphQL types go by their classes' names. Other files are spared the helper
    // that this adds, which a function that is sent to a browser would miss.
    keepNames: /\bclass\b/.test(text),
    // The query that sets a test file's modules apart is none of their business.
    banner: text.includes('import.meta.url')
      ? "import.meta.url = import.meta.url.split('?')[0];"
      : '',
    sourcefile: basename(url.pathname),
    sourcemap: isCovered ? 'external' : 'inline',
    sourcesContent: false,
  };
  const key = createHash('sha256').update(
    JSON.stringify([version, options, text, isCovered && url.pathname]),
  );
  const kept = new URL(key.digest('hex'), CACHE);
  if (existsSync(kept)) return readFileSync(kept);

  const { transform } = await import('esbuild');
  const compiled = await transform(text, options);
  const code = isCovered ? await withCounters(compiled, url) : compiled.code;
  // Renamed into place, since another process may be about to read it.
  const draft = new URL(randomUUID(), CACHE);
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(draft, code);
  renameSync(draft, kept);
  return code;
}
