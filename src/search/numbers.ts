import { parseCharityNumber } from '../editing/rules/registration.js';

const LABEL_WORD =
  '(?:registered|registration|regd?|scottish|charity|commission|number|num|no|ccew|oscr|ccni|rcn)';
// "NI" and "Northern Ireland" are words of many names, so they go only beside a number of that shape.
const NI = String.raw`(?:(?:for |in )?n(?:orthern|\.)? ?ireland|ccni|n\.?i\.?(?:c\.?)?)`;
const NI_NUMBER = new RegExp(
  String.raw`(?<![\w-])(?:\(?(?:${NI}|${LABEL_WORD}|with the)[\s.:#/)-]*){0,12}0*(1\d\d[ ,]?\d{3})\b(?:[\s,(-]*${NI}(?!\w)\)?)?`,
  'gi',
);
const LABEL = new RegExp(
  String.raw`(?:\b${LABEL_WORD}[\s.:#-]*|#\s*)+(?=(?:[a-z]{1,3}[\s-]*){0,3}\d(?:[ ,.]?\d){3})`,
  'gi',
);
const NUMBER =
  /\b(?:gb-(?:chc|sc|nic)-)?(?:(?:sc|nic)[\s-]*o?)?\d{1,7}(?:[ ,.]\d{3}){0,2}(?:[-/]\d{1,4})?\b/gi;

/** Spells each charity number in a search as it is stored, without a label such as "Reg. no.". */
export function respellNumbers(typed: string): string {
  const respell = (text: string): string | undefined =>
    parseCharityNumber(text.replace(/[,.]/g, ''))?.registration;
  const unlabelled = typed.replace(NI_NUMBER, '$1').replace(LABEL, '');
  return respell(unlabelled) ?? unlabelled.replace(NUMBER, (number) => respell(number) ?? number);
}
