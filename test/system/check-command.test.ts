import { expect, test } from '@jest/globals';
import { runCli } from '../support/cli.js';

test("check knows a configured feature's fields, and lists a deprecated one without failing", async () => {
  const config = ['--config', 'test/fixtures/motto.config.ts'];
  const { status, stdout } = await runCli(['check', 'test/fixtures/motto.graphql', ...config]);
  expect(stdout).toContain(
    'deprecated: test/fixtures/motto.graphql:2:3: The field Query.motto is deprecated. Nobody has one.',
  );
  expect(status).toBe(0);
});
