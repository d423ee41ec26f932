import { fileURLToPath } from 'node:url';

/** A compiled file, with the counters that jest would have added had it loaded the file. */
export async function withCounters({ code, map }, url) {
  const { createInstrumenter } = await import('istanbul-lib-instrument');
  const instrumenter = createInstrumenter({ esModules: true, compact: false });
  return instrumenter.instrumentSync(code, fileURLToPath(url), JSON.parse(map));
}

/** Jest adds up the counts of all test files, and the product's modules outlive each. */
export function resetCounters() {
  for (const { s, f, b } of Object.values(globalThis.__coverage__ ?? {})) {
    for (const counts of [s, f, ...Object.values(b)]) {
      for (const key of Object.keys(counts)) counts[key] = 0;
    }
  }
}
