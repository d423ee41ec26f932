import type { EventEmitter } from 'node:events';
import type { MikroORM } from '@mikro-orm/postgresql';
import type pg from 'pg';

// An error is cleaned where it arises, so that it is safe in anyone's log: a feature's, or a host's.

/** Code can still read these, but nothing that prints or serialises the error sees them. */
const HOLD_VALUES = ['detail', 'hint', 'where', 'internalQuery', 'sql', 'bindings'];

// Whatever the server's language, and to the last mark, since the value may hold marks of its own.
const QUOTATION = /["«»„“].*["«»“”]/s;

/** Whether a function or a trigger raised it, in words that its author chose. */
export function isRaised({ routine }: { routine?: string }): boolean {
  return routine === 'exec_stmt_raise';
}

/** Other messages quote only names, such as a table's, a column's or a setting's. */
function quotesValue(error: pg.DatabaseError): boolean {
  const { code = '', file = '', message } = error;
  if (isRaised(error) || file.startsWith('guc')) return false;
  // A syntax error may be at a literal of the SQL, or in a value that follows a colon.
  if (code === '42601') return /'|:\s["«»„“]/.test(message);
  return code.startsWith('22') && code !== '22P04';
}

function conceal(error: Error, message: string): void {
  for (const field of HOLD_VALUES) {
    if (Object.hasOwn(error, field)) Object.defineProperty(error, field, { enumerable: false });
  }
  const before = error.message;
  if (message === before) return;
  error.stack = error.stack?.replace(before, () => message);
  error.message = message;
}

export function concealServerValues(client: pg.Client): void {
  client.connection.prependListener('errorMessage', (error: pg.DatabaseError) => {
    conceal(error, quotesValue(error) ? error.message.replace(QUOTATION, '"…"') : error.message);
  });
}

/**
 * Knex puts the statement, in which MikroORM has written the values, before an error's message, and
 * MikroORM puts the detail and the hint after it. This undoes both, and notes the statement's
 * first word as `command`. Knex must have `compileSqlOnError` off.
 */
export function concealOrmValues(orm: MikroORM): void {
  const knex = orm.em.getKnex().client as Pick<EventEmitter, 'on'>;
  knex.on('query-error', (error: Error, { sql }: { sql: string }) => {
    const prefix = `${sql} - `;
    if (error.message.startsWith(prefix)) conceal(error, error.message.slice(prefix.length));
    Object.assign(error, { command: /\w+/.exec(sql)?.[0].toLowerCase() });
  });

  const converter = orm.em.getPlatform().getExceptionConverter();
  const convert = converter.convertException.bind(converter);
  converter.convertException = (error) => {
    const { message } = error;
    const converted = convert(error);
    conceal(error, message);
    conceal(converted, message);
    return converted;
  };
}
