import { SingleBar } from 'cli-progress';
import type { Progress } from '../../transfer/import/run-import.js';

export interface ProgressBar {
  show: (fraction: number, step: string) => void;
  onProgress: (progress: Progress) => void;
  /** Prints a line above the bar. */
  say: (message: string) => void;
}

/** The bar draws itself only on a terminal. */
export async function withProgress<T>(work: (bar: ProgressBar) => Promise<T>): Promise<T> {
  const bar = new SingleBar({
    format: '{bar} {percentage}% read, {step} ({duration_formatted})',
    clearOnComplete: true,
    linewrap: true,
  });
  const show: ProgressBar['show'] = (fraction, step) => bar.update(fraction, { step });
  bar.start(1, 0, { step: 'starting' });
  try {
    return await work({
      show,
      onProgress({ step, fraction }) {
        if (step === 'waiting' && !process.stderr.isTTY)
          console.error('Waiting for another import to end.');
        show(fraction, step === 'waiting' ? 'waiting for another import' : step);
      },
      say: (message) => console.error(process.stderr.isTTY ? `\r\x1b[K${message}` : message),
    });
  } finally {
    bar.stop();
  }
}
