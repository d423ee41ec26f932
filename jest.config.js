export default {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  testPathIgnorePatterns: ['<rootDir>/test/(browser|db|system)/'],
  globalSetup: '<rootDir>/test/support/global-setup.js',
  extensionsToTreatAsEsm: ['.ts'],
  testEnvironment: '<rootDir>/test/support/runner/environment.js',
  testSequencer: '<rootDir>/test/support/runner/sequencer.js',
  transform: { '\\.ts$': '<rootDir>/test/support/runner/transform.js' },
  // For `--watch` and `--findRelatedTests`, which follow imports.
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  // Jest would leave one core to its main process, which only waits.
  maxWorkers: '100%',
  // A guard against hangs, generous enough for a slow machine; no test asserts on time.
  testTimeout: 120_000,
};
