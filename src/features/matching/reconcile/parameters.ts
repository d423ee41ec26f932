import { z } from 'zod';
import { shown } from '../../../transfer/import/refusal.js';
import { Refusal } from '../../../refusal.js';

export const Suggestion = z.object({
  prefix: z.string().default(''),
  cursor: z.coerce.number().int().min(0).max(1_000_000).default(0),
});

export function badRequest(message: string): Refusal {
  return new Refusal(400, 'BAD_REQUEST', message);
}

/** Refuses a value that the protocol does not allow, and names the place of the fault. */
export function checked<T>(shape: z.ZodType<T>, value: unknown, name?: string): T {
  const { data, error } = shape.safeParse(value);
  if (!error) return data;
  const [{ path = [], message = '' } = {}] = error.issues;
  const place = [name ?? [], path.map(String)].flat().join('.');
  throw badRequest(`${shown(place)} is not as the Reconciliation Service API has it. ${message}.`);
}

export function checkedJson<T>(shape: z.ZodType<T>, text: string, name: string): T {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw badRequest(`"${name}" must be JSON.`);
  }
  return checked(shape, value, name);
}

export function requireAtMost(most: number, items: readonly unknown[], noun: string): void {
  if (items.length <= most) return;
  const message = `A request takes up to ${most} ${noun}, and this one has ${items.length}. Send several.`;
  throw new Refusal(413, 'LIMIT_EXCEEDED', message);
}
