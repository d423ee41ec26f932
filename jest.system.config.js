import quick from './jest.config.js';

process.env.ALL_SEEDS = '1';

export default {
  ...quick,
  testMatch: ['**/test/{db,system,property}/*.test.ts', '**/test/import/readers.test.ts'],
  testPathIgnorePatterns: [],
};
