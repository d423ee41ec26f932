import { raw, type EntityManager } from '@mikro-orm/postgresql';
import type { Step } from '../planner/plan.js';
import type { Condition, EntityClass, SqlScope } from '../schema/needs.js';
import { HintedQuery } from './hinted-query.js';

/** A bound value: the step that it belongs to, by its place in the statement, and its name there. */
export interface Parameter {
  step: number;
  name: string;
}

/** The state of one statement while it is written: its aliases and its parameters. */
export class Draft {
  readonly parameters: Parameter[] = [];
  isSkewed = false;
  private aliases = 0;
  private readonly operands = new Map<string, string>();

  constructor(
    private readonly em: EntityManager,
    private readonly steps: readonly Step[],
  ) {}

  readonly nextAlias = (): string => `q${this.aliases++}`;

  query(entity: EntityClass): HintedQuery {
    return new HintedQuery(this.em, entity, this.nextAlias);
  }

  placeholder(owner: Step, name: string, type: string): string {
    const step = this.steps.indexOf(owner);
    const known = this.parameters.findIndex((each) => each.step === step && each.name === name);
    const position = known >= 0 ? known + 1 : this.parameters.push({ step, name });
    return `$${position}::${type}`;
  }

  keyTypeOf(entity: EntityClass): string {
    return this.em.getMetadata().get(entity.name).getPrimaryProp().columnTypes[0] ?? 'int';
  }

  /** What a declaration sees of a step's query. `own` names the condition being written. */
  scope(
    step: Step,
    column: SqlScope['column'],
    conditions: Readonly<Record<string, Condition>>,
    own = '',
  ): SqlScope {
    const value = (name = own): string => {
      const condition = conditions[name];
      if (!condition) throw new Error(`Expected ${step.path} to have a condition "${name}".`);
      this.isSkewed ||= condition.isSkewed === true;
      return this.placeholder(step, name, condition.type);
    };
    const scope: SqlScope = {
      column,
      value,
      bound: () => raw<object, object>(value()),
      operand: () => {
        const sql = conditions[own]?.operand?.(scope);
        if (sql === undefined)
          throw new Error(`Expected the condition "${own}" to have an operand.`);
        const name = this.operands.get(sql) ?? this.nextAlias();
        this.operands.set(sql, name);
        return `(select value from ${name})`;
      },
      table: `'${this.em.getMetadata().get(step.entity.name).tableName}'`,
      select: (entity, property, where) => {
        const query = this.query(entity);
        return query.selectSql(query.column(property)).where(where).toSql();
      },
    };
    return scope;
  }

  /** The `with` clause that works out each operand once, however often the statement uses it. */
  withClause(): string {
    const tables = [...this.operands].map(
      ([sql, name]) => `${name} as materialized (select ${sql} as value)`,
    );
    return tables.length > 0 ? `with ${tables.join(', ')} ` : '';
  }
}
