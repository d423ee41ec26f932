import { Extensions, UseMiddleware, type MiddlewareFn } from 'type-graphql';
import { forbidden, mayEdit, viewerIn, type Identity, type Owners } from './viewer.js';

export type OwnerKind = keyof Owners;

/**
 * Opens a mutation to the editors of a charity, of an organiser, or of either. Without this it is
 * for admins. It must write through `transact`, and call `edit.permit` on the rows that it has
 * locked: for an editor, nothing commits otherwise.
 */
export function ForEditorsOf(...kinds: [OwnerKind, ...OwnerKind[]]): MethodDecorator {
  return (prototype, method, descriptor) => {
    Extensions({ forEditorsOf: kinds })(prototype, method, descriptor);
    UseMiddleware(withholdEntityManager('is open to editors'))(prototype, method, descriptor);
  };
}

/** What the context's own entity manager wrote would pass no check. */
export function withholdEntityManager(reason: string): MiddlewareFn {
  return (call, next) => {
    const get = (): never => {
      throw new Error(
        `${call.info.fieldName} ${reason}, so it must use transact() and not context.em.`,
      );
    };
    call.context = Object.defineProperty({ ...call.context }, 'em', { get, enumerable: false });
    return next();
  };
}

/** Throws UNAUTHENTICATED or FORBIDDEN, unless the viewer is an admin or edits one of the owners. */
export function requireOwner(identity: Identity, owners: Owners, refusal?: string): void {
  if (mayEdit(viewerIn(identity), owners)) return;
  const kinds = Object.keys(owners).join(' or ');
  throw forbidden(
    refusal ??
      (kinds
        ? `You are not an editor of this ${kinds}. Ask an administrator for access.`
        : 'Only an administrator can do this.'),
  );
}

/** The checks of one attempt at a transaction. */
export class Permission {
  private isChecked = false;

  constructor(private readonly identity: Identity) {}

  readonly permit = (owners: Owners, refusal?: string): void => {
    requireOwner(this.identity, owners, refusal);
    this.isChecked = true;
  };

  /** Work with no viewer is a route's, such as a webhook, which checks its caller in its own way. */
  requireChecked(): void {
    if (this.isChecked || !this.identity.viewer) return;
    requireOwner(this.identity, {});
  }
}
