// Follows the Dockerfile with no Docker, on the Node that runs this and as an ordinary user. Then it
// starts the server on loopback, waits for the image's health check, and stops it.
import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';

const HOME = '/home/node';
const checkout = join(import.meta.dirname, '..');
const scratch = fs.mkdtempSync(join(tmpdir(), 'charity-graph-image-'));
const output = (program, ...args) => execFileSync(program, args, { encoding: 'utf8' }).trim();
const isRoot = process.getuid() === 0;
const [uid, gid] = isRoot ? ['-u', '-g'].map((flag) => Number(output('id', flag, 'nobody'))) : [];

function linesOf(file) {
  const text = fs.readFileSync(join(checkout, file), 'utf8').replaceAll('\\\n', ' ');
  return text.split('\n').filter((line) => line !== '' && !line.startsWith('#'));
}

/** Node, npm and the build's context, copied to where the user can reach them. */
function prepare() {
  fs.cpSync(process.execPath, join(scratch, 'bin/node'));
  const npm = fs.realpathSync(output('sh', '-c', 'command -v npm'));
  output('cp', '-RL', join(dirname(npm), '..'), join(scratch, 'npm'));
  fs.symlinkSync('../npm/bin/npm-cli.js', join(scratch, 'bin/npm'));
  const [everything, ...kept] = linesOf('.dockerignore');
  assert(everything === '*' && kept.every((line) => /^![\w.-]+$/.test(line)), 'Only * and !name');
  for (const name of kept.map((line) => line.slice(1)))
    fs.cpSync(join(checkout, name), join(scratch, 'context', name), { recursive: true });
  if (isRoot) output('chown', '-R', `${uid}:${gid}`, scratch);
}

/** None of the caller's settings reaches the server. Only the way to the npm registry is kept. */
function baseEnvironment() {
  const network = /^(npm_config_cafile|NODE_EXTRA_CA_CERTS|(https?|no)_proxy)$/i;
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => network.test(name))),
    PATH: `${scratch}/bin:/usr/bin:/bin`,
    npm_config_registry: output('npm', 'config', 'get', 'registry'),
    npm_config_cache: isRoot ? join(scratch, 'cache') : output('npm', 'config', 'get', 'cache'),
    npm_config_prefer_offline: 'true',
    npm_config_update_notifier: 'false',
  };
}

function run({ cwd, env, user }, program, ...args) {
  assert.equal(user, 'node', 'Every step is run as the user node');
  execFileSync(program, args, { cwd, env, uid, gid, stdio: 'inherit' });
}

/** Gives the last stage. Each has a folder that stands for its user's home. */
function build() {
  const homes = new Map();
  let stage;
  for (const line of linesOf('Dockerfile')) {
    console.log(`> ${line}`);
    const [, instruction, options, text] = /^(\w+)((?: --\S+)*) (.*)/.exec(line);
    const home = homes.get(/--from=(\S+)/.exec(options)?.[1]) ?? stage?.home;
    const rest = text.replaceAll(HOME, home);
    const words = rest.split(' ');
    switch (instruction) {
      case 'FROM': {
        assert.match(words[0], new RegExp(`^node:${parseInt(process.versions.node)}-`));
        const folder = join(scratch, `stage-${homes.size}`);
        homes.set(words[2], folder);
        stage = { home: folder, cwd: scratch, env: { ...baseEnvironment(), HOME: folder } };
        run({ ...stage, user: 'node' }, 'mkdir', folder);
        break;
      }
      case 'USER':
        stage.user = rest;
        break;
      case 'WORKDIR':
        stage.cwd = rest;
        break;
      case 'ENV':
        for (const [name, value] of words.map((pair) => pair.split('=')))
          stage.env[name] = value.replace('$PATH', stage.env.PATH);
        break;
      case 'COPY': {
        const sources = words.slice(0, -1).map((path) => {
          const source = resolve(scratch, 'context', path);
          return fs.statSync(source).isDirectory() ? `${source}/.` : source;
        });
        run(stage, 'cp', '--archive', '--link', '--force', ...sources, words.at(-1));
        break;
      }
      case 'RUN':
        run(stage, 'sh', '-c', rest);
        break;
      case 'HEALTHCHECK':
      case 'CMD':
        stage[instruction] = JSON.parse(rest.replace(/^CMD /, ''));
        break;
      default:
        assert.match(instruction, /^(VOLUME|EXPOSE)$/, `${instruction} is not understood`);
    }
  }
  return stage;
}

async function serve({ cwd, env, CMD: [program, ...args], HEALTHCHECK: [check, ...checkArgs] }) {
  const options = (PORT) => ({ cwd, env: { ...env, HOST: '127.0.0.1', PORT }, uid, gid });
  const stdio = ['ignore', 'pipe', 'inherit'];
  const server = spawn(program, args, { ...options('0'), stdio, timeout: 300_000 });
  const ended = once(server, 'exit');
  const health = (port) => spawnSync(check, checkArgs, options(port)).status;
  let url;
  try {
    for await (const line of createInterface(server.stdout)) {
      url = URL.parse(/GraphQL +(\S+)/.exec(line)?.[1]);
      if (url) break;
    }
    server.stdout.resume();
    assert(url, 'The server did not start');
    assert.equal(health(url.port), 0, 'The health check failed');
    const page = await fetch(new URL('/', url), { headers: { accept: 'text/html' } });
    assert.match(await page.text(), /<script/);
  } finally {
    server.kill();
    await ended;
  }
  assert.equal(server.exitCode, 0, 'The server did not stop cleanly');
  assert.equal(health(url.port), 1, 'The health check passes with no server');
  console.log(`The image's steps work on Node ${process.version}.`);
}

try {
  prepare();
  await serve(build());
} finally {
  fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
