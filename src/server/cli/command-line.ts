import { openDatabase } from '../../db/database.js';
import type { CommandLine } from '../../feature.js';
import { createLogger } from '../../logger.js';
import { OperatorError } from '../../operator-error.js';
import { schemaOf, withBuiltIns } from '../assemble.js';
import { settingsOf, type Config } from './config.js';
import { abortOnSignals } from './signals.js';

export function commandLineOf(config: Config): CommandLine {
  const features = withBuiltIns(config.features);
  return {
    features,
    async withDatabase(work) {
      const settings = settingsOf(config);
      const log = createLogger(settings.LOG_LEVEL);
      const stopping = new AbortController();
      let restoreSignals: (() => void) | undefined;
      const database = await openDatabase(settings, log, {
        features,
        isBatch: true,
        reporter: { info: console.error, warn: console.error },
        signal: stopping.signal,
        beforeMigrating: ({ em }) => {
          // A feature that cannot be served should not get to change the tables.
          if (config.features?.length) schemaOf(features, em);
          restoreSignals = abortOnSignals(stopping);
        },
      }).finally(() => restoreSignals?.());
      try {
        if (stopping.signal.aborted) throw new OperatorError('Stopped. The tables are up to date.');
        return await work(database, settings);
      } finally {
        await database.close();
      }
    },
  };
}
