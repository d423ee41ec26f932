import {
  DirectiveLocation,
  GraphQLBoolean,
  GraphQLDirective,
  GraphQLNonNull,
  GraphQLString,
} from 'graphql';

export const deferDirective = new GraphQLDirective({
  name: 'defer',
  description:
    'Sends a fragment later, in a part of its own, to a client that accepts `multipart/mixed`. The parts, merged, are the answer without it.',
  locations: [DirectiveLocation.FRAGMENT_SPREAD, DirectiveLocation.INLINE_FRAGMENT],
  args: {
    if: {
      type: new GraphQLNonNull(GraphQLBoolean),
      defaultValue: true,
      description: 'False sends it at once.',
    },
    label: { type: GraphQLString, description: 'Comes back with the part.' },
  },
});
