import {
  Arg,
  Ctx,
  Field,
  Float,
  Int,
  ObjectType,
  Query,
  registerEnumType,
  Resolver,
} from 'type-graphql';
import { requireEditor } from '../../editing/guard.js';
import type { Context } from '../../feature.js';
import { downloadsFor } from './downloads.js';
import { running } from './running.js';

enum FileImportStep {
  OPENING = 'opening',
  READING = 'reading',
  COMPARING = 'comparing',
  WRITING = 'writing',
  TIDYING = 'tidying',
}

registerEnumType(FileImportStep, {
  name: 'FileImportStep',
  description: 'What an import is doing.',
  valuesConfig: {
    OPENING: { description: 'Unpacking the file, and finding its columns.' },
    READING: { description: 'Going through its rows.' },
    COMPARING: { description: 'Comparing them with what is here.' },
    WRITING: { description: 'Working out the changes, and making them unless it is a dry run.' },
    TIDYING: { description: "It is done, and the database's statistics are being refreshed." },
  },
});

@ObjectType({ description: 'How far an import has come.' })
class FileImportProgress {
  @Field(() => FileImportStep, { description: 'What it is doing.' })
  step!: string;

  @Field(() => Float, { description: 'How much of its rows it has read, from 0 to 1.' })
  fraction!: number;
}

@ObjectType({ description: 'What the viewer may upload and download.' })
class FileTransferOptions {
  @Field(() => Int, { description: 'The size of the largest file that `fileImport` takes.' })
  maxImportBytes!: number;

  @Field(() => [String], { description: 'Each NAME that they may get from `/export/NAME.csv`.' })
  exports!: string[];
}

@Resolver()
export class FileQueries {
  @Query(() => FileTransferOptions, { description: 'For editors and admins.', nullable: true })
  async fileTransferOptions(@Ctx() context: Context): Promise<FileTransferOptions> {
    const viewer = await requireEditor(context);
    return {
      maxImportBytes: context.settings.MAX_IMPORT_BYTES,
      exports: Object.keys(downloadsFor(viewer, context.database)),
    };
  }

  // Not `@Authorized`, which would make a host's own `buildSchema` demand an `authChecker`.
  @Query(() => FileImportProgress, {
    description: 'Null unless the import is running on the instance that answers.',
    nullable: true,
  })
  async fileImportProgress(
    @Arg('key', () => String, { description: "The import's `progressKey`." }) key: string,
    @Ctx() context: Context,
  ): Promise<FileImportProgress | null> {
    await requireEditor(context);
    const state = running.get(context.database);
    if (state?.key !== key) return null;
    return state.progress ?? { step: FileImportStep.OPENING, fraction: 0 };
  }
}
