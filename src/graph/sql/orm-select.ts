import {
  JoinType,
  raw,
  RawQueryFragment,
  type EntityManager,
  type EntityMetadata,
  type EntityProperty,
  type QueryBuilder,
} from '@mikro-orm/postgresql';
import type { Hints } from '../planner/hints.js';
import { scalarOf, sqlTypeOf, type KeyForm } from '../schema/keys.js';
import type { ToMany, Where } from '../schema/listing.js';
import type { EntityClass, Row } from '../schema/needs.js';
import { travelOf, type Travel } from './values.js';

/**
 * One `select`, written by MikroORM from hints and entity metadata. This is the only file that
 * builds read queries with the ORM. Paths are property paths from the entity: "trustee.name".
 */
export class OrmSelect {
  private readonly builder: QueryBuilder<Row, string>;
  private readonly meta: EntityMetadata;
  /** The table alias of each joined path; of the entity itself, under "". */
  private readonly aliases = new Map<string, string>();
  private readonly populated = new Set(['']);

  constructor(
    private readonly em: EntityManager,
    entity: EntityClass,
    private readonly nextAlias: () => string,
  ) {
    const alias = nextAlias();
    this.aliases.set('', alias);
    this.meta = em.getMetadata().get(entity.name);
    this.builder = em.createQueryBuilder<Row, string>(entity.name, alias);
  }

  /** Selects what the hints name. */
  hinted({ fields, populate }: Pick<Hints, 'fields' | 'populate'>): this {
    const fieldsOf = (owner: string): string[] =>
      fields.map(splitPath).flatMap(([path, name]) => (path === owner ? name : []));

    const own = new Set([...this.meta.primaryKeys, ...fieldsOf('')]);
    // By column: by property, a foreign key would turn into the joined table's key.
    const selected = (name: string): string => {
      const property = this.property(name);
      return this.qualified(
        scalarOf(property) === property ? name : (property.fieldNames[0] ?? name),
      );
    };
    this.builder.select([...own].map(selected));
    for (const path of populate) {
      // MikroORM adds the joined entity's primary key itself.
      const joined = fieldsOf(path).filter((name) => !this.property(`${path}.${name}`).primary);
      const [field, alias, type] = this.addJoin(path);
      this.populated.add(path);
      this.builder.joinAndSelect(field, alias, {}, type, undefined, joined);
    }
    return this;
  }

  addSql(sql: string): this {
    this.builder.addSelect(raw(sql));
    return this;
  }

  /** `locate` gives the path of a property that a filter query names. */
  where(condition: Where, locate = (property: string): string => property): this {
    if (typeof condition === 'string') {
      this.builder.andWhere(condition);
      return this;
    }
    for (const entry of Object.entries(condition))
      this.builder.andWhere(this.located(entry, locate));
    return this;
  }

  orderBy(
    keys: readonly string[],
    direction: 'asc' | 'desc',
    firstBy: readonly object[] = [],
  ): this {
    this.builder.orderBy([...firstBy, ...keys.map((key) => ({ [raw(key)]: direction }))]);
    return this;
  }

  limit(rows: number, offset = 0): this {
    this.builder.limit(rows, offset);
    return this;
  }

  toSql(): string {
    return this.builder.getFormattedQuery();
  }

  /** A property's column as the query's own clauses name it. Joins its table if need be. */
  column(path: string): string {
    const [owner] = splitPath(path);
    return `"${this.aliasOf(owner)}"."${this.property(path).fieldNames[0]}"`;
  }

  /** The name of a selected property's column in the query's result. */
  output(path: string): string {
    const [owner, name] = splitPath(path);
    // With no join, a related record's id is the foreign key, and its other properties are copies.
    if (!this.populated.has(owner)) return this.output(this.property(path).primary ? owner : name);
    const [column] = this.property(path).fieldNames;
    return owner === '' ? `"${column}"` : `"${this.aliasOf(owner)}__${column}"`;
  }

  /** A property's SQL type. */
  typeOf(path: string): string {
    return sqlTypeOf(this.property(path));
  }

  /** How a selected property gets into a row, from the subquery that has this alias. */
  travelOf(path: string, alias: string): Travel {
    const [owner, name] = splitPath(path);
    const prefix = path.slice(0, -name.length);
    const output = (part: string): string => `${alias}.${this.output(prefix + part)}`;
    return travelOf(this.em, this.metaOf(owner), this.property(path), output);
  }

  private located([property, test]: [string, unknown], locate: (property: string) => string): Row {
    const within = (query: object): Row => ({
      $and: Object.entries(query).map((entry) => this.located(entry, locate)),
    });
    if (property.startsWith('$')) {
      return { [property]: Array.isArray(test) ? test.map(within) : within(test as object) };
    }
    if (RawQueryFragment.isKnownFragment(property)) return { [property]: test };
    const path = locate(property);
    // MikroORM follows a relation in a condition only from a key that has no alias.
    return { [path.includes('.') ? this.qualified(path) : path]: test };
  }

  private metaOf(path: string): EntityMetadata {
    return (path !== '' && this.property(path).targetMeta) || this.meta;
  }

  private property(path: string): EntityProperty {
    const [owner, name] = splitPath(path);
    const property = this.metaOf(owner).properties[name];
    if (!property) throw new Error(`Expected ${this.meta.className} to have a property ${path}.`);
    return property;
  }

  private qualified(path: string): string {
    const [owner, name] = splitPath(path);
    return `${this.aliasOf(owner)}.${name}`;
  }

  private aliasOf(path: string): string {
    const known = this.aliases.get(path);
    if (known !== undefined) return known;
    const [field, alias, type] = this.addJoin(path);
    this.builder.join(field, alias, {}, type);
    return alias;
  }

  private addJoin(path: string): [field: string, alias: string, type: JoinType] {
    const field = this.qualified(path);
    const alias = this.nextAlias();
    this.aliases.set(path, alias);
    return [field, alias, this.isOptional(path) ? JoinType.leftJoin : JoinType.innerJoin];
  }

  private isOptional(path: string): boolean {
    if (path === '') return false;
    return this.property(path).nullable === true || this.isOptional(splitPath(path)[0]);
  }
}

/** The path from an edge to a record's property. A link's own copy saves the join, and is what its indexes hold. */
export function pathAcross(relation: ToMany | undefined, key: KeyForm, property: string): string {
  if (relation?.node === undefined || relation.copied?.includes(property)) return property;
  return property === key.property ? relation.node : `${relation.node}.${property}`;
}

function splitPath(path: string): [owner: string, name: string] {
  const dot = path.lastIndexOf('.');
  return [path.slice(0, Math.max(dot, 0)), path.slice(dot + 1)];
}
