import { raw } from '@mikro-orm/postgresql';
import type { SqlScope, Where } from '../schema/listing.js';
import type { EntityClass, Row } from '../schema/needs.js';
import type { OrmSelect } from '../sql/orm-select.js';
import { pathAcross } from '../sql/orm-select.js';
import type { StatementBuilder } from '../sql/statement-builder.js';
import { nameOf, type RelationTest, type Test, type ValueTest } from './question.js';
import type { Subject } from './subject.js';

// MikroORM writes the comparisons. Relations are subqueries of ours: its own `$some` joins the
// parent's table again, and knows only the relations that an entity's class declares.

/** The records being tested. */
export interface Tested {
  builder: StatementBuilder;
  /** What the bound values belong to. */
  owner: object;
  subject: Subject;
  column: SqlScope['column'];
  /** Set when something else picks the rows, so that no test should gather its own matches. */
  areInHand: boolean;
}

/** A MikroORM filter that is true or false of each record. */
export function filterOf(test: Test, tested: Tested): Row {
  if (test.kind === 'value') return asFilter(valueFilter(test, tested));
  if (test.kind === 'relation') return asFilter(relationSql(test, tested));
  if (test.tests.length === 0) return asFilter(String(test.kind === 'and'));
  return { [`$${test.kind}`]: test.tests.map((each) => filterOf(each, tested)) };
}

function asFilter(where: Where): Row {
  return typeof where === 'string' ? { [raw(`(${where})`)]: [] } : where;
}

function valueFilter({ path, condition, isNegated }: ValueTest, tested: Tested): Where {
  const { builder, owner, subject, column, areInHand } = tested;
  const name = nameOf(path);
  const { where, test = where, property } = condition;
  const scope = builder.scope(
    owner,
    subject.meta.class as EntityClass,
    column,
    { [name]: condition },
    name,
  );
  const written = (areInHand || isNegated ? test : where)(scope);
  if (!isNegated) return written;
  if (typeof written === 'string') return `(${written}) is not true`;
  const canBeMissing = property !== undefined && subject.meta.properties[property]?.nullable;
  return canBeMissing ? { $or: [{ $not: written }, { [property]: null }] } : { $not: written };
}

function relationSql(relation: RelationTest, { builder, owner, column }: Tested): string {
  const { crossing, test, counts, holdsOfNone, isNegated } = relation;
  const own = column(crossing.from);
  const exists = (select: OrmSelect, isWanted: boolean, rest = ''): string =>
    `${isWanted ? '' : 'not '}exists (${select.addSql('1').toSql()}${rest})`;
  const comparing = (count: string): string =>
    (counts ?? [])
      .map(
        ({ path, symbol }) =>
          `${count} ${symbol} ${builder.placeholder(owner, nameOf(path), 'int')}`,
      )
      .join(' and ');

  if (counts && !test && crossing.counted) {
    const { entity, parent, count } = crossing.counted;
    const kept = builder.from(entity);
    // A record that has none may have no row, so it is told by lacking a row that fails.
    kept.where(
      `${kept.column(parent)} = ${own} and ${holdsOfNone ? 'not ' : ''}(${comparing(kept.column(count))})`,
    );
    return exists(kept, isNegated === holdsOfNone);
  }

  const { to: subject, parent, parentAs, where } = crossing;
  const edges = builder.from(crossing.edge);
  const locate = (property: string): string => pathAcross(crossing, subject.key, property);
  edges.where(`${edges.column(parent)} = ${parentAs?.(own) ?? own}`);
  if (where) edges.where(where, locate);
  if (test) {
    const related = (property: string): string => edges.column(locate(property));
    edges.where(
      filterOf(test, { builder, owner, subject, column: related, areInHand: false }),
      locate,
    );
  }
  return exists(edges, !isNegated, counts ? ` having ${comparing('count(*)')}` : '');
}
