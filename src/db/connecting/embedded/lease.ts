import { closeSync, constants, existsSync, openSync, readSync } from 'node:fs';
import { errorCode } from '../../errors.js';
import { run } from './account.js';

/**
 * Every process that uses the server holds one named pipe open for writing, and writes nothing.
 * A reader of the pipe meets its end exactly when the last of them has let go. The kernel keeps
 * that count, so it is right however they end, SIGKILL included.
 */
export async function takeLease(pipe: string): Promise<() => void> {
  if (!existsSync(pipe)) {
    await run('mkfifo', ['-m', '600', pipe]).catch((error: unknown) => {
      if (!existsSync(pipe)) throw error;
    });
  }
  const descriptor = openSync(pipe, constants.O_RDWR);
  return () => closeSync(descriptor);
}

export function isLeased(pipe: string): boolean {
  if (!existsSync(pipe)) return false;
  const descriptor = openSync(pipe, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    return readSync(descriptor, Buffer.alloc(1)) > 0;
  } catch (error) {
    if (errorCode(error) === 'EAGAIN') return true;
    throw error;
  } finally {
    closeSync(descriptor);
  }
}
