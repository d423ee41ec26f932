import type { ChangeEntryFragment } from '../api.generated.js';
import { AUDIENCES, CAUSES } from '../charities/classification.js';
import { changeInWords, labelOf, listed, quoted, valueInWords } from './field-words.js';
import { kindOf } from './record-names.js';

type FieldChange = ChangeEntryFragment['fields'][number];
type Row = Record<string, string | number | boolean | null | undefined>;
type NameOf = (id: string) => string | undefined;

export interface Sentence {
  text: string;
  /** A trustee who left a board in it. */
  leaverId?: string;
}

const LISTS: Record<string, Record<string, string | undefined> | undefined> = {
  causes: CAUSES,
  audiences: AUDIENCES,
  otherNames: {},
};

/** One change in words. The making or deleting of a record comes first, and then its values. */
export function sentencesOf(change: ChangeEntryFragment, nameOf: NameOf): Sentence[] {
  const { actor, action, recordId, fields } = change;
  if (recordId === null) {
    const counts = fields.map(
      ({ name, after }) => `${Number(after).toLocaleString('en-GB')} ${name}`,
    );
    const by = actor === 'import' ? '' : ` by ${actor}`;
    return [{ text: `An import of ${action}${by} ended with ${listed(counts)}.` }];
  }
  const who = actor === 'import' ? `An import of ${action}` : actor;
  const kind = kindOf(recordId) ?? 'record';
  const naming = fields.find(({ name }) => name === 'name' || name === 'title');
  const sentences = fields.flatMap((field) => {
    const leaver = field.name === 'trustees' && field.after === null ? rowIn(field.before) : null;
    const goesWithoutSaying = (field === naming || field.name === 'kind') && isWhole(field);
    return (goesWithoutSaying ? [] : deedsOf(field, nameOf)).map((deed) => ({
      text: `${who} ${deed}.`,
      leaverId: leaver ? String(leaver.id) : undefined,
    }));
  });
  if (naming && isWhole(naming)) {
    const ended = action === 'trusteeErase' ? 'erased' : 'deleted';
    const deed = `${naming.after === null ? ended : 'added'} the ${kind}`;
    return [
      { text: `${who} ${deed} ${quoted(naming.after ?? naming.before ?? '')}.` },
      ...sentences,
    ];
  }
  return sentences.length > 0 ? sentences : [{ text: `${who} changed this ${kind}.` }];
}

/** A record always has a name, so it gains or loses one only as it is made or deleted. */
function isWhole({ before, after }: FieldChange): boolean {
  return (before === null) !== (after === null);
}

function deedsOf(field: FieldChange, nameOf: NameOf): string[] {
  const { name, before, after } = field;
  const what = `the ${labelOf(name)}`;
  const both = (inWords: (value: string) => string): [string | null, string | null] => [
    before === null ? null : inWords(before),
    after === null ? null : inWords(after),
  ];
  if (before === null && after === null) return [changeInWords(what, null, null)];
  if (name in LISTS) return listDeeds(field);
  switch (name) {
    case 'isActive':
      return after === null ? [] : [`marked it as ${after === 'true' ? 'active' : 'inactive'}`];
    case 'logo':
      return [after === null ? 'removed the logo' : before ? 'replaced the logo' : 'added a logo'];
    case 'organiser':
      return [changeInWords(what, ...both((id) => nameOf(id) ?? id))];
    case 'trustees':
    case 'charities':
    case 'areas':
    case 'financialYears':
    case 'donations':
      return rowDeeds(name, rowIn(before), rowIn(after), nameOf);
    default:
      return [changeInWords(what, ...both((value) => valueInWords(name, value)))];
  }
}

function listDeeds({ name, before, after }: FieldChange): string[] {
  const [was = [], is = []] = [before, after].map((list) => JSON.parse(list ?? '[]') as string[]);
  const only = (these: string[], those: string[]): string =>
    listed(
      these
        .filter((item) => !those.includes(item))
        .map((item) => quoted(LISTS[name]?.[item] ?? item)),
    );
  const [added, removed] = [only(is, was), only(was, is)];
  return [
    ...(added ? [`added ${added} to the ${labelOf(name)}`] : []),
    ...(removed ? [`removed ${removed} from the ${labelOf(name)}`] : []),
  ];
}

function rowDeeds(list: string, before: Row | null, after: Row | null, nameOf: NameOf): string[] {
  const row = after ?? before ?? {};
  const subject = subjectOf(list, row, nameOf);
  const place = list === 'trustees' ? 'the board' : `the ${labelOf(list)}`;
  if (!after)
    return [list === 'donations' ? `deleted ${subject}` : `removed ${subject} from ${place}`];
  if (!before) return [`added ${subject} to ${place}${row.role ? ` as ${row.role}` : ''}`];

  const parts = Object.keys(after).filter((part) => before[part] !== after[part]);
  // All that is withheld of a row is a donor's name and message.
  if (parts.length === 0) return [`${list === 'donations' ? 'anonymised' : 'changed'} ${subject}`];
  return parts.map((part) => {
    if (part === 'name') return `renamed ${before.name} to ${after.name}`;
    if (part === 'position') return `moved ${subject} within ${place}`;
    if (part === 'isChair') {
      return after.isChair ? `made ${subject} the chair` : `ended ${subject}’s time as chair`;
    }
    const [was = null, is = null] = [before[part], after[part]].map((value) =>
      value == null ? null : valueInWords(part, String(value)),
    );
    return changeInWords(`the ${labelOf(part)} of ${subject}`, was, is);
  });
}

function subjectOf(list: string, row: Row, nameOf: NameOf): string {
  if (list === 'donations') return `a donation of ${valueInWords('amount', String(row.amount))}`;
  if (list === 'financialYears') return `the year to ${valueInWords('endsOn', String(row.endsOn))}`;
  return String(row.name ?? nameOf(String(row.id)) ?? row.id);
}

function rowIn(json: string | null): Row | null {
  return JSON.parse(json ?? 'null') as Row | null;
}
