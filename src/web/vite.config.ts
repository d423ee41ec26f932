import { join } from 'node:path';
import { defineConfig } from 'vite';
import { manifest } from './tools/manifest.js';
import { precompress } from './tools/precompress.js';

const root = import.meta.dirname;
const api = `http://127.0.0.1:${process.env.PORT ?? 4000}`;

export default defineConfig({
  root,
  plugins: [manifest(), precompress()],
  logLevel: 'warn',
  build: {
    outDir: join(root, '../../dist/web'),
    emptyOutDir: true,
    // The app's content security policy allows no data: URLs.
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1200,
    // The bundles hold other projects' code, whose licences must travel with it.
    license: { fileName: 'licences.md' },
    rolldownOptions: {
      input: [join(root, 'index.html'), join(root, 'explorer.html')],
      // "use client" means nothing without server rendering.
      onLog: (level, log, report) => {
        if (log.code !== 'MODULE_LEVEL_DIRECTIVE') report(level, log);
      },
    },
  },
  server: { proxy: { '/graphql': { target: api, ws: true }, '/logo': api, '/sign-in.json': api } },
});
