import { AsyncLocalStorage } from 'node:async_hooks';
import { Console } from 'node:console';
import { Writable } from 'node:stream';

/** Runs the command line in this process, with its own output, variables and exit status. */
export async function callProgram(args: string[], env: Record<string, string | undefined>) {
  const { runProgram } = await import('../../src/server/cli/program.js');
  const output = { stdout: '', stderr: '' };
  const [stdout, stderr] = (['stdout', 'stderr'] as const).map(
    (name) =>
      new Writable({
        write(chunk, _encoding, done) {
          output[name] += String(chunk);
          done();
        },
      }),
  );

  // The test and its servers go on meanwhile, and must see none of this.
  const inCommand = new AsyncLocalStorage<true>();
  function replace(owner: object, name: string, value: unknown) {
    const original = Object.getOwnPropertyDescriptor(owner, name)!;
    const outside = owner[name];
    const get = () => (inCommand.getStore() ? value : outside);
    Object.defineProperty(owner, name, { configurable: true, get });
    return () => Object.defineProperty(owner, name, original);
  }
  const restorers = [
    replace(process, 'stdout', stdout),
    replace(process, 'stderr', stderr),
    replace(process, 'env', { ...process.env, ...env }),
    replace(globalThis, 'console', new Console(stdout, stderr)),
  ];
  const [exitCode, atExit] = [process.exitCode, process.listeners('exit')];
  try {
    process.exitCode = 0;
    await inCommand.run(true, async () => {
      await runProgram(args);
      // The log is written then.
      for (const listener of process.listeners('exit')) if (!atExit.includes(listener)) listener(0);
    });
    return { status: process.exitCode as number | null, ...output };
  } finally {
    process.exitCode = exitCode;
    for (const restore of restorers) restore();
    inCommand.disable();
  }
}
