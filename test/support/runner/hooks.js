import { existsSync } from 'node:fs';
import { compile } from './compile.js';

const JEST_GLOBALS = new URL('jest-globals.js', import.meta.url).href;
const PRODUCT = ['src', 'migrations'].map(
  (name) => new URL(`../../../${name}/`, import.meta.url).href,
);

const isOurs = (url) => url?.startsWith('file:') && !url.includes('/node_modules/');

/** A module of ours takes its importer's query. The product's leave out the part that names a test file. */
function withQuery(url, parentURL) {
  const { search } = new URL(parentURL);
  return url + (PRODUCT.some((folder) => url.startsWith(folder)) ? search.split('&')[0] : search);
}

export async function resolve(specifier, context, next) {
  if (!isOurs(context.parentURL)) return next(specifier, context);
  const own = specifier === '@jest/globals' ? JEST_GLOBALS : sourceOf(specifier, context.parentURL);
  if (own) return { url: withQuery(own, context.parentURL), shortCircuit: true };
  const found = await next(specifier, context);
  const inherits = isOurs(found.url) && !found.url.includes('?');
  return inherits ? { ...found, url: withQuery(found.url, context.parentURL) } : found;
}

export async function load(url, context, next) {
  if (!isOurs(url) || !new URL(url).pathname.endsWith('.ts')) return next(url, context);
  return { format: 'module', source: await compile(new URL(url)), shortCircuit: true };
}

function sourceOf(specifier, parentURL) {
  if (!/^(\.|\/|file:)/.test(specifier) || specifier.includes('?')) return undefined;
  const url = new URL(specifier.replace(/(\.js)?$/, '.ts'), parentURL);
  return existsSync(url) ? url.href : undefined;
}
