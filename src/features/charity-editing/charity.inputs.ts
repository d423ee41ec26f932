import type { FileUpload } from 'graphql-upload/processRequest.mjs';
import { Field, ID, InputType } from 'type-graphql';
import { UploadScalar } from '../../editing/upload-scalar.js';
import { DateScalar, MoneyScalar } from '../../graph/schema/scalars.js';
import { Audience, Cause } from '../charity/classification.js';
import { Regulator } from '../../editing/rules/registration.js';
import { TrusteeKind } from '../trustee/trustee.entity.js';

const nullable = true;
const NAME = 'The main name, of up to 255 characters.';
const REGISTRATION =
  'The registered number, as typed: "sc 039042" becomes SC039042. An unknown shape is kept. It is empty for a group that has none, which then has no org id.';
const FIXED = 'It cannot change for a charity that was imported from a register.';
const IS_ACTIVE = 'False once it has closed or left its register.';

@InputType({
  description:
    'A seat on a board. Of a seat or a trustee that exists, an omitted field stays as it is.',
})
export class TrusteeSeatInput {
  @Field(() => ID, { description: 'A trustee of any board. Omit it for a new one.', nullable })
  id?: string | null;

  @Field(() => String, {
    description: 'Required for a new trustee. With an id, it renames them on every board.',
    nullable,
  })
  name?: string | null;

  @Field(() => TrusteeKind, { description: 'A new trustee is a PERSON unless told.', nullable })
  kind?: TrusteeKind | null;

  @Field(() => String, {
    description: 'Its title; "Trustee" for a new seat unless told.',
    nullable,
  })
  role?: string | null;

  @Field(() => Boolean, { description: 'Whether this seat chairs the board.', nullable })
  isChair?: boolean | null;

  @Field(() => DateScalar, { description: 'The day of the appointment.', nullable })
  appointedOn?: string | null;
}

@InputType()
abstract class OptionalCharityFields {
  @Field(() => String, {
    description: 'Its friendly URL: up to 30 of a-z, 0-9, "_" and "-", stored in lower case.',
    nullable,
  })
  acronym?: string | null;

  @Field(() => String, {
    description: 'What it sets out to do, in up to 10,000 characters.',
    nullable,
  })
  missionStatement?: string | null;

  @Field(() => String, {
    description: 'An http or https address; "www.example.org" gains "https://".',
    nullable,
  })
  website?: string | null;

  @Field(() => String, { description: 'A UK postcode, in any case and spacing.', nullable })
  postcode?: string | null;

  @Field(() => [String], { description: 'All its working and former names: up to 100.', nullable })
  otherNames?: string[] | null;

  @Field(() => Regulator, {
    description: `Who registers it. When omitted, a new org id or registration decides. ${FIXED}`,
    nullable,
  })
  regulator?: Regulator | null;

  @Field(() => String, {
    description: `Its unique org id, such as GB-CHC-202918. ${FIXED}`,
    nullable,
  })
  orgId?: string | null;

  @Field(() => DateScalar, { description: 'The day that it joined its register.', nullable })
  registeredOn?: string | null;

  @Field(() => DateScalar, { description: 'The day that it left its register.', nullable })
  removedOn?: string | null;

  @Field(() => MoneyScalar, { description: 'Its income in the last reported year.', nullable })
  latestIncome?: string | null;

  @Field(() => MoneyScalar, { description: 'Its spending in the last reported year.', nullable })
  latestSpending?: string | null;

  @Field(() => [Cause], { description: 'All that it works for.', nullable })
  causes?: Cause[] | null;

  @Field(() => [Audience], { description: 'All whom it helps.', nullable })
  audiences?: Audience[] | null;

  @Field(() => [ID], { description: 'All the areas where it works.', nullable })
  areaIds?: string[] | null;

  @Field(() => UploadScalar, {
    description: 'A PNG, JPEG, WebP, GIF, AVIF or SVG image, of up to 5 MB and 40 megapixels.',
    nullable,
  })
  logo?: Promise<FileUpload> | null;
}

@InputType({ description: 'A new charity.' })
export class CharityCreateInput extends OptionalCharityFields {
  @Field(() => String, { description: NAME })
  name!: string;

  @Field(() => String, { description: REGISTRATION })
  registration!: string;

  @Field(() => Boolean, { description: IS_ACTIVE, defaultValue: true })
  isActive!: boolean;

  @Field(() => [TrusteeSeatInput], { description: 'Its board, of up to 500 seats.', nullable })
  trustees?: TrusteeSeatInput[] | null;
}

@InputType({ description: 'Changes to a charity. An omitted field stays, and null clears it.' })
export class CharityUpdateInput extends OptionalCharityFields {
  @Field(() => String, { description: NAME, nullable })
  name?: string | null;

  @Field(() => String, { description: REGISTRATION, nullable })
  registration?: string | null;

  @Field(() => Boolean, { description: IS_ACTIVE, nullable })
  isActive?: boolean | null;

  @Field(() => [TrusteeSeatInput], {
    description:
      'Its whole board, as `charityTrusteesSet` takes it. Null keeps the board, and an empty list clears it.',
    nullable,
  })
  trustees?: TrusteeSeatInput[] | null;
}
