import { Regulator, type CharityNumber } from '../../../editing/rules/registration.js';
import { inFigures } from '../../../transfer/import/limits.js';
import type { Fields } from '../../../transfer/cells/fields.js';
import { readPostcode } from '../../../transfer/cells/contact.js';

/** Each leaves its register more than ten years of growth. Company numbers run far higher. */
const HIGHEST = { CCEW: 1_299_999, OSCR: 79_999, CCNI: 119_999 } as const;

const NAMES: [Regulator, RegExp][] = [
  [Regulator.CCEW, /\b(?:england|english|wales|e ?& ?w|ccew|chc)\b/i],
  [Regulator.OSCR, /\b(?:scotland|scottish|oscr)\b|\bsc(?![a-np-z])/i],
  [Regulator.CCNI, /\b(?:northern ireland|ccni)\b|\bnic?(?![a-z])/i],
];
const NORTHERN_IRISH = /^BT\d/;
const SCOTTISH = /^(?:AB|DD|EH|FK|G|HS|IV|KA|KW|KY|ML|PA|PH|ZE)\d/;

type Row = Fields<'registration' | 'orgId' | 'postcode'>;

/**
 * The regulator of a row's number, with a warning if the number is outside that register's range
 * or at odds with the row. It is null if there is such a doubt and only the figures speak for it.
 */
export function weighRegulator(
  row: Row,
  number: CharityNumber,
  stated: Regulator | null,
): Regulator | null {
  const { regulator, registration } = number;
  const field = /^GB-(?:CHC|SC|NIC)-/i.test(row.text('orgId')) ? 'orgId' : 'registration';
  const named = stated ? [stated] : namedIn(row.text(field), row.heading(field) ?? '');
  const isConfirmed = named.includes(regulator);
  const postcode = readPostcode(row.text('postcode'));
  const place = (!postcode.problem && postcode.value) || '';

  const doubt = (reason: string, isKept: boolean): Regulator | null => {
    const outcome = isKept ? '' : ' A new charity gets no regulator or org id from it.';
    row.warn(field, `${reason} Check the number.${outcome}`);
    return isKept ? regulator : null;
  };
  if (Number(registration.replace('SC', '')) > HIGHEST[regulator]) {
    const range = `the range of ${regulator}, which ends at ${inFigures(HIGHEST[regulator])}`;
    const reason = `${registration} is outside ${range}, and may be a company number.`;
    return doubt(reason, stated !== null || /^GB-/i.test(row.text(field)));
  }
  if (isConfirmed) return regulator;
  const shape = `${registration} has the shape of a number of ${regulator}`;
  if (named.length > 0) return doubt(`${shape}, but is given as one of ${named[0]}.`, false);
  // An English number that has lost a digit looks Northern Irish.
  if (regulator === Regulator.CCNI && place !== '' && !NORTHERN_IRISH.test(place)) {
    return doubt(`${shape}, but the postcode ${place} is not in Northern Ireland.`, false);
  }
  // A few English charities do have their contact elsewhere.
  if (regulator === Regulator.CCEW && (NORTHERN_IRISH.test(place) || SCOTTISH.test(place))) {
    return doubt(`${shape}, but the postcode ${place} is not in England or Wales.`, true);
  }
  return regulator;
}

/** The registers that a cell names, or else those that its heading does. */
function namedIn(...texts: string[]): Regulator[] {
  const named = texts.map((text) =>
    NAMES.flatMap(([regulator, name]) => (name.test(text.replaceAll('_', ' ')) ? regulator : [])),
  );
  return named.find((regulators) => regulators.length > 0) ?? [];
}
