import { ReferenceKind, type EntityManager, type EntityProperty } from '@mikro-orm/postgresql';
import {
  getNamedType,
  type GraphQLInputObjectType,
  GraphQLString,
  isObjectType,
  type GraphQLField,
  type GraphQLInputFieldConfigMap,
  type GraphQLInputType,
  type GraphQLObjectType,
} from 'graphql';
import { keyFormOf, metadataOf } from '../schema/keys.js';
import type { ToMany, WhereOptions } from '../schema/listing.js';
import {
  needOf,
  restrictionOf,
  storedAs,
  type EntityClass,
  type ListNeed,
} from '../schema/needs.js';
import type { InputTypes } from './input-types.js';
import { idTestsOf, valueTestsOf, type ValueTests } from './operators.js';
import { USUAL_MOST, USUAL_ROWS, type Crossing, type Member, type Subject } from './subject.js';

// Derives what can be tested of each entity, and its input type, from the fields of a built schema.

type Field = GraphQLField<unknown, unknown>;

interface Derived {
  subject: Subject;
  type: GraphQLInputObjectType;
}

/** A member, and its field in the input type. */
type Entry = [name: string, member: Member, type: GraphQLInputType, description: string];

export function takesWhere(field: Field, { listing }: ListNeed): boolean {
  return field.extensions.isInWhere !== false && listing.where !== false;
}

export class Subjects {
  private readonly derived = new Map<EntityClass, Derived>();

  constructor(
    private readonly types: readonly GraphQLObjectType[],
    private readonly lists: readonly ListNeed[],
    private readonly inputs: InputTypes,
    private readonly em: EntityManager,
  ) {}

  of(entity: EntityClass): Derived | undefined {
    const source = this.types.find((type) => storedAs(type)?.entity === entity);
    if (!source || this.derived.has(entity)) return this.derived.get(entity);

    const own =
      this.lists.map(({ listing }) => listing).find((each) => each.entity === entity && each.where)
        ?.where || {};
    const subject: Subject = {
      typeName: source.name,
      meta: this.em.getMetadata().get(entity.name),
      key: keyFormOf(entity),
      rows: own.rows ?? USUAL_ROWS,
      members: new Map(),
    };
    const entries: Entry[] = [];
    const type = this.inputs.ofRecord(own.name ?? source.name, source.name, () =>
      fieldsOf(entries),
    );
    // Before its members, which can lead back to it.
    this.derived.set(entity, { subject, type });

    for (const [name, condition] of Object.entries(own.tests ?? {})) {
      if (!name.includes('.'))
        entries.push([
          name,
          { kind: 'condition', condition },
          GraphQLString,
          condition.description ?? '',
        ]);
    }
    const reserved = ['and', 'or', 'not', ...entries.map(([name]) => name)];
    const open = Object.values(source.getFields()).filter(({ name }) => !reserved.includes(name));
    entries.push(...open.flatMap((field) => this.entriesOf(field, subject, own)));
    for (const [name, member] of entries) subject.members.set(name, member);
    return { subject, type };
  }

  private entriesOf(field: Field, subject: Subject, own: WhereOptions): Entry[] {
    const need = needOf(field);
    if (restrictionOf(field) || field.extensions.isInWhere === false) return [];
    const entity = subject.meta.class as EntityClass;
    if (need?.kind === 'columns' && need.idPrefix)
      return [this.valueEntry(field, subject.key.property, idTestsOf(entity))];
    if (need?.kind === 'toOne') {
      const edge = need.entity();
      const relation = { edge, parent: keyFormOf(edge).property, most: 1 };
      return this.relationEntry(field, 'one', edge, relation, subject, need.property);
    }
    if (need?.kind === 'list') {
      if (!need.relation || !takesWhere(field, need)) return [];
      // Edges that are worked out, as a formula is, have no price that could be known.
      if (metadataOf(need.relation.edge)?.virtual) return [];
      const [kind, relation] =
        need.gives === 'one'
          ? (['one', { ...need.relation, most: 1 }] as const)
          : (['many', need.relation] as const);
      return this.relationEntry(
        field,
        kind,
        need.listing.entity,
        relation,
        subject,
        subject.key.property,
      );
    }
    const isPlain = need?.kind === 'columns' && !need.value && !need.expression;
    const name = isPlain ? need.properties[0] : need?.kind === 'resolver' ? need.gives : undefined;
    return this.storedEntry(field, subject.meta.properties[name ?? ''], own);
  }

  /** A formula has no price that could be known. */
  private storedEntry(
    field: Field,
    property: EntityProperty | undefined,
    own: WhereOptions,
  ): Entry[] {
    if (!property || property.formula || property.persist === false) return [];
    const named = getNamedType(field.type);
    if (property.kind === ReferenceKind.EMBEDDED) {
      if (property.object || !isObjectType(named)) return [];
      const entries = Object.values(named.getFields())
        .filter(
          (each) =>
            !restrictionOf(each) &&
            each.extensions.isInWhere !== false &&
            needOf(each)?.kind !== 'resolver',
        )
        .flatMap((each) => this.storedEntry(each, property.embeddedProps[each.name], {}));
      if (entries.length === 0) return [];
      const type = this.inputs.ofEmbedded(named.name, () => fieldsOf(entries));
      const members = new Map(entries.map(([name, member]) => [name, member]));
      return [[field.name, { kind: 'group', members }, type, field.description ?? '']];
    }
    const tests =
      property.kind === ReferenceKind.SCALAR ? valueTestsOf(field.type, property) : undefined;
    if (!tests) return [];
    for (const operator of Object.keys(tests.operators)) {
      const better = own.tests?.[`${field.name}.${operator}`];
      if (better) tests.operators[operator] = better;
    }
    return [this.valueEntry(field, property.name, tests)];
  }

  private valueEntry({ name, description }: Field, property: string, tests: ValueTests): Entry {
    return [
      name,
      { kind: 'value', property, operators: tests.operators },
      this.inputs.ofValue(tests.name, tests.operand, Object.keys(tests.operators)),
      description ?? '',
    ];
  }

  private relationEntry(
    field: Field,
    kind: 'one' | 'many',
    entity: EntityClass,
    relation: ToMany,
    owner: Subject,
    from: string,
  ): Entry[] {
    const target = this.of(entity);
    if (!target) return [];
    const { edge, parent, node } = relation;
    const isToOne = needOf(field)?.kind === 'toOne';
    const back = this.lists.find(({ relation: other }) =>
      isToOne
        ? other?.edge === owner.meta.class && other.parent === from
        : other?.edge === edge && other.parent === node && other.node === parent,
    );
    const crossing: Crossing = {
      ...relation,
      name: field.name,
      to: target.subject,
      from,
      most: relation.most ?? USUAL_MOST,
      total:
        relation.total ??
        (node ? 2 * Math.min(owner.rows, target.subject.rows) : target.subject.rows),
      mostBack: node || isToOne ? (back?.relation?.most ?? USUAL_MOST) : 1,
    };
    if (kind === 'one')
      return [[field.name, { kind, crossing }, target.type, 'It has one, which meets this.']];
    const type = this.inputs.ofRecords(target.type, target.subject.typeName);
    return [[field.name, { kind, crossing }, type, field.description ?? '']];
  }
}

function fieldsOf(entries: readonly Entry[]): GraphQLInputFieldConfigMap {
  return Object.fromEntries(
    entries.map(([name, , type, description]) => [name, { type, description }]),
  );
}
