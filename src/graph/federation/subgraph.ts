import {
  GraphQLList,
  GraphQLNonNull,
  GraphQLObjectType,
  GraphQLScalarType,
  GraphQLSchema,
  GraphQLString,
  GraphQLUnionType,
  parse,
  print,
  printSchema,
  visit,
  type GraphQLInterfaceType,
} from 'graphql';
import { resolverFor } from '../resolving/declared-resolvers.js';
import type { Need } from '../schema/needs.js';
import type { OtherKeys } from './representations.js';

// 2.4 is the first with subscriptions.
const LINK =
  'extend schema @link(url: "https://specs.apollo.dev/federation/v2.4", import: ["@key", "@shareable"])';

/** Adds Apollo Federation's two fields to a schema that has just been built. Each `Node` is an entity. */
export function asSubgraph(schema: GraphQLSchema, otherKeys: OtherKeys): GraphQLSchema {
  const types = schema.getPossibleTypes(schema.getType('Node') as GraphQLInterfaceType);
  const sdl = sdlOf(schema, types, otherKeys);
  const need: Need = { kind: 'node' };
  const any = new GraphQLScalarType({ name: '_Any' });
  const added = new GraphQLObjectType({
    name: 'Query',
    fields: {
      _service: {
        description: 'The schema, for a gateway to compose.',
        type: new GraphQLNonNull(
          new GraphQLObjectType({
            name: '_Service',
            fields: { sdl: { type: new GraphQLNonNull(GraphQLString) } },
          }),
        ),
        resolve: () => ({ sdl }),
      },
      _entities: {
        description: 'The records with these keys, in order, with null where there is none.',
        type: new GraphQLNonNull(new GraphQLList(new GraphQLUnionType({ name: '_Entity', types }))),
        args: {
          representations: { type: new GraphQLNonNull(new GraphQLList(new GraphQLNonNull(any))) },
        },
        resolve: resolverFor(need),
        extensions: { need, otherKeys },
      },
    },
  });
  Object.assign(schema.getQueryType()?.getFields() ?? {}, added.getFields());
  return new GraphQLSchema(schema.toConfig());
}

function sdlOf(
  schema: GraphQLSchema,
  entities: readonly GraphQLObjectType[],
  otherKeys: OtherKeys,
): string {
  const marks = new Map([['PageInfo', '@shareable']]);
  for (const { name } of entities) {
    const keys = ['id', ...(otherKeys[name] ?? [])];
    marks.set(name, keys.map((key) => `@key(fields: "${key}")`).join(' '));
  }
  // A gateway has its own `@defer`, and passes on no `@load`.
  const document = visit(parse(printSchema(schema)), { DirectiveDefinition: () => null });
  const marked = print(document).replace(/^type (\w+).*(?= \{$)/gm, (head, name: string) =>
    marks.has(name) ? `${head} ${marks.get(name)}` : head,
  );
  return `${LINK}\n\n${marked}\n`;
}
