import { folded } from '../../../transfer/cells/words.js';
import { remembering } from './remembering.js';

// What people's and banks' files say of a row in words. Each is matched in lower case.

export type Outcome = 'received' | 'not received' | 'refunded' | 'partly refunded';

const OUTCOMES: [Outcome, RegExp][] = [
  [
    'received',
    /^(?:(?:payment|donation|fully) )?(?:paid(?: in| out| in full)?|complete|completed|success|successful|succeeded|received|cleared|settled|banked|deposited|collected|captured|confirmed|processed|posted|booked|reconciled|approved|accepted|done|ok|not refunded|yes|y|true)$/,
  ],
  ['partly refunded', /^(?:part(?:ly|ial|ially)? refund(?:ed)?|refunded in part)$/],
  [
    'refunded',
    /^(?:(?:payment|donation|fully|full) )?(?:refund|refunded(?: in full)?|reversed|reverted|returned|charged? ?back)$/,
  ],
  [
    'not received',
    /^(?!.*(?:refund|revers|dispute))(?:(?:\w+ ){0,2}(?:fail|declin|cancel|pending|void|pledge|unpaid|reject|bounce|denied|refused|expired|blocked|incomplete|uncaptured|unsuccessful|requires|processing|held|hold|unclaimed|uncleared|removed|placed|abandoned|awaiting|scheduled|submitted|error|not (?:yet )?(?:paid|received|cleared|complete|collected|success))(?:d|l?ed|ure|l?ation|ful)?\b.{0,30}|no|n|false|test|draft|due|overdue|outstanding|promised|deleted|duplicate)$/,
  ],
];

export function plainWords(typed: string): string {
  const word = typed.toLowerCase();
  if (!/[^a-z]/.test(word)) return word;
  return word
    .normalize('NFKC')
    .replace(/[\s_-]+/g, ' ')
    .replace(/\.$/, '');
}

/** What a status says became of a payment; undefined if it is no word that is known. */
export const outcomeOf = remembering((typed): Outcome | undefined => {
  const words = plainWords(typed);
  return OUTCOMES.find(([, pattern]) => pattern.test(words))?.[0];
});

export const MONEY_IN =
  /^(?:credit|cr|c|crdt|in|money in|paid in|incoming|income|deposit|receipt)$/;
export const MONEY_OUT =
  /^(?:debit|dr|d|db|dbit|out|money out|paid out|outgoing|deb|atm|(?:cash )?withdrawal|expense|expenditure)$/;
export const REFUND_TYPE = /\b(?:refund|revers|charge ?back|dispute)/;
export const OTHER_TYPE =
  /^(?:(?:bank |credit |gross )?interest|int|fees?|payout|pledge|purchase|sales?|tickets?(?: sales?)?|merchandise|(?:event )?registration|gift aid(?: claim| reclaim)?|(?:pot|internal) transfer)$/;
export const BALANCE_ROW =
  /^(?:(?:opening|closing|start|starting|previous) balance|(?:balance )?(?:(?:brought|carried) forward|[bc]\/f(?:wd)?))\b/i;
export const POUNDS = /^(?:|gbp|£|sterling|pounds?)$/i;
export const NIL = /^(?:|[£-]*0*(?:[.,]0+)?|no?|false|none|nil|n\/a|not refunded)$/i;

const NOBODY =
  /^(?:anon(?:ymous|ymised|ymized)?(?:donor|donation|supporter|giver)?|incognito|guest|unknown(?:donor)?|noname|(?:name|details|donor)?(?:withheld|redacted|undisclosed|hidden|private|not(?:shared|provided|given|supplied|disclosed|available|known|stated))(?:by(?:the)?(?:donor|supporter)|name)?|prefernottosay){1,2}$/;

/** Whether it is what a platform writes in place of a name. */
export function isNobody(name: string): boolean {
  // The first test spares nearly every name the folding.
  return (
    /anon|incog|guest|unknown|no\W*name|withheld|redact|undisc|hidden|private|not/i.test(name) &&
    NOBODY.test(folded(name))
  );
}
