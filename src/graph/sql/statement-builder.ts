import { raw, type EntityManager } from '@mikro-orm/postgresql';
import { keyFormOf } from '../schema/keys.js';
import type { Condition, SqlScope } from '../schema/listing.js';
import type { EntityClass } from '../schema/needs.js';
import { OrmSelect } from './orm-select.js';

/** A bound value: the step that it belongs to, by its place in the statement, and its name there. */
export interface Parameter {
  step: number;
  name: string;
  type: string;
}

/** What the selects of one statement share while they are written: aliases and parameters. */
export class StatementBuilder {
  readonly parameters: Parameter[] = [];
  /** Set once it holds a value for which PostgreSQL should plan afresh. */
  isSkewed = false;
  private aliases = 0;
  private readonly sharedTables = new Map<string, { alias: string; sql: string }>();

  constructor(
    private readonly em: EntityManager,
    /** What its bound values can belong to. */
    private readonly steps: readonly object[],
  ) {}

  readonly nextAlias = (): string => `q${this.aliases++}`;

  from(entity: EntityClass): OrmSelect {
    return new OrmSelect(this.em, entity, this.nextAlias);
  }

  placeholder(owner: object, name: string, type: string): string {
    const step = this.steps.indexOf(owner);
    const known = this.parameters.findIndex((each) => each.step === step && each.name === name);
    const position = known >= 0 ? known + 1 : this.parameters.push({ step, name, type });
    return `$${position}::${type}`;
  }

  /** What a declaration sees of a step's select. `own` names the condition being written. */
  scope(
    owner: object,
    entity: EntityClass,
    column: SqlScope['column'],
    conditions: Readonly<Record<string, Condition>>,
    own = '',
    isPlannedOnce = false,
  ): SqlScope {
    const value = (name = own): string => {
      const condition = conditions[name];
      if (!condition) throw new Error(`Expected ${entity.name} to have a condition "${name}".`);
      this.isSkewed ||= condition.isSkewed === true && !isPlannedOnce;
      const { keyOf, type } = condition;
      return this.placeholder(owner, name, keyOf ? keyFormOf(keyOf).sqlType : type);
    };
    return {
      column,
      key: keyFormOf(entity).property,
      value,
      isPlannedOnce,
      bound: () => raw<object, object>(value()),
      once: (sql) => `(select value from ${this.sharedTable(sql, () => `select ${sql} as value`)})`,
      table: `'${this.em.getMetadata().get(entity.name).tableName}'`,
      select: (other, property, where) => {
        const select = this.from(other);
        return select.addSql(select.column(property)).where(where).toSql();
      },
    };
  }

  /** The name of a table in the `with` clause, which holds one for each key. */
  sharedTable(key: string, select: () => string): string {
    // A select is listed after the tables that it asks for in its turn.
    const table = this.sharedTables.get(key) ?? { sql: select(), alias: this.nextAlias() };
    this.sharedTables.set(key, table);
    return table.alias;
  }

  withClause(): string {
    const tables = [...this.sharedTables.values()].map(
      ({ alias, sql }) => `${alias} as materialized (${sql})`,
    );
    return tables.length > 0 ? `with ${tables.join(', ')} ` : '';
  }
}
