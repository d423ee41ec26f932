import type { FileUpload } from 'graphql-upload/processRequest.mjs';
import { Field, ID, InputType, registerEnumType } from 'type-graphql';
import { UploadScalar } from '../../editing/upload-scalar.js';

/** As the command's flag spells them. */
enum FileDateOrder {
  DAY_FIRST = 'day-first',
  MONTH_FIRST = 'month-first',
}

registerEnumType(FileDateOrder, {
  name: 'FileDateOrder',
  description: 'How a file writes its dates in figures.',
  valuesConfig: {
    DAY_FIRST: { description: '01/02/2025 is 1 February.' },
    MONTH_FIRST: { description: '01/02/2025 is 2 January.' },
  },
});

@InputType({ description: "Says what one of a file's columns holds." })
class FileImportColumnInput {
  @Field(() => String, { description: 'Its heading.' })
  heading!: string;

  @Field(() => String, {
    description: "One of the table's `fields`, or null to leave the column out.",
    nullable: true,
  })
  field?: string | null;
}

@InputType({ description: 'A file, and how to read it.' })
export class FileImportInput {
  @Field(() => UploadScalar, {
    description: 'CSV, TSV, JSON, XLSX or ODS, or a zip of text files.',
  })
  file!: Promise<FileUpload>;

  @Field(() => Boolean, {
    description: 'Reports what would change, and writes nothing.',
    defaultValue: false,
  })
  dryRun!: boolean;

  @Field(() => ID, { description: 'The charity that its gifts were made to.', nullable: true })
  charityId?: string | null;

  @Field(() => ID, { description: 'The event that its gifts were made to.', nullable: true })
  eventId?: string | null;

  @Field(() => String, {
    description: 'Who took the gifts in a statement or a sheet of your own, such as "bank".',
    nullable: true,
  })
  source?: string | null;

  @Field(() => [FileImportColumnInput], {
    description: 'Columns that would otherwise be misread.',
    nullable: true,
  })
  columns?: FileImportColumnInput[] | null;

  @Field(() => FileDateOrder, {
    description: "Where the gifts' dates do not show it.",
    nullable: true,
  })
  dateOrder?: FileDateOrder | null;

  @Field(() => [String], {
    description: 'Further types and statuses that are gifts.',
    nullable: true,
  })
  giftTypes?: string[] | null;

  @Field(() => Boolean, {
    description: 'Adds charities that have no number, and match none here, as unregistered groups.',
    nullable: true,
  })
  addUnregistered?: boolean | null;

  @Field(() => String, {
    description:
      'Any text that nobody could guess, by which `fileImportProgress` finds this import.',
    nullable: true,
  })
  progressKey?: string | null;
}
