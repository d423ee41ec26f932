import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import pLimit from 'p-limit';
import { callProgram } from './call-program.js';

/** For `node --import`, in a process that runs our TypeScript. */
export const LOADER = new URL('runner/typescript.js', import.meta.url).href;
const MAIN = fileURLToPath(new URL('../../src/cli/main.ts', import.meta.url));

/** Starts the real command line in its own process. */
export function startCli(args: string[], env: Record<string, string | undefined> = {}) {
  const child = spawn(process.execPath, ['--import', LOADER, MAIN, ...args], {
    env: { ...process.env, ...env },
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const ended = new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve) =>
    child.on('close', (status) => resolve({ status, ...output })),
  );
  return { child, output, ended };
}

// Commands that are called share the process's exit status.
const inTurn = pLimit(1);

/**
 * Runs a command to its end. It is a call, which costs far less than a process, except in
 * test/system, for a server or a config, and for variables that only a new process reads.
 */
export function runCli(args: string[], env: Record<string, string | undefined> = {}) {
  const needsProcess =
    (globalThis as any).jestGlobals === undefined ||
    (globalThis as any).jestGlobals.expect.getState().testPath.includes('/test/system/') ||
    args.some((arg) => /^(serve$|--config)/.test(arg)) ||
    Object.keys(env).some((name) => /^(NODE_|SSL_|PG|TZ$|PATH$|HOME$)/.test(name));
  return needsProcess ? startCli(args, env).ended : callCli(args, env);
}

/** Runs a command in this process, even in test/system. */
export function callCli(args: string[], env: Record<string, string | undefined> = {}) {
  return inTurn(() => callProgram(args, env));
}
