import { conditionsOf, orderOf, type ListStep } from '../planner/plan.js';
import type { SqlScope } from '../schema/needs.js';
import type { Draft } from './draft.js';
import type { HintedQuery } from './hinted-query.js';

/** A stretch of a list: so many rows from one end of what the cursors leave. */
export interface Range {
  rows: number;
  isReversed: boolean;
  /** For each cursor, whether to keep the rows that it asks for or those that it cuts off. */
  bounds: { cursor: 'after' | 'before'; keeps: 'past' | 'cutOff' }[];
}

/** Adds a list's filters, cursors, order and limit to a query. */
export class ListClauses {
  constructor(
    private readonly draft: Draft,
    private readonly step: ListStep,
    readonly query: HintedQuery,
  ) {}

  /** A property of the listed entity. */
  readonly column = (property: string): string => this.query.column(this.locate(property));

  scope(condition?: string): SqlScope {
    return this.draft.scope(this.step, this.column, this.step.listing.filters, condition);
  }

  key(): string {
    const sql = orderOf(this.step).key(this.scope());
    const sortsAfterwards =
      !this.step.relation && conditionsOf(this.step).some(([, each]) => each.sortsAfterwards);
    // greatest() of one value is that value, in a form that no index offers.
    return sortsAfterwards ? `greatest(${sql})` : sql;
  }

  /** `areInHand` says that other conditions have already picked the rows, as a parent does. */
  filter({ parentKey, areInHand }: { parentKey?: string; areInHand?: boolean } = {}): this {
    const { query, step } = this;
    if (step.relation) query.where(`${query.column(step.relation.parent)} = ${parentKey}`);
    for (const [name, { where, test = where }] of conditionsOf(step)) {
      query.where((areInHand || step.relation ? test : where)(this.scope(name)), this.locate);
    }
    return this;
  }

  take({ rows, isReversed, bounds }: Range, key = this.key()): HintedQuery {
    const { draft, step, query } = this;
    const { direction, type } = orderOf(step);
    const id = this.column('id');
    for (const { cursor, keeps } of bounds) {
      const isGreater = (cursor === 'after') === (direction === 'asc');
      const operator = keeps === 'past' ? (isGreater ? '>' : '<') : isGreater ? '<=' : '>=';
      const cursorKey = draft.placeholder(step, `${cursor}.key`, type);
      const cursorId = draft.placeholder(step, `${cursor}.id`, 'int');
      // Subqueries hide the values from PostgreSQL's planner, which then keeps one plan for all.
      query.where(`(${key}, ${id}) ${operator} ((select ${cursorKey}), (select ${cursorId}))`);
    }
    return query
      .orderBy([key, id], (direction === 'asc') === isReversed ? 'desc' : 'asc')
      .limit(rows);
  }

  /** A link's own copy of a property saves the join, and is what its indexes hold. */
  private readonly locate = (property: string): string => {
    const { relation } = this.step;
    if (relation?.node === undefined || relation.copied?.includes(property)) return property;
    return property === 'id' ? relation.node : `${relation.node}.${property}`;
  };
}
