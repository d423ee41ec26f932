import { createHash } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { OperatorError } from '../../../operator-error.js';
import { inMegabytes, LIMITS } from '../../../transfer/import/limits.js';
import type { Source } from './sources.js';

/** What tells one edition of a file from the next. */
export interface Edition {
  digest: string;
  etag?: string;
  modifiedAt?: string;
}

export interface Downloading {
  signal: AbortSignal;
  /** `total` is 0 if the site does not say. */
  onBytes?: (name: string, bytes: number, total: number) => void;
  onRetry?: (message: string) => void;
}

/** Before the second try, and the third. */
const PAUSES_MS = [1000, 4000];
const LONGEST_PAUSE_MS = 60_000;
/** Node itself gives up after five minutes of silence. This ends a trickle. */
const LONGEST_TRY_MINUTES = 30;

/** An answer that is not the file. A fault of the connection is any other error. */
class WrongAnswer extends Error {
  constructor(
    message: string,
    readonly mayPass = false,
    readonly retryAfter: string | null = null,
  ) {
    super(message);
  }
}

/** Saves a file at `path`. Gives `known` itself, and saves nothing, if the site says that it still holds. */
export async function download(
  source: Source,
  path: string,
  known: Edition | undefined,
  options: Downloading,
): Promise<Edition> {
  const { signal, onRetry } = options;
  for (let tries = 1; ; tries++) {
    const late = new AbortController();
    const reason = new Error(`it took more than ${LONGEST_TRY_MINUTES} minutes`);
    const timer = setTimeout(() => late.abort(reason), LONGEST_TRY_MINUTES * 60_000);
    try {
      const either = AbortSignal.any([signal, late.signal]);
      return await save(source, path, known, { ...options, signal: either });
    } catch (error) {
      signal.throwIfAborted();
      const pause = pauseAfter(error, tries);
      // The rest of an address may hold a key.
      const fault = `Downloading ${source.name} from ${new URL(source.url).host} failed: ${describe(error)}.`;
      if (pause === undefined) throw new OperatorError(fault, { cause: error });
      onRetry?.(`${fault} Trying again in ${Math.round(pause / 1000)} s.`);
      await sleep(pause, undefined, { signal });
    } finally {
      clearTimeout(timer);
    }
  }
}

async function save(
  { name, url }: Source,
  path: string,
  known: Edition | undefined,
  { signal, onBytes }: Downloading,
): Promise<Edition> {
  const conditions = conditionsOf(known);
  const { status, headers, body } = await fetch(url, {
    headers: { 'user-agent': 'charity-graph', ...conditions },
    signal,
  });
  if (status === 304 && known && conditions) return known;
  if (status !== 200 || !body) {
    await body?.cancel();
    const mayPass = status === 408 || status === 429 || status >= 500;
    throw new WrongAnswer(`it answered with status ${status}`, mayPass, headers.get('retry-after'));
  }

  const total = headers.has('content-encoding') ? 0 : Number(headers.get('content-length'));
  const hash = createHash('sha256');
  let bytes = 0;
  const counted = async function* (): AsyncGenerator<Uint8Array> {
    for await (const chunk of body as AsyncIterable<Uint8Array>) {
      bytes += chunk.length;
      if (bytes > LIMITS.unpackedBytes) {
        throw new WrongAnswer(`it passes the limit of ${inMegabytes(LIMITS.unpackedBytes)}`);
      }
      hash.update(chunk);
      onBytes?.(name, bytes, total);
      yield chunk;
    }
  };
  await pipeline(counted, createWriteStream(path));
  // Node does not always notice, when the site said that it would close the connection.
  if (bytes < total) throw new WrongAnswer('it was cut off', true);
  return {
    digest: hash.digest('hex'),
    etag: headers.get('etag') ?? undefined,
    modifiedAt: headers.get('last-modified') ?? undefined,
  };
}

function conditionsOf(known: Edition | undefined): Record<string, string> | undefined {
  if (known?.etag) return { 'if-none-match': known.etag };
  return known?.modifiedAt ? { 'if-modified-since': known.modifiedAt } : undefined;
}

/** Undefined if there is to be no further try. */
function pauseAfter(error: unknown, tries: number): number | undefined {
  const usual = PAUSES_MS[tries - 1];
  if (usual === undefined || !(error instanceof WrongAnswer)) return usual;
  if (!error.mayPass) return undefined;
  const asked = error.retryAfter ?? '';
  const pause = /^\d+$/.test(asked) ? Number(asked) * 1000 : Date.parse(asked) - Date.now();
  if (Number.isNaN(pause)) return usual;
  return pause > LONGEST_PAUSE_MS ? undefined : Math.max(pause, 0);
}

function describe(error: unknown): string {
  const { message, cause } = error as Error & { cause?: NodeJS.ErrnoException };
  if (message === 'terminated') return 'it was cut off';
  return cause?.message || cause?.code || message;
}
