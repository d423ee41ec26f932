import { refused, type Checked } from '../../../editing/rules/checked.js';
import { parseCharityNumber, type CharityNumber } from '../../../editing/rules/registration.js';
import { shown } from '../../../transfer/import/refusal.js';
import { withoutExponent } from '../../../transfer/cells/amounts.js';

// Words that may stand beside a number without changing what it is.
const LABEL =
  /\b(?:registered|registration|reg|charity|commission|numbers?|num|nos?|a|in|and|eng|english|england|wales|scot|scotland|scottish|northern|ireland|ccew|oscr|ccni|e(?: ?& ?)?w|uk)\b\.?|\(NI\)|[#:()[\]&]/gi;
const NUMBER_IN_TEXT =
  /\b(?:GB-(?:CHC|SC|NIC)-)?(?:SC[ -]?[O\d]\d{3,5}|(?:NIC?[ -]?)?\d{6,8}(?:[-/.]\d{1,4})?)\b/gi;
// A linked charity's own number after a point, a stroke or in brackets: 1053467.01.
const LINKED = /(?<=\d{6})(?:[.,](\d{2,3})| ?\/ ?(\d{1,4})| ?\((\d{1,3})\))(?![\d.,]*\d)/;
const ONE_DECIMAL = /^(\d{6,7})[.,]([1-9])$/;
// A company number has eight characters. Padded, it passes for a charity number below 1,300,000.
const COMPANY_NUMBER =
  /^(?:0(?:1[3-9]|[2-9]\d)\d{5}|(?:OC|SO|RC|IP|CE|CS|RS)\d{5,6}R?|NI[06]\d{5})$/i;

/** A whole number without what a spreadsheet does to it: "1,089,464", "1089464.0", "'1089464". */
export function plainFigures(typed: string): string {
  const text = withoutExponent(typed.normalize('NFKC').replace(/^'|^="(.*)"$/, '$1'));
  const [, figures] = /^(\d{1,3}(?:[,. ]\d{3})+|\d+)(?:[.,]0{1,2})?$/.exec(text) ?? [];
  return figures?.replace(/\D/g, '') ?? text;
}

/** A UK charity number or org id, with the usual slips; undefined for anything else. */
export function toCharityNumber(typed: string): CharityNumber | undefined {
  const bare = plainFigures(typed)
    .replace(/\p{Pd}/gu, '-')
    .replace(LINKED, '-$1$2$3')
    .replace(LABEL, ' ')
    .replace(/^[\s,-]+|[\s.,;]+$/g, '');
  if (COMPANY_NUMBER.test(bare)) return undefined;
  return parseCharityNumber(plainFigures(bare).replace(/^NI ?(?=1\d{5}$)/i, 'NIC'));
}

/** The numbers of a text that holds nothing else but labels: "England (213890) Scotland (SC039570)". */
export function labelledNumbers(typed: string): string[] {
  const text = typed.normalize('NFKC');
  const rest = text.replace(NUMBER_IN_TEXT, ' ').replace(LABEL, ' ');
  return /^[\s,./+\p{Pd}]*$/u.test(rest) ? (text.match(NUMBER_IN_TEXT) ?? []) : [];
}

/** Why "1053467.1" cannot be read: a spreadsheet writes 1053467.10 so too. */
export function linkedNumberDoubt(typed: string): string | undefined {
  const [, parent, digit] = ONE_DECIMAL.exec(plainFigures(typed)) ?? [];
  if (parent === undefined) return undefined;
  return `${shown(typed)} could be the linked charity ${parent}-${digit} or ${parent}-${digit}0, since spreadsheets drop a last zero. Write it with a hyphen.`;
}

/** A charity number, or one word with digits in it, which may be a number from elsewhere. */
export function readRegistration(typed: string): Checked<CharityNumber | string> {
  const number = toCharityNumber(typed);
  if (number) return { value: number };
  const doubt = linkedNumberDoubt(typed);
  if (doubt) return refused('INVALID', doubt);
  const text = plainFigures(typed);
  const several = [...new Set(text.match(NUMBER_IN_TEXT))];
  if (several.length > 1) {
    return refused('INVALID', `This holds several numbers (${several.join(', ')}). Keep one.`);
  }
  if (COMPANY_NUMBER.test(text) || /\bcompany\b/i.test(text)) {
    return refused('INVALID', `${shown(typed)} seems to be a company number, not a charity's.`);
  }
  if (/^(?=.*\d)(?!GB-)[a-z\d][a-z\d/-]{0,29}$/i.test(text)) return { value: text };
  return refused(
    'INVALID',
    `${shown(typed)} is not a charity number, such as 202918, SC039042 or NIC100012.`,
  );
}

/** A sub-number as people write it: "2", "02", "2.0", "-2". The main charity's is 0. */
export function toLinkedNumber(typed: string): number | undefined {
  if (/^main(?: charity)?$/i.test(typed)) return 0;
  const [, digits] = /^[-/]?(\d{1,4})$/.exec(plainFigures(typed)) ?? [];
  return digits === undefined ? undefined : Number(digits);
}
