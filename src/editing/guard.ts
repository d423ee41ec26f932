import { defaultFieldResolver, type GraphQLSchema } from 'graphql';
import type { OwnerKind } from './permission.js';
import { forbidden, viewerIn, type AccessContext, type Viewer } from './viewer.js';

const EDITORS = { charity: "a charity's editors", organiser: "an organiser's editors" };

/** Closes every field of Mutation to all but admins, and the editors whom it declares. */
export function guardMutations(schema: GraphQLSchema): void {
  for (const field of Object.values(schema.getMutationType()?.getFields() ?? {})) {
    const resolve = field.resolve ?? defaultFieldResolver;
    const kinds = (field.extensions.forEditorsOf ?? []) as OwnerKind[];
    const allowed = ['administrators', ...kinds.map((kind) => EDITORS[kind])].join(' and ');
    field.resolve = async (root, args, context: AccessContext, info) => {
      const viewer = await requireEditor(context);
      if (!viewer.isAdmin && !kinds.some((kind) => viewer[`${kind}Keys`].size > 0)) {
        throw forbidden(`Only ${allowed} can do this.`);
      }
      return resolve(root, args, context, info);
    };
  }
}

/** Throws UNAUTHENTICATED or FORBIDDEN, unless the request may edit something. */
export async function requireEditor({ identify }: AccessContext): Promise<Viewer> {
  const viewer = viewerIn(await identify());
  if (viewer.canEdit) return viewer;
  throw forbidden('Your account has no right to edit anything. Ask an administrator for access.');
}

/**
 * For TypeGraphQL's `@Authorized()`, which lets in any viewer, `@Authorized('editor')`, which lets
 * in one who may edit something, and `@Authorized('admin')`.
 */
export async function isAuthorized(
  { context }: { context: AccessContext },
  roles: readonly unknown[],
): Promise<boolean> {
  const viewer = viewerIn(await context.identify());
  if (roles.includes('editor')) await requireEditor(context);
  else if (roles.includes('admin')) {
    if (!viewer.isAdmin) throw forbidden('This is only for administrators.');
  } else if (roles.length > 0) {
    throw new Error(
      `Expected @Authorized to name "editor" or "admin", but got ${roles.join(', ')}.`,
    );
  }
  return true;
}
