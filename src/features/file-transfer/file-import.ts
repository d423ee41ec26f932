import { GraphQLError } from 'graphql';
import { Arg, Ctx, Mutation, Resolver } from 'type-graphql';
import { requireEditor } from '../../editing/guard.js';
import { ForEditorsOf } from '../../editing/permission.js';
import { Problems, Rejection } from '../../editing/problems.js';
import type { UserError } from '../../editing/user-error.js';
import type { Viewer } from '../../editing/viewer.js';
import type { Context } from '../../feature.js';
import { OperatorError } from '../../operator-error.js';
import { ImportBusy, importInServer } from '../../transfer/import/in-server.js';
import { inFigures } from '../../transfer/import/limits.js';
import { UsageError } from '../../transfer/import/refusal.js';
import type { InputFile } from '../../transfer/readers/sources.js';
import { readUpload } from '../../transfer/readers/upload.js';
import { formatsOf, sheetsOf, type Transferable } from '../../transfer/transferable.js';
import { donationFiles } from '../donation/files/donation-files.js';
import { tidyFileName } from '../logo/file-name.js';
import { describeImport } from './describe-import.js';
import { FileImportInput } from './file-import.input.js';
import { FileImportPayload } from './file-import.payload.js';
import { flagsOf } from './import-flags.js';
import { running, type Running } from './running.js';
import { withoutFlags } from './without-flags.js';

const MEGABYTE = 1024 * 1024;
/** A workbook is about a tenth of its XML. */
const MOST_SWELLING = 10;
const LOOK_FOR_CLIENT_MS = 200;

const ONLY_GIFTS = {
  format: donationFiles,
  refusal: 'This is not a file of gifts, and only an administrator can import any other.',
};

@Resolver()
export class FileImport {
  @ForEditorsOf('charity', 'organiser')
  @Mutation(() => FileImportPayload, {
    description:
      'Imports a file as the command does, all or nothing. Admins import anything; editors only gifts, to their own charities and events. It takes as long as it needs, and stops if its client leaves. While another import runs, it gives IN_USE.',
    nullable: true,
  })
  async fileImport(
    @Arg('input', () => FileImportInput, { description: 'The file.' }) input: FileImportInput,
    @Ctx() context: Context,
  ): Promise<FileImportPayload> {
    try {
      return await importUpload(input, await requireEditor(context), context);
    } catch (error) {
      return { tables: [], userErrors: userErrorsOf(error) };
    }
  }
}

async function importUpload(
  input: FileImportInput,
  viewer: Viewer,
  context: Context,
): Promise<FileImportPayload> {
  const { database, settings, allowance, writes } = context;
  const problems = new Problems();
  const flags = await flagsOf(input, viewer, context, problems);
  problems.stopIfAny();

  // Before the file is read, so that only one is ever in memory.
  if (running.has(database)) throw new ImportBusy();
  const state: Running = { key: input.progressKey ?? undefined };
  running.set(database, state);
  const leaving = new AbortController();
  const watch = setInterval(() => {
    if (!allowance.isGone) return;
    const message = 'The client has gone, and nothing was imported.';
    leaving.abort(new GraphQLError(message, { extensions: { code: 'TIMEOUT' } }));
  }, LOOK_FOR_CLIENT_MS);
  try {
    const file = await fileOf(input, settings.MAX_IMPORT_BYTES);
    const reports = await importInServer(database, [file], {
      flags,
      only: viewer.isAdmin ? undefined : ONLY_GIFTS,
      dryRun: input.dryRun,
      actor: viewer.name,
      mostUnpackedBytes: Math.max(settings.MAX_IMPORT_BYTES * MOST_SWELLING, MEGABYTE),
      signal: leaving.signal,
      onProgress(progress) {
        state.progress = progress;
        if (progress.step === 'tidying' && !input.dryRun) writes.noteCommit();
      },
    });
    const fields = viewer.isAdmin ? fieldsOf(database.features) : donationFiles.fields;
    return describeImport(reports, fields ?? []);
  } finally {
    clearInterval(watch);
    running.delete(database);
  }
}

async function fileOf({ file }: FileImportInput, mostBytes: number): Promise<InputFile> {
  const upload = await file.catch(() => undefined);
  if (!upload) throw rejection('INVALID', 'file', 'The file did not arrive. Send it again.');
  const content = await readUpload(upload, mostBytes);
  if (content) return { name: tidyFileName(upload.filename || 'upload'), content };
  const bytes = `${inFigures(mostBytes)} bytes`;
  const limit = mostBytes % MEGABYTE === 0 ? `${mostBytes / MEGABYTE} MB (${bytes})` : bytes;
  const message = `The file is larger than the limit of ${limit}. Zip it, or split it.`;
  throw rejection('TOO_LARGE', 'file', message);
}

function fieldsOf(features: readonly Transferable[]): string[] {
  const lists = [
    ...formatsOf(features).map(({ fields = [] }) => fields),
    ...sheetsOf(features).map(({ columns }) => Object.keys(columns)),
  ];
  return [...new Set(lists.flat())];
}

function rejection(code: UserError['code'], field: string, message: string): Rejection {
  return new Rejection([{ code, field: ['input', field], message }]);
}

/** Throws again whatever is no fault of the input. */
function userErrorsOf(error: unknown): UserError[] {
  if (error instanceof Rejection) return error.userErrors;
  if (error instanceof ImportBusy) return rejection('IN_USE', 'file', error.message).userErrors;
  if (error instanceof UsageError) {
    return rejection('INVALID', 'columns', withoutFlags(error.message)).userErrors;
  }
  // The database's own error says whether trying again could help.
  throw error instanceof OperatorError && error.cause instanceof Error ? error.cause : error;
}
