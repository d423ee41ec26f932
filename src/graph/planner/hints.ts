import type { Step } from './plan.js';

/** A fetch in MikroORM's own terms: what `em.find(entity, ..., { fields, populate })` takes. */
export interface Hints {
  entity: Step['entity'];
  fields: string[];
  /** The to-one relations to join. A to-many is a fetch of its own, with its own hints. */
  populate: string[];
}

export function hintsOf(step: Step): Hints {
  if (step.kind !== 'list' || step.relation?.node === undefined) {
    return { entity: step.entity, ...recordHints(step) };
  }
  const { fields, populate } = through(step.relation.node, step);
  return { entity: step.relation.edge, fields: [...step.edge.properties, ...fields], populate };
}

type PathHints = Omit<Hints, 'entity'>;

function recordHints({ properties, children }: Step): PathHints {
  const parts = children.flatMap((child): PathHints[] => {
    if (child.kind !== 'toOne') return [];
    return child.via === 'POPULATE'
      ? [through(child.property, child)]
      : [{ fields: [child.property], populate: [] }];
  });
  return {
    fields: [...new Set([...properties, ...parts.flatMap((part) => part.fields)])].sort(),
    populate: [...new Set(parts.flatMap((part) => part.populate))].sort(),
  };
}

function through(relation: string, step: Step): PathHints {
  const { fields, populate } = recordHints(step);
  // The foreign key already holds the id, so an id alone is not worth a join.
  if (fields.every((field) => field === step.key.property))
    return { fields: [relation], populate: [] };
  const prefixed = (path: string): string => `${relation}.${path}`;
  return { fields: fields.map(prefixed), populate: [relation, ...populate.map(prefixed)] };
}
