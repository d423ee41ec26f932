/** A list's entry is a value, a record with an id, or a row with a key. */
type Entry = string | { id?: string; key?: string };

/** Compares by value, since a draft that was kept has been through JSON. A file is only itself. */
export function isSame(one: unknown, other: unknown): boolean {
  if (one === other) return true;
  if (!isPlain(one) || !isPlain(other)) return false;
  return Object.keys({ ...one, ...other }).every((name) => isSame(one[name], other[name]));
}

function isPlain(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !(value instanceof File);
}

/** An update sends only these, so it leaves alone whatever someone else changed meanwhile. */
export function changedFields<Values extends object>(before: Values, now: Values): Partial<Values> {
  const changed = Object.entries(now).filter(
    ([name, value]) => !isSame(value, before[name as keyof Values]),
  );
  return Object.fromEntries(changed) as Partial<Values>;
}

/** Their values, with my changes since `base` made to them. Lists are merged entry by entry. */
export function merged<Values extends object>(base: Values, mine: Values, theirs: Values): Values {
  const changes = Object.entries(changedFields(base, mine)).map(([name, value]) => {
    const [before, other] = [base, theirs].map((values) => values[name as keyof Values]);
    if (!Array.isArray(value) || isSame(before, other)) return [name, value];
    return [name, mergedList(before as Entry[], value as Entry[], other as Entry[])];
  });
  return { ...theirs, ...(Object.fromEntries(changes) as Partial<Values>) };
}

function mergedList(...lists: [base: Entry[], mine: Entry[], theirs: Entry[]]): Entry[] {
  const [base, mine, theirs] = [byKey(lists[0]), byKey(lists[1]), byKey(lists[2])];
  const result = new Map(theirs);
  for (const key of base.keys()) if (!mine.has(key)) result.delete(key);
  for (const [key, entry] of mine) {
    const [before, other] = [base.get(key), theirs.get(key)];
    if (isSame(before, entry)) continue;
    const isInAll = isPlain(before) && isPlain(entry) && isPlain(other);
    result.set(key, isInAll ? merged(before, entry, other) : entry);
  }
  return [...result.values()];
}

function byKey(list: Entry[]): Map<string | undefined, Entry> {
  return new Map(
    list.map((entry) => [typeof entry === 'string' ? entry : (entry.key ?? entry.id), entry]),
  );
}
