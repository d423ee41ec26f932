import { randomUUID } from 'node:crypto';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { TestEnvironment } from 'jest-environment-node';
import { watchForLeaks } from './leaks.js';
import { resetCounters } from './coverage.js';
import { forgetProductIfChanged, loadProduct } from './product-copy.js';
import './typescript.js';

const require = createRequire(import.meta.url);
const MATCHERS = Symbol.for('$$jest-matchers-object');

/**
 * Jest's sandbox loads every library again for each test file, which takes longer than most files'
 * tests do. Here Node itself imports the file: the tests' modules afresh, and the product and the
 * libraries once for each worker. Jest still runs the tests, but cannot mock a module.
 */
export default class NativeEnvironment extends TestEnvironment {
  #variables = { ...process.env };

  constructor(config, context) {
    super(config, context);
    this.reportLeaks = watchForLeaks(context.testPath);
    this.global.importTestFile = async (globals) => {
      globalThis.jestGlobals = globals;
      // Snapshots, and what `expect.assertions` counts, are shared with jest.
      require('@jest/expect');
      globalThis[MATCHERS].state = this.global[MATCHERS].state;
      // Jest's own mapping of stack traces knows only the files that it has compiled.
      Error.prepareStackTrace = undefined;
      process.setSourceMapsEnabled(true);
      // Jest raises it to 100, and some tests make thousands of errors.
      Error.stackTraceLimit = 10;
      const product = await loadProduct(config.globalConfig);
      this.global.__coverage__ = globalThis.__coverage__;
      await import(`${pathToFileURL(context.testPath).href}?${product}&file=${randomUUID()}`);
    };
  }

  async teardown() {
    forgetProductIfChanged();
    resetCounters();
    for (const name of Object.keys(process.env)) {
      if (!(name in this.#variables)) Reflect.deleteProperty(process.env, name);
    }
    Object.assign(process.env, this.#variables);
    await super.teardown();
    await this.reportLeaks();
  }
}
