export type Seeded = ReturnType<typeof seeded>;

/** Random choices that are the same on every run, from a linear congruential generator. */
export function seeded(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b1) >>> 0;
  const next = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const below = (bound: number) => Math.floor(next() * bound);
  return {
    below,
    chance: (probability: number) => next() < probability,
    pick: <T>(items: readonly T[]) => items[below(items.length)]!,
    some: <T>(items: readonly T[], count: number) =>
      items
        .map((item) => ({ item, rank: next() }))
        .sort((a, b) => a.rank - b.rank)
        .slice(0, count)
        .map(({ item }) => item),
  };
}

/** `npm test` runs the first fifth of a random search, and `npm run test:system` all of it. */
export function runsOf(all: number) {
  return process.env.ALL_SEEDS ? all : Math.ceil(all / 5);
}

/** PROPERTY_SEEDS=5000 makes a longer search. */
export function seedsOf(all: number) {
  return Array.from(
    { length: Number(process.env.PROPERTY_SEEDS ?? runsOf(all)) },
    (_, seed) => seed,
  );
}
