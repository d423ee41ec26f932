import { Field, Int, ObjectType } from 'type-graphql';
import { Payload } from '../../editing/payload.js';
import { MoneyScalar } from '../../graph/schema/scalars.js';

@ObjectType({ description: "What became of a file's rows, or would in a dry run." })
export class ImportSummary {
  @Field(() => Int, { description: 'Rows that made a record.' })
  created!: number;

  @Field(() => Int, { description: 'Rows that changed one.' })
  updated!: number;

  @Field(() => Int, {
    description: 'Rows that were here already, or are no records, as money out is.',
  })
  unchanged!: number;

  @Field(() => Int, { description: 'Rows that were left out for a problem.' })
  skipped!: number;

  @Field(() => Int, { description: 'Tables of a zip or a workbook that were left out whole.' })
  refusedTables!: number;
}

@ObjectType({ description: 'A column, as it was understood.' })
class FileImportColumn {
  @Field(() => String, { description: 'Its heading.' })
  heading!: string;

  @Field(() => String, { description: 'What it was read as; null if it was not.', nullable: true })
  field!: string | null;

  @Field(() => String, { description: 'The start of its first value.', nullable: true })
  example!: string | null;
}

@ObjectType({ description: 'The gifts in a table, new or not, without those that were skipped.' })
class FileImportSums {
  @Field(() => Int, { description: 'How many there are.' })
  gifts!: number;

  @Field(() => MoneyScalar, { description: 'What was given.' })
  gross!: string;

  @Field(() => MoneyScalar, { description: 'What was given back.' })
  refunds!: string;

  @Field(() => MoneyScalar, { description: 'What is left.' })
  net!: string;
}

@ObjectType({ description: 'Why a table, a row or a cell was left out.' })
class FileImportProblem {
  @Field(() => Int, { description: 'Where its row starts, from 1.', nullable: true })
  line!: number | null;

  @Field(() => String, { description: "Its column's heading.", nullable: true })
  column!: string | null;

  @Field(() => String, { description: 'A sentence that a person can act on.' })
  message!: string;
}

@ObjectType({ description: 'A text file, a file in a zip, or a sheet of a workbook.' })
export class FileImportTable {
  @Field(() => String, { description: "The file's name, and its own if there are several." })
  name!: string;

  @Field(() => String, { description: 'What it was taken for, such as "paypal".', nullable: true })
  format!: string | null;

  @Field(() => Boolean, { description: 'Whether nothing was taken from it, for its one problem.' })
  isRefused!: boolean;

  @Field(() => [FileImportColumn], { description: "Its columns. A register's file lists none." })
  columns!: FileImportColumn[];

  @Field(() => [String], { description: 'What a column can be read as.' })
  fields!: readonly string[];

  @Field(() => FileImportSums, { description: 'Null unless it holds gifts.', nullable: true })
  sums!: FileImportSums | null;

  @Field(() => [FileImportProblem], { description: 'Up to 100, by line, with one of every cause.' })
  problems!: FileImportProblem[];

  @Field(() => Int, { description: 'How many problems there are, listed or not.' })
  problemCount!: number;

  @Field(() => [String], { description: 'What else a person should know of how it was read.' })
  notes!: string[];
}

@ObjectType({ description: 'The result of importing a file.' })
export class FileImportPayload extends Payload {
  @Field(() => ImportSummary, { description: 'Null after a user error.', nullable: true })
  summary?: ImportSummary;

  @Field(() => [FileImportTable], {
    description:
      'How each table was read. A refused file has them too, so that it can be put right.',
  })
  tables!: FileImportTable[];
}
