const MOST_REMEMBERED = 50_000;

/** For cells that many rows share, such as days and statuses. */
export function remembering<T>(work: (typed: string) => T): (typed: string) => T {
  const known = new Map<string, T>();
  return (typed) => {
    if (known.has(typed)) return known.get(typed) as T;
    const result = work(typed);
    // A copy, since a slice of the file's text would keep all of that text in memory.
    if (known.size < MOST_REMEMBERED) known.set(structuredClone(typed), result);
    return result;
  };
}
