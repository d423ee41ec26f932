const SIGNALS = ['SIGTERM', 'SIGINT'];

/** Aborts on SIGTERM or Ctrl-C, in place of ending the process. Gives the function that undoes this. */
export function abortOnSignals(stopping: AbortController): () => void {
  const abort = (): void => stopping.abort();
  // Kept for repeats: a terminal and npm each pass on the same Ctrl-C.
  for (const signal of SIGNALS) process.on(signal, abort);
  return () => SIGNALS.forEach((signal) => process.off(signal, abort));
}
