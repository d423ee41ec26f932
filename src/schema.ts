import 'reflect-metadata';
import { specifiedDirectives, type GraphQLSchema } from 'graphql';
import { buildSchemaSync } from 'type-graphql';
import { charityQueries } from './charity/charity.queries.js';
import { fundraisingQueries } from './fundraising/fundraising.queries.js';
import { attachLoading } from './graph/execution/attach-loading.js';
import { loadDirective } from './graph/schema/load-directive.js';
import { nodeQuery } from './graph/schema/loaded-fields.js';
import { trusteeQueries } from './trustee/trustee.queries.js';

export const schema: GraphQLSchema = buildSchemaSync({
  resolvers: [nodeQuery, ...charityQueries, ...trusteeQueries, ...fundraisingQueries],
  directives: [...specifiedDirectives, loadDirective],
  validate: false,
});

const queryType = schema.getQueryType();
if (queryType) queryType.description = 'Reads. They are public, and load only what is selected.';

attachLoading(schema);
