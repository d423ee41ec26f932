import { refused, type Checked } from '../../editing/rules/checked.js';
import { LONGEST, optionalText } from '../../editing/rules/text.js';
import { shown } from '../import/refusal.js';

const PLACEHOLDER = /^(?:[-–—.,?\s]*|n\/?a\.?|n\.a\.?|none\.?|null|nan|not applicable)$/i;
const SPREADSHEET_ERROR = /^#(?:N\/A|REF!|VALUE!|DIV\/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|#{2,})$/;

/** What people and registers write where they have nothing to say. */
export function isPlaceholder(text: string): boolean {
  return text.length < 20 && PLACEHOLDER.test(text);
}

export function isSpreadsheetError(text: string): boolean {
  return SPREADSHEET_ERROR.test(text);
}

/** Equal for two spellings of one name or heading: blind to case, accents, spaces and marks. */
export function folded(text: string): string {
  const plain = text.normalize('NFKD').toLowerCase().replaceAll('&', 'and');
  return plain.replace(/[^\p{L}\p{N}]/gu, '') || plain;
}

/** A name on one line, with single spaces. */
export function readName(typed: string, label = 'The name'): Checked<string | null> {
  return optionalText(typed.replace(/[\s\p{Cc}]{2,}|[^\S ]|\p{Cc}/gu, ' '), label, LONGEST.name);
}

export function readProse(typed: string, label = 'The mission'): Checked<string | null> {
  return optionalText(typed.replace(/\r\n?/g, '\n'), label, LONGEST.prose);
}

/** Makes a reader of one of a few values, from the words for each. */
export function choiceOf<T>(
  choices: [value: T, words: string][],
  advice: string,
): (typed: string) => Checked<T> {
  const values = new Map(
    choices.flatMap(([value, words]) => words.split(', ').map((word) => [folded(word), value])),
  );
  return (typed) => {
    const value = values.get(typed.toLowerCase()) ?? values.get(folded(typed));
    return value === undefined
      ? refused('INVALID', `${shown(typed)} is not ${advice}.`)
      : { value };
  };
}

const YES = 'yes, y, true, t, 1, ✓, ✔';
const NO = 'no, n, false, f, 0';

export const readYesOrNo = choiceOf(
  [
    [true, `${YES}, x`],
    [false, NO],
  ],
  'yes or no',
);

export const readIsChair = choiceOf(
  [
    [true, `${YES}, x, chair`],
    [false, NO],
  ],
  'yes or no',
);

const [ACTIVE, CLOSED] = [
  'active, registered, open, live, current',
  'inactive, removed, closed, ceased, dissolved',
];

export const readIsActive = choiceOf(
  [
    [true, `${YES}, ${ACTIVE}`],
    [false, `${NO}, ${CLOSED}`],
  ],
  'yes, no, active or removed',
);

export const readIsClosed = choiceOf(
  [
    [true, `${YES}, x, ${CLOSED}`],
    [false, `${NO}, ${ACTIVE}`],
  ],
  'yes or no',
);
