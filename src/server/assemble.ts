import { MikroORM, type EntityManager } from '@mikro-orm/postgresql';
import type { GraphQLSchema } from 'graphql';
import { ormOptions } from '../db/connecting/orm-options.js';
import { trackMutations } from '../editing/writes.js';
import type { Feature } from '../feature.js';
import { guardMutations, isAuthorized } from '../editing/guard.js';
import { builtInFeatures } from '../features/index.js';
import { asSubgraph } from '../graph/federation/subgraph.js';
import { buildGraphSchema } from '../graph/schema/build-schema.js';
import { fieldsGivenBy, fieldsOn } from '../graph/schema/declarations.js';
import { SchemaError } from '../graph/schema/meet-needs.js';
import { OperatorError } from '../operator-error.js';

/** The built-in features and then these, once it is sure that no two give the same name. */
export function withBuiltIns(added: readonly Feature[] = []): readonly Feature[] {
  const features = [...builtInFeatures, ...added];
  const givers = new Map<string, Feature>();
  const clashes = new Set<string>();
  const claim = (feature: Feature, what: string): void => {
    const earlier = givers.get(what);
    if (earlier) clashes.add(`${what} is given by both "${earlier.name}" and "${feature.name}".`);
    givers.set(what, feature);
  };

  for (const feature of features) {
    if (typeof feature?.name !== 'string' || !/^[\w@/.-]+$/.test(feature.name)) {
      throw new OperatorError(
        'Each feature comes from defineFeature(), and has a name with no spaces.',
      );
    }
    claim(feature, `The feature name "${feature.name}"`);
    for (const { name } of feature.entities ?? []) claim(feature, `The entity ${name}`);
    const kinds = [
      ...(feature.sheets ?? []).map(({ name }) => name),
      ...Object.keys(feature.listings ?? {}),
    ];
    for (const name of kinds) claim(feature, `The sheet "${name}"`);
    for (const { name } of feature.migrations ?? [])
      claim(feature, `${feature.name}'s migration ${name}`);
    for (const { name, on } of (feature.resolvers ?? []).flat().flatMap(fieldsGivenBy)) {
      // A feature may resolve a field of its own entity, but never take over another's.
      const owner = features.find(({ entities }) => entities?.some((entity) => entity === on));
      if (on && owner && owner !== feature && fieldsOn(on).includes(name))
        claim(owner, `The field ${name}`);
      claim(feature, `The field ${name}`);
    }
  }
  if (clashes.size > 0) throw new OperatorError(['The features clash:', ...clashes].join('\n  '));
  return features;
}

/** The features' schema. Without `em` it needs no database. */
export function schemaOf(
  features: readonly Feature[],
  em?: EntityManager,
  { FEDERATION } = { FEDERATION: false },
): GraphQLSchema {
  let schema: GraphQLSchema;
  try {
    schema = buildGraphSchema({
      em: em ?? MikroORM.initSync({ ...ormOptions(features), dbName: 'none', connect: false }).em,
      resolvers: features.flatMap(({ resolvers = [] }) => resolvers.flat()),
      authChecker: isAuthorized,
    });
  } catch (error) {
    throw error instanceof SchemaError ? new OperatorError(error.message) : error;
  }

  const [queryType, mutationType] = [schema.getQueryType(), schema.getMutationType()];
  if (queryType) queryType.description = 'Reads. They are public, and load only what is selected.';
  if (mutationType) {
    mutationType.description =
      'Writes. Each needs a bearer token and is one transaction: after a user error it has written nothing.';
  }
  const subscriptionType = schema.getSubscriptionType();
  if (subscriptionType) {
    subscriptionType.description =
      'Over graphql-ws. Each gives its selection at once, and again whenever its answer changes.';
  }
  trackMutations(schema);
  guardMutations(schema);
  return FEDERATION ? asSubgraph(schema, { Charity: ['orgId'] }) : schema;
}
