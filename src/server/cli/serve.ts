import { once } from 'node:events';
import { setFlagsFromString } from 'node:v8';
import type { Command } from 'commander';
import type { FastifyInstance } from 'fastify';
import { OperatorError } from '../../operator-error.js';
import type { Settings } from '../../settings.js';
import { settingsOf, type Config } from './config.js';
import { abortOnSignals } from './signals.js';

export function addServeCommand(program: Command, config: Config): void {
  program
    .command('serve')
    .description('bring the tables up to date, then serve the API and its pages')
    .option('--sample', 'fill a database that has never held data with fictional sample data')
    .action((flags: { sample?: boolean }) => serve({ ...config, ...flags }));
}

async function serve(config: Config): Promise<void> {
  const settings = settingsOf(config);
  // With memory to spare, V8 would let the heap grow to four times what is in use.
  setFlagsFromString('--heap-growing-percent=50');
  // It would also grow its young generation slowly after a lull, and collect that very often meanwhile.
  setFlagsFromString('--semi-space-growth-factor=32');
  // Once it puts a part of each request straight into the old generation, that keeps the rest alive.
  setFlagsFromString('--no-allocation-site-pretenuring');
  const stopping = new AbortController();
  const stopAsked = once(stopping.signal, 'abort');
  abortOnSignals(stopping);
  // Imported here so that the other commands start without them.
  const { openApi } = await import('../http/open-api.js');
  const { createServer } = await import('../http/server.js');
  const { loadSample } = await import('../../features/sample/index.js');
  const { banner } = await import('./banner.js');

  const api = await openApi(settings, config, stopping.signal).catch((error: unknown) => {
    if (!stopping.signal.aborted || !(error instanceof OperatorError)) throw error;
    // A server that stops when it is asked to has not failed.
    console.error(error.message);
  });
  if (!api) return;
  try {
    if (config.sample) await loadSample(api.database.orm, api.features);
    const server = await createServer(api);
    console.log(banner(await listen(server, settings), api));
    await stopAsked;
    api.log.info('Finishing the requests in hand, then stopping');
    await drain(server, settings.REQUEST_TIMEOUT_MS);
  } finally {
    await api.close();
  }
}

const LISTEN_FAULTS: Record<string, string> = {
  EADDRINUSE: 'the port is already in use. Stop what uses it, or set PORT to another.',
  EACCES: 'this user may not use that port. Set PORT to 1024 or above.',
  EADDRNOTAVAIL: 'this machine has no such address. Check HOST.',
  ENOTFOUND: 'that host name is unknown. Check HOST.',
  EAI_AGAIN: 'that host name could not be looked up. Check HOST.',
};

/** Gives the origin at which a browser on this machine reaches the server. */
async function listen(server: FastifyInstance, { HOST, PORT }: Settings): Promise<string> {
  try {
    await server.listen({ host: HOST, port: PORT });
  } catch (error) {
    const fault = LISTEN_FAULTS[(error as NodeJS.ErrnoException).code ?? ''];
    throw fault ? new OperatorError(`Cannot listen on ${HOST}:${PORT}: ${fault}`) : error;
  }
  return server.listeningOrigin.replace(/\/\/(0\.0\.0\.0|\[::\]):/, '//localhost:');
}

async function drain(server: FastifyInstance, timeoutMs: number): Promise<void> {
  // A kept-alive connection goes idle only once its request is answered, so look again and again.
  const idle = setInterval(() => server.server.closeIdleConnections(), 50);
  const late = setTimeout(() => server.server.closeAllConnections(), timeoutMs);
  try {
    await server.close();
  } finally {
    clearInterval(idle);
    clearTimeout(late);
  }
}
