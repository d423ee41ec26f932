import { pino, type Logger } from 'pino';
import pretty from 'pino-pretty';
import { asFailure, describeFailure } from './db/errors.js';

const GATHERING_MS = 100;

let unwritten = '';

function flush(): void {
  process.off('exit', flush);
  process.stderr.write(unwritten);
  unwritten = '';
}

/** Writes the lines of a moment together, since a write costs far more than a line. */
const gathered = {
  write(line: string): void {
    if (unwritten === '') {
      setTimeout(flush, GATHERING_MS).unref();
      process.on('exit', flush);
    }
    unwritten += line;
  },
};

/** Logs to standard error, which leaves standard output to a command's result. */
export function createLogger(level: string): Logger {
  const stream = process.stderr.isTTY
    ? pretty({ destination: 2, ignore: 'pid,hostname', singleLine: true, sync: true })
    : gathered;
  return pino({ level, serializers: { err: describeError } }, stream);
}

/** Chosen fields only, since an error's others may hold a row or an entity. */
function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  const { code, table, column, constraint } = asFailure(error);
  return {
    type: error.name,
    code,
    message: describeFailure(error).slice(0, 500),
    table,
    column,
    constraint,
    stack: error.stack
      ?.replace(error.message, '')
      .split('\n')
      .filter((line) => /^ {4}at /.test(line))
      .join('\n'),
  };
}
