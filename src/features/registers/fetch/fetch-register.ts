import { createHash } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, sep } from 'node:path';
import type { Database } from '../../../db/database.js';
import type { Regulator } from '../../../editing/rules/registration.js';
import type { Settings } from '../../../settings.js';
import { filesIn, recogniseFiles } from '../../../transfer/import/recognise.js';
import type { Report } from '../../../transfer/import/report.js';
import { runImport, type Progress } from '../../../transfer/import/run-import.js';
import { AWAITING_ADOPTION } from '../adoption.js';
import { download, type Downloading, type Edition } from './download.js';
import { requireEnd, requireFormat, requireLength, rowsHeld } from './inspect.js';
import { noteFetched, noteUnchanged, readLastFetch, type LastFetch } from './last-fetch.js';
import { sourcesOf, type Source } from './sources.js';

export interface FetchFlags {
  dryRun?: boolean;
  prune?: boolean;
  knownOnly?: boolean;
  withoutTrustees?: boolean;
  acceptShorter?: boolean;
}

export interface Fetching extends Downloading {
  database: Database;
  settings: Settings;
  flags?: FetchFlags;
  onProgress?: (progress: Progress) => void;
}

interface Download {
  source: Source;
  path: string;
  edition: Edition;
}

/**
 * Downloads a register's files, and imports all of them or none. Gives their reports, or undefined
 * if nothing has changed. Whatever it throws, nothing was imported.
 */
export async function fetchRegister(
  regulator: Regulator,
  fetching: Fetching,
): Promise<Report[] | undefined> {
  const { database, settings, flags = {} } = fetching;
  const { pool } = database;
  // The settings hold for the command too, lest one run by hand fill a directory of members.
  const prune = flags.prune ?? settings.FETCH_PRUNE;
  const knownOnly = flags.knownOnly ?? settings.FETCH_KNOWN_ONLY;
  const withoutTrustees = flags.withoutTrustees ?? settings.FETCH_WITHOUT_TRUSTEES;
  const sources = sourcesOf(regulator, settings).filter(
    ({ format }) => !(withoutTrustees && format.holds === 'seat'),
  );

  const last = await readLastFetch(pool, regulator);
  const terms = createHash('sha256')
    .update(JSON.stringify([prune, knownOnly, sources.map(({ url }) => url)]))
    .digest('hex');
  const awaiting = knownOnly
    ? (await pool.query<{ mark: string }>(AWAITING_ADOPTION, [regulator])).rows.map(
        ({ mark }) => mark,
      )
    : [];
  const tried = new Set(last.awaiting);
  const isRepeat = terms === last.terms && awaiting.every((mark) => tried.has(mark));
  const knownOf = ({ name }: Source): Edition | undefined =>
    isRepeat ? last.files[name]?.edition : undefined;

  // The files hold private addresses, so none is kept for next time.
  const folder = await mkdtemp(join(tmpdir(), 'charity-graph-fetch-'));
  try {
    const downloads: Download[] = [];
    for (const source of sources) {
      const path = join(folder, source.name);
      downloads.push({
        source,
        path,
        edition: await download(source, path, knownOf(source), fetching),
      });
    }
    const recordOf = (rowsOf: (source: Source) => number): LastFetch => {
      const files = { ...last.files };
      for (const { source, edition } of downloads)
        files[source.name] = { edition, rows: rowsOf(source) };
      return { terms, awaiting, files };
    };

    if (downloads.every(({ source, edition }) => edition.digest === knownOf(source)?.digest)) {
      const record = recordOf(({ name }) => last.files[name]?.rows ?? 0);
      if (!flags.dryRun) await noteUnchanged(pool, regulator, record);
      return undefined;
    }
    // What a missing row means depends on the register's other files, so it takes them all.
    for (const each of downloads.filter(({ source, edition }) => edition === knownOf(source))) {
      each.edition = await download(each.source, each.path, undefined, fetching);
    }
    const importing = { ...fetching, flags: { ...flags, prune, knownOnly } };
    return await importDownloads(regulator, folder, downloads, last, recordOf, importing);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function importDownloads(
  regulator: Regulator,
  folder: string,
  downloads: Download[],
  last: LastFetch,
  recordOf: (rowsOf: (source: Source) => number) => LastFetch,
  { database: { pool, features }, flags = {}, signal, onProgress }: Fetching,
): Promise<Report[]> {
  const paths = downloads.map(({ path }) => path);
  const found = await recogniseFiles(features, paths, { ...flags }, { signal });
  for (const report of found.reports) report.file = report.file.replace(folder + sep, '');
  const reportsOf = ({ name }: Source): Report[] =>
    found.reports.filter(({ file }) => file.startsWith(name));
  const rowsOf = (source: Source): number =>
    reportsOf(source).reduce((sum, { read }) => sum + read, 0);

  const rowsBefore = new Map<Source, number>();
  for (const { source, path } of downloads) {
    requireFormat(source, reportsOf(source));
    const file = filesIn(found).find(({ report }) => report.file === source.name);
    if (file) await requireEnd(path, file);
    rowsBefore.set(source, last.files[source.name]?.rows ?? (await rowsHeld(pool, source)));
  }

  found.hooks.push(async ({ client }, write) => {
    await write();
    await noteFetched(client, regulator, recordOf(rowsOf));
  });
  await runImport(pool, found, {
    dryRun: flags.dryRun,
    signal,
    onProgress(progress) {
      // By now every row has been counted and every checksum tried, and nothing is written yet.
      for (const [source, before] of progress.step === 'comparing' ? rowsBefore : []) {
        requireFormat(source, reportsOf(source));
        if (!flags.acceptShorter) requireLength(source, rowsOf(source), before);
      }
      onProgress?.(progress);
    },
  });
  return found.reports;
}
