import { forbidden, mayEdit, viewerIn, type AccessContext, type Owners } from './viewer.js';
import type { Restriction, Row } from '../graph/schema/needs.js';

// For `@Restricted(...)` and `restricted:`. To anyone else the field is null, with an
// UNAUTHENTICATED or a FORBIDDEN error.

/** Only admins may read the field. */
export const adminsOnly: Restriction<AccessContext> = {
  async check(_row, { identify }) {
    if (!viewerIn(await identify()).isAdmin) throw forbidden('Only administrators can read this.');
  },
};

/**
 * Admins may read the field, and so may the editors of the charity or the organiser whose key is in
 * these properties of its row: `editorsOf({ charity: 'id' })`. A property is a column, a to-one
 * relation or a formula, and may be null.
 */
export function editorsOf(properties: {
  [Kind in keyof Owners]: string;
}): Restriction<AccessContext> {
  const { charity, organiser } = properties;
  const refusal = `Only the editors of its ${Object.keys(properties).join(' or ')} can read this.`;
  return {
    reads: Object.values(properties),
    async check(row, { identify }) {
      const owners = { charity: keyIn(row, charity), organiser: keyIn(row, organiser) };
      if (!mayEdit(viewerIn(await identify()), owners)) throw forbidden(refusal);
    },
  };
}

function keyIn(row: Row, property: string | undefined): number | undefined {
  const key = property === undefined ? undefined : row[property];
  return key == null ? undefined : Number(key);
}
