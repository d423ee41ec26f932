import { defineFeature } from '../../feature.js';
import { addDownloadRoute } from './downloads.js';
import { FileImport } from './file-import.js';
import { FileQueries } from './file.queries.js';

export const fileTransfer = defineFeature({
  name: 'charity-graph/file-transfer',
  resolvers: [FileImport, FileQueries],
  routes: addDownloadRoute,
});
