export const OF_2022 = 'multipart/mixed;deferSpec=20220824,application/json';
export const WITH_IDS = 'multipart/mixed;incrementalSpec=v0.2,application/json';

/** Each payload of a response, as soon as it has arrived. A whole answer is one. */
export async function* payloadsOf(
  origin: string,
  body: object,
  headers: object = {},
  signal?: AbortSignal,
) {
  const response = await fetch(`${origin}/graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', accept: OF_2022, ...headers },
    body: JSON.stringify(body),
    signal,
  });
  if (!response.headers.get('content-type')!.startsWith('multipart/mixed'))
    return yield await response.json();
  let text = '';
  for await (const chunk of response.body!.pipeThrough(new TextDecoderStream())) {
    const parts = (text + chunk).split('\r\n---');
    text = parts.pop()!;
    for (const part of parts) if (part) yield JSON.parse(part.slice(part.indexOf('\r\n\r\n')));
  }
}

export async function allPayloads(...request: Parameters<typeof payloadsOf>) {
  const payloads: any[] = [];
  for await (const payload of payloadsOf(...request)) payloads.push(payload);
  return payloads;
}

/** What a client has once it has read them all, in either format. */
export function merged(payloads: any[]) {
  const [{ data, errors = [] }] = structuredClone(payloads);
  const pending = new Map<string, any>();
  const merge = (into: any, from: any) => {
    for (const [key, value] of Object.entries(from)) {
      // An alias may be "__proto__".
      if (Object.hasOwn(into, key) && value && typeof value === 'object') merge(into[key], value);
      else
        Object.defineProperty(into, key, {
          value: structuredClone(value),
          enumerable: true,
          configurable: true,
        });
    }
  };
  for (const payload of payloads) {
    for (const each of payload.incremental ?? []) {
      const { path } = pending.get(each.id) ?? each;
      merge(
        path.reduce((within: any, key: string) => within[key], data),
        each.data ?? {},
      );
      errors.push(...(each.errors ?? []));
    }
    for (const each of payload.completed ?? []) {
      if (!pending.delete(each.id)) throw new Error(`${each.id} was not pending.`);
      errors.push(...(each.errors ?? []));
    }
    for (const each of payload.pending ?? []) pending.set(each.id, each);
  }
  if (pending.size > 0 || payloads.at(-1).hasNext) throw new Error('Some part never came.');
  return { data, errors };
}
