import type { GraphQLError, GraphQLField } from 'graphql';
import { inputError, quoted } from '../input-error.js';
import type { KeyStep, Step } from '../planner/plan.js';
import type { Key } from '../schema/keys.js';
import type { Row } from '../schema/needs.js';
import { keyOfNodeId } from '../schema/node.js';

/** By type: the unique text fields, besides `id`, by which a gateway may ask for its records. */
export type OtherKeys = Readonly<Record<string, readonly string[] | undefined>>;

/** The steps of `_entities`: each type's by its id, and then one for each of its other keys. */
export function withOtherKeys(
  { extensions }: GraphQLField<unknown, unknown>,
  steps: readonly KeyStep[],
): KeyStep[] {
  const otherKeys = (extensions.otherKeys ?? {}) as OtherKeys;
  return steps.flatMap((step) => [
    step,
    ...(otherKeys[step.typeName] ?? []).map((property) => ({
      ...step,
      key: { property, sqlType: 'text', isInteger: false, parse: () => undefined },
      properties: [...new Set([step.key.property, property, ...step.properties])],
      // The slot also keeps its statement apart from that of the step by id.
      slot: `_${property}`,
    })),
  ]);
}

/** The step and the key that a representation stands for, or why it stands for none. */
export function findRepresented(
  steps: readonly Step[],
  representation: unknown,
): [Step, Key] | GraphQLError {
  const given = Object(representation) as Row;
  const [byId, ...others] = steps.filter(({ typeName }) => typeName === given.__typename);
  if (!byId) return refusal('A representation needs the "__typename" of a type with a key.');
  if (typeof given.id === 'string') {
    const key = keyOfNodeId(byId.entity, given.id);
    if (key !== undefined) return [byId, key];
    return refusal(`${quoted(given.id)} is not an id that this API gave any ${byId.typeName}.`);
  }
  for (const step of others) {
    const key = given[step.key.property];
    if (typeof key === 'string' && !key.includes('\0')) return [step, key];
  }
  const keys = ['id', ...others.map(({ key }) => key.property)].join('" or "');
  return refusal(`A representation of ${byId.typeName} needs "${keys}", as text.`);
}

function refusal(message: string): GraphQLError {
  return inputError(message, 'representations');
}
