import { hintsOf } from '../planner/hints.js';
import { conditionsOf, orderOf, type ListStep } from '../planner/plan.js';
import type { Order, SqlScope, Where } from '../schema/listing.js';
import type { EntityClass } from '../schema/needs.js';
import { filterOf } from '../where/write-where.js';
import { pathAcross, type OrmSelect } from './orm-select.js';
import type { StatementBuilder } from './statement-builder.js';

/** A stretch of a list: so many rows from one end of what the cursors leave. */
export interface Range {
  rows: number;
  isReversed: boolean;
  /** For each cursor, whether to keep the rows that it asks for or those that it cuts off. */
  bounds: Bound[];
}

interface Bound {
  cursor: 'after' | 'before';
  keeps: 'past' | 'cutOff';
  /** Keeps only those of them that have the cursor's own key, or only the others. */
  part?: 'tied' | 'beyond';
}

/** One `select` over a list's rows, which knows the list's filters, cursors and order. */
export class ListSelect {
  readonly select: OrmSelect;
  readonly order: Order;
  private areInHand = false;

  constructor(
    private readonly builder: StatementBuilder,
    private readonly step: ListStep,
    /** SQL for the parent's primary key. A root list has none. */
    private readonly parentKey?: string,
  ) {
    this.select = builder.from(hintsOf(step).entity);
    this.order = orderOf(step);
  }

  /** A property of the listed entity. */
  readonly column = (property: string): string => this.select.column(this.pathOf(property));

  get isLinked(): boolean {
    return this.step.relation?.node !== undefined;
  }

  /** Its primary key. */
  id(): string {
    return this.column(this.step.key.property);
  }

  scope(condition?: string): SqlScope {
    const { builder, step, column } = this;
    const scope = builder.scope(
      step,
      step.entity,
      column,
      step.listing.filters,
      condition,
      hasOnlyCandidates(step),
    );
    const alsoLists = (key: string): string => {
      const other = new ListSelect(builder, step, this.parentKey).ids();
      other.where(`${other.id()} = ${key}`).matching({ areInHand: true, but: condition });
      return `exists (${other.toSql()})`;
    };
    return { ...scope, alsoLists };
  }

  /** Selects what the step's hints name, with no join if the link has a copy of all that is wanted. */
  hinted(): this {
    const hints = hintsOf(this.step);
    const { node, copied } = this.step.relation ?? {};
    const inLink = hints.fields.map((path) =>
      path.startsWith(`${node}.`) ? this.pathOf(path.slice(`${node}.`.length)) : path,
    );
    const needsNoJoin = node && copied && !inLink.some((path) => path.includes('.'));
    this.select.hinted(needsNoJoin ? { fields: [node, ...inLink], populate: [] } : hints);
    return this;
  }

  /** Selects the ids alone. */
  ids(): this {
    this.select.addSql(this.id());
    return this;
  }

  sortKey(): string {
    const sql = this.order.key(this.scope());
    const sortsAfterwards =
      !this.step.relation && conditionsOf(this.step).some(([, each]) => each.sortsAfterwards);
    // greatest() of one value is that value, in a form that no index offers.
    return sortsAfterwards ? `greatest(${sql})` : sql;
  }

  where(condition: Where): this {
    this.select.where(condition, this.pathOf);
    return this;
  }

  /** Keeps its parent's rows, if it has one. */
  ofParent(): this {
    const { relation } = this.step;
    if (!relation) return this;
    const key = String(this.parentKey);
    this.where(`${this.select.column(relation.parent)} = ${relation.parentAs?.(key) ?? key}`);
    return relation.where ? this.where(relation.where) : this;
  }

  /** Makes `areInHand` the default, for a select that others go on to write. */
  inHand(): this {
    this.areInHand = true;
    return this;
  }

  /** Keeps the list's matches. `areInHand` says that other conditions pick the rows to test. */
  matching({ areInHand = this.areInHand, but = '' } = {}): this {
    const { builder, step: owner, column } = this;
    const { relation, question } = owner;
    this.ofParent();
    if (question) {
      const { test, subject } = question;
      this.where(
        filterOf(test, {
          builder,
          owner,
          subject,
          column,
          areInHand: areInHand || relation !== undefined,
        }),
      );
    }
    for (const [name, { where, test = where }] of conditionsOf(this.step)) {
      if (name !== but) this.where((areInHand || relation ? test : where)(this.scope(name)));
    }
    return this;
  }

  /** Keeps a range, in its order. */
  take(range: Range, key = this.sortKey(), offset = 0): this {
    this.cut(this.select, range, key, this.id(), offset);
    return this;
  }

  /** The ids of a range of those rows for which another entity keeps the order's key, from its index. */
  takeBy(entity: EntityClass, parent: string, key: string, range: Range): OrmSelect {
    const kept = this.builder.from(entity);
    const id = kept.column(parent);
    kept.addSql(id).where(`exists (${this.where(`${this.id()} = ${id}`).toSql()})`);
    this.cut(kept, range, kept.column(key), id, 0);
    return kept;
  }

  toSql(): string {
    return this.select.toSql();
  }

  private cut(
    select: OrmSelect,
    { rows, isReversed, bounds }: Range,
    key: string,
    id: string,
    offset: number,
  ): void {
    const { builder, step } = this;
    const { direction, type, firstBy } = this.order;
    for (const { cursor, keeps, part } of bounds) {
      const isGreater = (cursor === 'after') === (direction === 'asc');
      const operator = keeps === 'past' ? (isGreater ? '>' : '<') : isGreater ? '<=' : '>=';
      const cursorKey = builder.placeholder(step, `${cursor}.key`, type);
      const cursorId = builder.placeholder(step, `${cursor}.id`, step.key.sqlType);
      // Subqueries hide the values from PostgreSQL's planner, which then keeps one plan for all.
      const [atKey, atId] = [`(select ${cursorKey})`, `(select ${cursorId})`];
      if (part === 'tied') select.where(`${key} = ${atKey} and ${id} ${operator} ${atId}`);
      else if (part === 'beyond') select.where(`${key} ${operator.charAt(0)} ${atKey}`);
      else select.where(`(${key}, ${id}) ${operator} (${atKey}, ${atId})`);
    }
    select.orderBy([key, id], (direction === 'asc') === isReversed ? 'desc' : 'asc', firstBy);
    if (rows < Infinity) select.limit(rows, offset);
  }

  private readonly pathOf = (property: string): string =>
    pathAcross(this.step.relation, this.step.key, property);
}

/** A page whose one filter picks its own rows leaves PostgreSQL nothing to choose by the value. */
function hasOnlyCandidates(step: ListStep): boolean {
  if (step.relation || step.question || step.aggregates.length > 0) return false;
  const [only, ...others] = conditionsOf(step);
  return others.length === 0 && only?.[1].candidates !== undefined;
}
