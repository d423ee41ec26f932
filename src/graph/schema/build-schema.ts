import 'reflect-metadata';
import type { EntityManager } from '@mikro-orm/postgresql';
import {
  GraphQLSchema,
  isAbstractType,
  isObjectType,
  specifiedDirectives,
  validateSchema,
} from 'graphql';
import { buildSchemaSync, type BuildSchemaOptions } from 'type-graphql';
import { deferDirective } from '../deferring/defer-directive.js';
import { addWheres } from '../where/add-wheres.js';
import { nodeQueries } from './declared-fields.js';
import { forgetEarlierSchemas, type ResolverClass } from './declarations.js';
import { applyListAdditions } from './list-additions.js';
import { loadDirective } from './load-directive.js';
import { meetNeeds, SchemaError } from './meet-needs.js';
import { needOf, type EntityClass, type Row } from './needs.js';
import { idPrefixOf } from './node.js';

export interface SchemaParts {
  /** Knows the entities. It need not be connected. */
  em: EntityManager;
  resolvers: readonly ResolverClass[];
  /** For TypeGraphQL's `@Authorized`. */
  authChecker?: BuildSchemaOptions['authChecker'];
}

// TypeGraphQL insists on one, though a subscription here is an operation that is run again.
const NO_EVENTS = { publish: refuseEvents, subscribe: refuseEvents };

function refuseEvents(): never {
  throw new Error('Expected the subscription to be run by the executor.');
}

/** Builds a schema with TypeGraphQL, and gives every field a way to be loaded, or says which has none. */
export function buildGraphSchema({ em, resolvers, authChecker }: SchemaParts): GraphQLSchema {
  const entities = Object.values(em.getMetadata().getAll()).map(
    (meta) => meta.class as EntityClass,
  );
  const nodes = entities.filter((entity) => idPrefixOf(entity) !== undefined);
  for (const entity of nodes) {
    const other = nodes.find((each) => each !== entity && idPrefixOf(each) === idPrefixOf(entity));
    if (other) throw new SchemaError([`${entity.name} and ${other.name} have the same id prefix.`]);
  }

  const all = [...(nodes.length > 0 ? nodeQueries : []), ...resolvers];
  forgetEarlierSchemas();
  let schema: GraphQLSchema;
  try {
    schema = buildSchemaSync({
      resolvers: all as [ResolverClass, ...ResolverClass[]],
      orphanedTypes: nodes,
      directives: [...specifiedDirectives, loadDirective, deferDirective],
      validate: false,
      // It is checked below, once it is whole.
      skipCheck: true,
      authChecker,
      pubSub: NO_EVENTS,
    });
  } catch (error) {
    const { message, details } = error as Error & { details?: Error[] };
    throw new SchemaError(details?.map((each) => each.message) ?? [message]);
  }

  const types = Object.values(schema.getTypeMap()).filter(({ name }) => !name.startsWith('__'));
  const objects = types.filter(isObjectType);
  const lists = objects
    .flatMap((type) => Object.values(type.getFields()))
    .filter((field) => needOf(field)?.kind === 'list');
  const query = schema.getQueryType();
  refuseIfAny(query ? applyListAdditions(query, lists) : []);
  meetNeeds(objects, em, all);
  refuseIfAny(addWheres(objects, new Set(Object.keys(schema.getTypeMap())), em));
  for (const type of types.filter(isAbstractType)) {
    const { resolveType } = type;
    // TypeGraphQL tells types apart by their classes, which a row does not have.
    type.resolveType = (value: Row, ...rest) =>
      (value.__typename as string | undefined) ?? resolveType?.(value, ...rest);
  }
  return withNewTypes(schema);
}

/** The same schema, which knows the types that were added to its fields, and is valid. */
function withNewTypes(schema: GraphQLSchema): GraphQLSchema {
  let whole: GraphQLSchema;
  try {
    whole = new GraphQLSchema({ ...schema.toConfig(), assumeValid: false });
  } catch (error) {
    throw new SchemaError([(error as Error).message]);
  }
  refuseIfAny(validateSchema(whole).map(({ message }) => message));
  return whole;
}

function refuseIfAny(problems: readonly string[]): void {
  if (problems.length > 0) throw new SchemaError(problems);
}
