import { randomUUID } from 'node:crypto';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const ENTRY = new URL('../../../src/index.ts', import.meta.url).href;

let copy;

/** Loads the product, unless this worker has it. Gives the query that names this copy of its modules. */
export async function loadProduct({ collectCoverage }) {
  if (copy) return copy.query;
  const query = `product=${collectCoverage ? 'covered-' : ''}${randomUUID()}`;
  await import(`${ENTRY}?${query}`);
  copy = { query, declarations: countDeclarations() };
  return query;
}

/** Decorators record classes in the libraries for good. After a file has added its own, all start afresh. */
export function forgetProductIfChanged() {
  if (copy?.declarations === countDeclarations()) return;
  copy = undefined;
  globalThis.TypeGraphQLMetadataStorage?.clear();
  require('@mikro-orm/core').MetadataStorage.clear();
}

function countDeclarations() {
  const lists = Object.values(globalThis.TypeGraphQLMetadataStorage ?? {}).filter(Array.isArray);
  const entities = Object.keys(require('@mikro-orm/core').MetadataStorage.getMetadata());
  return lists.flat().length + entities.length;
}
