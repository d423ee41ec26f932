import { orgIdOf, parseCharityNumber } from '../../../editing/rules/registration.js';
import type { RunQuery } from '../../../feature.js';
import { keyOfNodeId } from '../../../graph/schema/node.js';
import { Charity } from '../../charity/charity.entity.js';

// What the protocol calls an entity is a charity, and its properties are the API's fields.

export const CHARITY_TYPE = { id: 'Charity', name: 'Charity' };

/** The fields that name and describe one. */
export const BRIEF = 'id orgId name registration regulator postcode isActive';

export interface Brief {
  id: string;
  orgId: string | null;
  name: string;
  registration: string;
  regulator: string | null;
  postcode: string | null;
  isActive: boolean;
}

export interface Entity {
  id: string;
  name: string;
  description: string;
}

/** A charity that has no org id goes by the API's own id. */
export function entityOf({
  id,
  orgId,
  name,
  registration,
  regulator,
  postcode,
  isActive,
}: Brief): Entity {
  const number = registration ? [regulator, registration].filter(Boolean).join(' ') : 'No number';
  const facts = [number, postcode, !isActive && 'removed'];
  return { id: orgId ?? id, name, description: facts.filter(Boolean).join(', ') };
}

/** The charity of each id, in order, with these `fields`. A charity's number does for its org id. */
export async function findEntities<Fields>(
  run: RunQuery,
  ids: readonly string[],
  fields: string,
): Promise<((Brief & Fields) | undefined)[]> {
  const orgIds = ids.map(parseCharityNumber).map((number) => number && orgIdOf(number));
  const { charities, nodes } = await run<{
    charities: { nodes: (Brief & Fields)[] };
    nodes: ((Brief & Fields) | null)[];
  }>(
    `query ($orgIds: [String!]!, $ids: [ID!]!) {
      charities(where: { orgId: { in: $orgIds } }, first: 100) { nodes { ...facts } }
      nodes(ids: $ids) { ...facts }
    }
    fragment facts on Charity { ${BRIEF} ${fields} }`,
    { orgIds: orgIds.filter(Boolean), ids: ids.filter((id) => keyOfNodeId(Charity, id)) },
  );
  return ids.map(
    (id, at) =>
      charities.nodes.find(({ orgId }) => orgId === orgIds[at]) ??
      nodes.find((node) => node?.id === id) ??
      undefined,
  );
}
