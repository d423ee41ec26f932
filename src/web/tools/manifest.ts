import { hash } from 'node:crypto';
import { InMemoryCache } from '@apollo/client';
import { getOperationAST, print, type DocumentNode } from 'graphql';
import type { Plugin } from 'vite';
import * as generated from '../app/api.generated.js';

/** The app's operations by their hashes, in the text that Apollo Client sends. */
export function appManifest(): Record<string, string> {
  const cache = new InMemoryCache();
  const texts = Object.values<DocumentNode>(generated)
    .filter((document) => getOperationAST(document))
    .map((document) => print(cache.transformDocument(document)));
  return Object.fromEntries(texts.map((text) => [hash('sha256', text), text]));
}

/** Writes them beside the pages, for the server to trust. */
export function manifest(): Plugin {
  return {
    name: 'manifest',
    generateBundle() {
      const source = JSON.stringify(appManifest(), null, 2);
      this.emitFile({ type: 'asset', fileName: 'operations.json', source });
    },
  };
}
