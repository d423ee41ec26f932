import { isName, type ValueTests } from '../../../transfer/sheets/column-values.js';
import { plainFigures, toCharityNumber, toLinkedNumber } from './charity-numbers.js';

const ORG_ID = /^GB-(?:CHC|SC|NIC)-/i;
const OFFICE =
  /\b(?:chair|treasurer|secretary|trustee|director|manager|officer|ceo|chief executive)$/i;
const ORGANISATION =
  /\b(?:trust|foundation|fund|association|society|charity|club|centre|hospice|church|aid|limited|ltd|cio)\b/i;
const OTHER_BODY =
  /\b(?:school|college|academy|university|museum|theatre|library|hospital|institute|council|committee|federation|league|union|network|group|project|hall|community|friends|scouts|guides|playgroup|food ?bank|choir|band|support|relief|rescue|action|appeal|care|mission|research|national|international|royal|british|scottish|uk)\b/i;
const REGULATOR = /^(?:ccew|oscr|ccni|scottish charity regulator|charity commission for .*)$/i;

const isNumber = (value: string): boolean => toCharityNumber(value) !== undefined;

/** It has a word that a person's name would hardly have. */
export function suggestsBody(name: string): boolean {
  return name.length < 100 && (ORGANISATION.test(name) || OTHER_BODY.test(name));
}

/** How the values that name a charity are told from others. */
export const CHARITY_VALUES = {
  charityNumber: {
    fits: (value) => /\d{5}/.test(plainFigures(value)) || isNumber(value),
    suggests: (value) => value.split(/;| and /).every((part) => isNumber(part.trim())),
    proves: (value) => /^(?:SC|NIC|GB-)/i.test(value) && isNumber(value),
  },
  orgId: {
    fits: (value) => ORG_ID.test(value),
    suggests: (value) => ORG_ID.test(value),
    proves: (value) => ORG_ID.test(value),
  },
  linkedNumber: { fits: (value) => toLinkedNumber(value) !== undefined },
  regulator: {
    fits: (value) =>
      REGULATOR.test(value) ||
      /^(?:england (?:and|&) wales|scotland|northern ireland)$/i.test(value),
    suggests: (value) => REGULATOR.test(value),
  },
  organisationName: {
    fits: (value) => isName(value) && !OFFICE.test(value),
    suggests: (value) => value.length < 100 && value.includes(' ') && ORGANISATION.test(value),
  },
} satisfies Record<string, ValueTests>;
