import type { FormattedExecutionResult, GraphQLFormattedError } from 'graphql';

type Data = Record<string, unknown>;

/** A part of a multipart response, in the format that `IN_PARTS` asks for. */
export interface Part extends FormattedExecutionResult {
  incremental?: {
    path: (string | number)[];
    label?: string;
    data: Data | null;
    errors?: GraphQLFormattedError[];
  }[];
}

export const IN_PARTS = 'multipart/mixed;deferSpec=20220824, application/json';

/** The result so far. */
export function withPart(earlier: FormattedExecutionResult, part: Part): FormattedExecutionResult {
  const fragments = part.incremental ?? [];
  const data = structuredClone(part.data === undefined ? earlier.data : part.data);
  for (const fragment of fragments) {
    const place = fragment.path.reduce<unknown>((within, key) => (within as Data)[key], data);
    merge(place as Data, fragment.data ?? {});
  }
  const errors = [earlier, part, ...fragments].flatMap((each) => each.errors ?? []);
  return {
    ...(errors.length > 0 && { errors }),
    data,
    extensions: { ...earlier.extensions, ...part.extensions },
  };
}

/** Its label, or else the fields that it brought. */
export function nameOfPart({ incremental }: Part): string {
  if (!incremental) return 'First part';
  const [{ label, data } = { data: null }] = incremental;
  return label ?? (data ? Object.keys(data).join(', ') : 'An error');
}

function merge(into: Data, from: Data): void {
  for (const [key, value] of Object.entries(from)) {
    const old = Object.hasOwn(into, key) ? into[key] : undefined;
    if (old && value && typeof old === 'object') merge(old as Data, value as Data);
    else into[key] = value;
  }
}
