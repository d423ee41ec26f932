import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from '@jest/globals';
import sharp from 'sharp';
import { ADMIN_TOKEN, startApi } from '../support/api.js';

const EXAMPLE =
  /```(graphql|sh)\n([^`]+)```\s+(?:```json variables\n([^`]+)```\s+)?```json result\n([^`]+)```/g;

test('each example in docs/editing.md gives the result that it shows', async () => {
  const page = readFileSync('docs/editing.md', 'utf8');
  const examples = [...page.matchAll(EXAMPLE)];
  expect(examples).toHaveLength(page.match(/```(graphql|sh)/g)!.length);

  const api = await startApi();
  const cwd = api.env.DATA_DIR;
  async function runCommand(command: string) {
    const env = { PATH: process.env.PATH, TOKEN: ADMIN_TOKEN };
    const script = command.replace('http://127.0.0.1:4000', api.origin);
    expect(script).toContain(api.origin);
    return JSON.parse((await promisify(execFile)('sh', ['-c', script], { cwd, env })).stdout).data;
  }

  try {
    await sharp({ create: { width: 9, height: 9, channels: 3, background: 'red' } }).toFile(
      join(cwd, 'logo.png'),
    );
    for (const [, language, text, variables = '{}', result] of examples) {
      const data =
        language === 'sh'
          ? await runCommand(text!)
          : await api.mutate(text!, JSON.parse(variables));
      expect(data).toEqual(JSON.parse(result!));
    }
  } finally {
    await api.stop();
  }
});
