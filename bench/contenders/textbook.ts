// The usual way to join these libraries: em.find with populate, hydrated entities, stock Apollo.
import { readFileSync } from 'node:fs';
import { ApolloServer } from '@apollo/server';
import { startStandaloneServer } from '@apollo/server/standalone';
import { MikroORM, raw, type EntityManager } from '@mikro-orm/postgresql';
import type { GraphQLResolveInfo } from 'graphql';
import ormConfig from '../../mikro-orm.config.js';
import { Charity } from '../../src/features/charity/charity.entity.js';
import { FundraisingEvent } from '../../src/features/fundraising/event.entity.js';
import { FundraisingOrganiser } from '../../src/features/fundraising/organiser.entity.js';
import { keyFormOf } from '../../src/graph/schema/keys.js';
import { decodeCursor } from '../../src/graph/paging/cursor.js';
import type { EntityClass } from '../../src/graph/schema/needs.js';
import { keyOfNodeId, toNodeId } from '../../src/graph/schema/node.js';
import { Trustee } from '../../src/features/trustee/trustee.entity.js';
import { WORKLOADS, type WorkloadName } from '../workloads.js';

interface Context {
  em: EntityManager;
}

interface Paging {
  first: number;
}

const orm = await MikroORM.init({
  ...ormConfig,
  dbName: 'postgres',
  driverOptions: { connection: { connectionString: process.env.DATABASE_URL } },
});

function populateFor({ operation }: GraphQLResolveInfo): never[] {
  return WORKLOADS[operation.name?.value as WorkloadName].populate as never[];
}

function page<Edge extends { node: { id: number } }>(
  all: Edge[],
  keyOf: (node: Edge['node']) => string,
  { first }: Paging,
): object {
  const compare = (a: string, b: string): number => Number(a > b) - Number(a < b);
  const edges = all
    .sort((a, b) => compare(keyOf(a.node), keyOf(b.node)) || a.node.id - b.node.id)
    .slice(0, first);
  return { edges, nodes: edges.map(({ node }) => node) };
}

const byName = ({ name }: { name: string }): string => name.toLowerCase();
const idOf = (entity: EntityClass) => (record: { id: number }) => toNodeId(entity, record.id);

const resolvers = {
  Query: {
    charity: (_: unknown, { id }: { id: string }, { em }: Context, info: GraphQLResolveInfo) =>
      em.findOne(Charity, keyOfNodeId(Charity, id) ?? 0, {
        populate: populateFor(info),
        strategy: 'balanced',
      }),
    async charities(
      _: unknown,
      { first, after }: Paging & { after: string },
      { em }: Context,
      info: GraphQLResolveInfo,
    ) {
      const { key, id } = decodeCursor(
        after,
        'Charity NAME_ASC',
        'text',
        keyFormOf(Charity),
        'after',
      );
      const where = { [raw((c) => `(${c}.sort_name, ${c}.id) > (?, ?)`, [key, id])]: [] };
      const nodes = await em.find(Charity, where, {
        populate: populateFor(info),
        // Joining several collections would multiply their rows.
        strategy: 'balanced',
        orderBy: { sortName: 'asc', id: 'asc' },
        limit: first,
      });
      return { nodes };
    },
  },
  Charity: {
    id: idOf(Charity),
    trustees: ({ seats }: Charity, paging: Paging) =>
      page(
        seats.map(({ trustee: node, role, isChair }) => ({ node, role, isChair })),
        byName,
        paging,
      ),
    events: ({ benefits }: Charity, paging: Paging) =>
      page(
        benefits.map(({ event: node, proceedsShare }) => ({ node, proceedsShare })),
        ({ startDate }) => startDate,
        paging,
      ),
  },
  Trustee: {
    id: idOf(Trustee),
    charities: ({ seats }: Trustee, paging: Paging) =>
      page(
        seats.map(({ charity: node }) => ({ node })),
        byName,
        paging,
      ),
  },
  FundraisingEvent: {
    id: idOf(FundraisingEvent),
    charities: ({ beneficiaries }: FundraisingEvent, paging: Paging) =>
      page(
        beneficiaries.map(({ charity: node }) => ({ node })),
        byName,
        paging,
      ),
  },
  FundraisingOrganiser: { id: idOf(FundraisingOrganiser) },
};

await startStandaloneServer(
  new ApolloServer<Context>({ typeDefs: readFileSync('schema.graphql', 'utf8'), resolvers }),
  {
    listen: { host: '127.0.0.1', port: Number(process.env.PORT) },
    context: () => Promise.resolve({ em: orm.em.fork() }),
  },
);
