import { adminNamed, editorNamed, type Identity, type Viewer } from '../editing/viewer.js';
import { Charity, FundraisingOrganiser } from '../authoring.js';
import { requireKeyOfNodeId } from '../graph/schema/node.js';

interface ViewerFacts extends Partial<Omit<Viewer, 'canEdit'>> {
  /** The ids of the charities that it is an editor of. */
  charities?: readonly string[];
  /** The ids of the organisers that it is an editor of. */
  organisers?: readonly string[];
}

/** Who sends an operation. A viewer that is described has only the rights that are given. */
export type TestViewer = 'anonymous' | 'admin' | ViewerFacts;

export function identityOf(viewer: TestViewer): Identity {
  if (viewer === 'anonymous') return { reason: 'This needs a viewer who is signed in.' };
  if (viewer === 'admin') return { viewer: adminNamed('admin') };
  if (typeof viewer !== 'object') {
    throw new TypeError(`A viewer is "anonymous", "admin" or an object, not "${String(viewer)}".`);
  }

  const { name = 'tester', isAdmin, charities = [], organisers = [], ...facts } = viewer;
  const { charityKeys = [], organiserKeys = [], ...others } = facts;
  const editor = editorNamed(
    name,
    [...charityKeys, ...charities.map((id) => requireKeyOfNodeId(Charity, id, 'charities'))],
    [
      ...organiserKeys,
      ...organisers.map((id) => requireKeyOfNodeId(FundraisingOrganiser, id, 'organisers')),
    ],
  );
  return { viewer: { ...(isAdmin ? adminNamed(name) : editor), ...others } };
}
