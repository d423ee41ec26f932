// Installs what the benchmark needs, builds the product, and runs the benchmark on Node 22,
// which PostGraphile 5 requires and so every contender gets.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';

const bench = import.meta.dirname;
const root = join(bench, '..');
// Standard output is for the results alone.
const npm = (cwd, ...args) => execFileSync('npm', args, { cwd, stdio: ['ignore', 2, 2] });

// The peers are installed apart, because each wants its own version of graphql.
const peers = ['postgraphile4', 'postgraphile5'].map((peer) => join(bench, 'peers', peer));
for (const folder of [root, bench, ...peers]) {
  if (!existsSync(join(folder, 'node_modules'))) npm(folder, 'ci');
}
npm(root, 'run', '--silent', 'build');

const node = join(bench, 'node_modules/node/bin/node');
try {
  const args = ['--import', 'tsx', join(bench, 'main.ts'), ...process.argv.slice(2)];
  execFileSync(node, args, { cwd: root, stdio: 'inherit' });
} catch (error) {
  if (typeof error.status !== 'number') throw error;
  process.exitCode = error.status;
}
