import { ReferenceKind, type EntityMetadata, type EntityProperty } from '@mikro-orm/postgresql';
import { ownFieldsOf } from '../../../graph/schema/declarations.js';
import type { EntityClass } from '../../../graph/schema/needs.js';
import { isColumn } from '../../../graph/schema/unmet-needs.js';
import { OperatorError } from '../../../operator-error.js';
import { OPERATIONS, recordingOf, type Operation } from '../../../editing/recorded.js';
import { columnOf, prefixOf } from './value-sql.js';
import { watchedIn, type Watched } from './watched.js';

/** A record in whose history a table's rows stand. */
export interface Owner {
  relation: EntityProperty;
  target: EntityMetadata;
  field: string;
  /** What tells one of its rows from the others. */
  rowKeys: EntityProperty[];
  /** Only the fact that its rows changed is kept. */
  isWithheld?: boolean;
}

/** What the entities and the schema say of a table's history. */
export interface RecordedTable {
  meta: EntityMetadata;
  operations: Operation[];
  watched: Watched[];
  /** Empty when its rows have a history of their own. */
  owners: Owner[];
  shown: { relation: EntityProperty; target: EntityMetadata; watched: Watched[] }[];
}

/** Undefined for an entity that clients see nothing of, unless it asks to be recorded. */
export function recordedTableOf(meta: EntityMetadata): RecordedTable | undefined {
  const recording = recordingOf(meta.class as EntityClass);
  if (meta.pivotTable && !recording && !prefixOf(meta)) return pivotTableOf(meta);
  const { under = {}, shows = {}, omits = [], withholds = [] } = recording ?? {};
  for (const name of [...omits, ...withholds]) propertyOf(meta, name);
  const operations = operationsOf(meta);
  if (operations.length === 0) return undefined;
  return {
    meta,
    operations,
    watched: watchedIn(meta),
    owners: Object.entries(under).map(([name, field]) => ({
      ...relationOf(meta, name),
      field,
      rowKeys: meta.getPrimaryProps().filter((key) => key.name !== name),
    })),
    shown: Object.entries(shows).map(([name, fields]) => {
      const { relation, target } = relationOf(meta, name);
      const all = watchedIn(target);
      const watched = fields.map(
        (field) =>
          all.find((each) => each.name === field && each.value) ??
          refuse(meta, `shows "${field}", which is no public field of ${target.className}`),
      );
      return { relation, target, watched };
    }),
  };
}

function operationsOf(meta: EntityMetadata): Operation[] {
  const recording = recordingOf(meta.class as EntityClass);
  const isLink = meta
    .getPrimaryProps()
    .every(({ targetMeta }) => targetMeta && prefixOf(targetMeta));
  const isSeen = ownFieldsOf(meta.class).length > 0 || (isLink && meta.compositePK);
  return (recording ?? isSeen)
    ? OPERATIONS.filter((each) => !recording?.skips?.includes(each))
    : [];
}

/** The rows of a `@ManyToMany` stand in the history of each end that has the collection. */
function pivotTableOf(meta: EntityMetadata): RecordedTable | undefined {
  const endsAt = ([column, ...others]: string[]): EntityProperty[] =>
    meta.relations.filter((each) => others.length === 0 && columnOf(each) === column);
  const owners = meta.relations.flatMap((relation) => {
    const target = relation.targetMeta as EntityMetadata;
    const { omits = [], withholds = [] } = recordingOf(target.class as EntityClass) ?? {};
    // MikroORM gives an end that declares none a collection that is not persisted.
    const collection = target.props.find(
      ({ pivotEntity, joinColumns, persist }) =>
        persist !== false &&
        pivotEntity === meta.className &&
        endsAt(joinColumns).includes(relation),
    );
    if (!collection || omits.includes(collection.name) || operationsOf(target).length === 0)
      return [];
    const field = ownFieldsOf(target.class).find(({ property }) => property === collection.name);
    return {
      relation,
      target,
      field: field?.name ?? collection.name,
      rowKeys: endsAt(collection.inverseJoinColumns),
      isWithheld: field?.isOpen === false || withholds.includes(collection.name),
    };
  });
  if (owners.length === 0) return undefined;
  return { meta, operations: [...OPERATIONS], watched: watchedIn(meta), owners, shown: [] };
}

function relationOf(
  meta: EntityMetadata,
  name: string,
): { relation: EntityProperty; target: EntityMetadata } {
  const relation = propertyOf(meta, name);
  const target = relation.targetMeta;
  if (target && prefixOf(target) && isColumn(relation)) return { relation, target };
  return refuse(meta, `follows "${name}", which does not lead to a @NodeType entity`);
}

function propertyOf(meta: EntityMetadata, name: string): EntityProperty {
  const property = meta.properties[name];
  const isCollection = property?.kind === ReferenceKind.MANY_TO_MANY;
  if (property && (isColumn(property) || isCollection)) return property;
  return refuse(meta, `names "${name}", which is not one of its columns`);
}

function refuse({ className }: EntityMetadata, fault: string): never {
  throw new OperatorError(`@Recorded on ${className} ${fault}.`);
}
