import { readIsChair } from '../../../transfer/cells/words.js';
import type { SheetRow } from '../../../transfer/sheets/sheet-row.js';
import type { CharityIndex, CharityRecord } from '../../charity/sheets/charity-index.js';
import {
  resolve,
  toReference,
  toSeveral,
  type Reference,
} from '../../charity/sheets/charity-references.js';
import type { Conventions } from '../../../transfer/sheets/conventions.js';
import { describeDual, isOneCharity } from '../../charity/sheets/dual-registration.js';
import { readTrusteeKind } from './trustee-kind.js';
import type { TrusteeField } from './trustee-sheet.js';

export type { TrusteeField };

/** A row of a sheet of trustees. Null stands for an empty cell. */
export interface TrusteeRow {
  name: string;
  kind: string | null;
  seat: { role: string | null; isChair: boolean | null; appointedOn: string | null };
  /** The columns that name the charity, the most exact first. */
  references: (Reference & { field: TrusteeField })[];
}

const CHAIR = /^chair(?:man|woman|person)?(?: of (?:the )?(?:trustees|board))?$/i;

export function readTrusteeRow(row: SheetRow<TrusteeField>, conventions: Conventions): TrusteeRow {
  const role = row.optional('role', row.name);
  const impliedChair = !row.has('isChair') && CHAIR.test(role ?? '') ? true : null;
  return {
    name: readFullName(row),
    kind: row.optional('kind', readTrusteeKind),
    seat: {
      role,
      isChair: row.optional('isChair', readIsChair) ?? impliedChair,
      appointedOn: row.optional('appointedOn', conventions.date),
    },
    references: readReferences(row),
  };
}

function readFullName(row: SheetRow<TrusteeField>): string {
  const isSplit = row.has('lastName') && (row.has('firstName') ? row.text('name') === '' : true);
  const [first, last] = isSplit
    ? [
        row.optional(row.has('firstName') ? 'firstName' : 'name', row.name),
        row.required('lastName', row.name),
      ]
    : [null, row.optional('name', row.name)];
  if (last === null) throw row.refusal('name', "The trustee's name is required.");
  // "Name" beside "Surname" may be the first name, or the whole of it.
  const whole = first?.endsWith(` ${last}`) ? first : `${first ?? ''} ${last}`;
  const name = row.name(whole);
  if (name.problem) throw row.refusal('lastName', name.problem.message);
  return name.value ?? last;
}

function readReferences(row: SheetRow<TrusteeField>): TrusteeRow['references'] {
  const name = row.text('charityName') || row.text('charity');
  const inColumn = (field: TrusteeField): Reference[] =>
    row.optional(field, (typed) => ({ value: toSeveral(typed) ?? [toReference(typed)] })) ?? [];
  const given = (['orgId', 'acronym', 'registration'] as const).flatMap((field) => {
    const other = field === 'acronym' ? { registration: null } : { acronym: null };
    const particulars = { ...other, name: field === 'orgId' ? null : name, field };
    return inColumn(field).map((reference) => ({ ...reference, ...particulars }));
  });
  if (given.length > 0) return given;
  const named = inColumn('charity');
  if (named.length > 0) return named.map((reference) => ({ name, ...reference, field: 'charity' }));
  const field =
    (['registration', 'orgId', 'acronym'] as const).find((each) => row.has(each)) ?? 'charity';
  if (row.text('charityName') !== '') return [{ typed: name, registration: '', name, field }];
  throw row.refusal(field, "The charity's number, org id or acronym is required.");
}

/** The row's charity. Where several columns name it, they must agree. */
export function charityOf(
  index: CharityIndex,
  { references }: TrusteeRow,
  row: SheetRow<TrusteeField>,
): CharityRecord {
  const outcomes = references.map((reference) => resolve(index, reference));
  const charity = outcomes.find((outcome) => typeof outcome !== 'string');
  if (!charity) throw row.refusal(references[0]?.field ?? 'charity', outcomes[0] as string);
  references.forEach(({ registration, field }, at) => {
    const outcome = outcomes[at];
    if (outcome === charity) return;
    // A number alone may fit several charities, of which another column has picked one.
    if (
      field === 'registration' &&
      registration &&
      index.withNumber(registration).includes(charity)
    )
      return;
    if (typeof outcome === 'object' && isOneCharity(charity, outcome)) {
      const seat = `The seat is under ${charity.registration}.`;
      return row.warn(field, `${describeDual(charity, outcome)} ${seat}`);
    }
    const message = 'This names another charity than the rest of the row does.';
    throw row.refusal(field, typeof outcome === 'string' ? outcome : message);
  });
  return charity;
}
