import { raw } from '@mikro-orm/core';
import type { ListSelect } from '../sql/list-select.js';
import { inPlainParts } from './conditions.js';
import type { Order, SqlScope } from './listing.js';
import type { EntityClass } from './needs.js';

/** An entity with a row for each record whose figure is above zero, and an index on the two. */
export interface KeptFigure {
  entity: EntityClass;
  parent: string;
  figure: string;
  /** SQL for a JSON object: the true figures, by key, of the few records whose rows may be out of date. */
  corrections?: string;
}

const ZERO = '0::numeric';

/** The largest figure first. A root list walks the kept rows' index, and then the records that have none. */
export function byKeptFigure({ entity, parent, figure, corrections }: KeptFigure): Order {
  const keptFor = ({ select, column, key }: SqlScope): string =>
    select(entity, figure, { [parent]: raw(column(key)) });
  const correctedIds = ({ once }: SqlScope): string =>
    `${once(`array(select jsonb_object_keys(${once(String(corrections))})::bigint)`)}::bigint[]`;

  const candidates: Order['candidates'] = (newSelect, range, list) => {
    if (list.parent) return undefined;
    const isCurrent = (rows: ListSelect): ListSelect =>
      corrections ? rows.where(`${rows.id()} <> all(${correctedIds(rows.scope())})`) : rows;
    const kept = isCurrent(newSelect().ids().matching()).takeBy(entity, parent, figure, range);
    // At most one of these has any rows, whatever the cursors.
    const lacking = inPlainParts(range).map((part) => {
      const rows = isCurrent(newSelect().ids().matching());
      return rows.where(`not exists (${keptFor(rows.scope())})`).take(part, ZERO);
    });
    // PostgreSQL starts the later selects only if the earlier do not fill the range.
    const inTurn = range.isReversed ? [...lacking, kept] : [kept, ...lacking];
    const current = `${inTurn.map((each) => `(${each.toSql()})`).join(' union all ')} limit ${range.rows}`;
    if (!corrections) return current;
    const corrected = newSelect().ids().matching({ areInHand: true });
    corrected.where(`${corrected.id()} = any(${correctedIds(corrected.scope())})`);
    return `(${current}) union all (${corrected.take(range).toSql()})`;
  };

  return {
    type: 'numeric',
    direction: 'desc',
    key(scope) {
      const { once, column, key } = scope;
      const corrected = corrections
        ? `(${once(corrections)} ->> ${column(key)}::text)::numeric, `
        : '';
      return `coalesce(${corrected}(${keptFor(scope)}), 0)`;
    },
    candidates,
    rowWeight: 25,
  };
}
