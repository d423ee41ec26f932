import { defaultFieldResolver, GraphQLError, type GraphQLSchema } from 'graphql';
import type { AccessContext } from './viewer.js';

/** Closes every field of Mutation, so that a new one cannot forget to check. */
export function guardMutations(schema: GraphQLSchema): void {
  for (const field of Object.values(schema.getMutationType()?.getFields() ?? {})) {
    const resolve = field.resolve ?? defaultFieldResolver;
    field.resolve = async (root, args, context: AccessContext, info) => {
      await requireEditor(context);
      return resolve(root, args, context, info);
    };
  }
}

/** Throws UNAUTHENTICATED or FORBIDDEN, unless the request may edit. */
export async function requireEditor({ identify }: AccessContext): Promise<void> {
  const identity = await identify();
  if (!identity.viewer) {
    throw new GraphQLError(identity.reason, { extensions: { code: 'UNAUTHENTICATED' } });
  }
  if (!identity.viewer.canEdit) {
    const message = 'Your account lacks the role that editing needs. Ask an administrator for it.';
    throw new GraphQLError(message, { extensions: { code: 'FORBIDDEN' } });
  }
}
