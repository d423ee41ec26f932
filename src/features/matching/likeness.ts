import { phraseOf } from '../../search/read-search.js';
import {
  fold,
  keyOf,
  KIND_WORDS,
  singularOf,
  SMALL_WORDS,
  tellingOf,
  wordsOf,
} from '../../search/words.js';
import {
  DEDICATED,
  GENERIC_WORDS,
  INSTITUTIONS,
  LIGHT_WORDS,
  LOCAL_WORDS,
  RESPELT,
  TRIMMINGS,
} from './name-words.js';

/** How alike two names are, from 0 to 100. Below `close`, they only share words. */
export const LIKENESS = {
  /** But for case, accents, marks, spaces, "the" and a legal form. */
  same: 100,
  /** But for what does not make another body: a plural, "of", "Trust", a slip in a common word. */
  near: 90,
  /** But for what may: a kind of body, a place in brackets, a slip, initials. */
  close: 80,
  sharesEveryWord: 75,
  otherBranch: 60,
};

/** A name, read for comparing. */
export interface Name {
  whole: Wording;
  /** Without its asides, if it has any. */
  main?: Wording;
  /** Those of its asides that may tell it from another body. */
  telling: Wording[];
  /** What follows "trading as" or "formerly", and what its initials stand for. */
  aliases: Wording[];
  /** With its one aside first, since people write both "X (Y)" and "Y (X)". */
  turned?: Wording;
}

interface Wording {
  words: string[];
  joined: string;
  /** Singular, and without small words and kind words. */
  core: string[];
  kinds: string[];
}

const ALIAS = /\b(?:t\/a|trading as|aka|formerly(?: known as)?|(?:also )?known as) ([^()]+)/g;
const GENERIC_WEIGHT = 0.3;

export function readName(text: string): Name {
  const folded = fold(text);
  const whole = wordingOf(wordsOf(folded), folded);
  if (!/[([]| - |t\/a|trading|aka|formerly|known/.test(folded))
    return { whole, telling: [], aliases: [] };
  const phrase = phraseOf(folded);
  const main = wordingOf(phrase.main, folded);
  const aliases = [...folded.matchAll(ALIAS)].map(([, alias = '']) => wordingOf(wordsOf(alias)));
  const asides = phrase.asides.map((words) => wordingOf(words));
  const spelledOut = asides.filter((aside) => areInitials(main, aside));
  const telling = asides.filter(
    (aside) =>
      !aside.words.every((word) => LIGHT_WORDS.has(word) || TRIMMINGS.has(word)) &&
      !areInitials(aside, main) &&
      ![...aliases, ...spelledOut].some(({ joined }) => joined === aside.joined),
  );
  const [aside, ...more] = phrase.asides;
  const turned = aside && more.length === 0 ? wordingOf([...aside, ...phrase.main]) : undefined;
  return { whole, main, telling, aliases: [...aliases, ...spelledOut], turned };
}

function wordingOf(all: string[], text = ''): Wording {
  const kept = all.filter((word) => !TRIMMINGS.has(word));
  const words = (kept.length > 0 ? kept : all).map((word) => RESPELT.get(word) ?? word);
  const singular = words.map(singularOf);
  const isKind = (word: string): boolean => KIND_WORDS.has(word) || LIGHT_WORDS.has(word);
  return {
    words,
    joined: words.join('') || text.trim(),
    core: singular.filter((word) => !SMALL_WORDS.has(word) && !isKind(word)),
    kinds: singular.filter(isKind),
  };
}

/** The stored keys of the names that may be the same as this one, or near it. */
export function keysOf(text: string, { whole, main, turned, aliases }: Name): string[] {
  const wordings = [whole, main ?? [], turned ?? [], aliases].flat();
  const keys = wordings.flatMap(({ words }) => {
    // A stored key keeps this legal form, and these spellings.
    const key = keyOf(words);
    return [key, `${key}scio`, key.replace('centre', 'center')];
  });
  return [...new Set([keyOf(wordsOf(fold(text))), ...keys])].filter(Boolean);
}

/** Whether so many bodies bear such a name that it picks out none: "Village Hall", "St Mary's Church". */
export function isGeneric({ whole, main, telling }: Name): boolean {
  const { core } = main && telling.length === 0 ? main : whole;
  const isDedicated = core.some((word) => DEDICATED.has(word));
  return (
    (core.length === 0 || core.some((word) => LOCAL_WORDS.has(word))) &&
    core.every((word, at) => GENERIC_WORDS.has(word) || (isDedicated && core[at - 1] === 'st'))
  );
}

/** `others` are all the names of the charity that has `own`. */
export function likenessOf(typed: Name, own: Name, others: readonly Name[]): number {
  const isKnown = ({ joined }: Wording): boolean =>
    others.some(({ whole }) => whole.joined === joined);
  const formsOf = (name: Name, isHarmless: boolean): [Wording, number][] => [
    [name.whole, LIKENESS.same],
    ...(name.main ? [name.main, ...name.aliases] : []).map((form): [Wording, number] => [
      form,
      isHarmless ? LIKENESS.near : LIKENESS.close,
    ]),
  ];
  const ownForms = formsOf(own, own.telling.length === 0);
  // "X (Leeds)" is not "X (York)", whatever else agrees.
  const areApart = own.telling.length > 0 && !typed.telling.every(isKnown);
  return Math.max(
    own.main && typed.turned?.joined === own.whole.joined ? LIKENESS.near : 0,
    ...formsOf(typed, typed.telling.every(isKnown)).flatMap(([one, most]) =>
      ownForms.map(([other, ownMost]) =>
        Math.min(
          compare(one, other),
          most,
          ownMost,
          areApart && (one !== typed.whole || other !== own.whole)
            ? LIKENESS.otherBranch
            : Infinity,
        ),
      ),
    ),
  );
}

function compare(typed: Wording, own: Wording): number {
  if (typed.joined === own.joined) return LIKENESS.same;
  if (typed.core.length > 0 && typed.core.join('') === own.core.join(''))
    return compareKinds(typed, own);
  if (areInitials(typed, own)) return LIKENESS.close;

  const [slip, ...more] = own.words.flatMap((word, at) => (word === typed.words[at] ? [] : at));
  if (slip !== undefined && more.length === 0 && typed.words.length === own.words.length) {
    const [given = '', meant = ''] = [typed.words[slip], own.words[slip]];
    // Newton is a slip away from Newtown, so only a long and common word is surely the one meant.
    const isCommon = meant.length > 6 && GENERIC_WORDS.has(singularOf(meant));
    if (isSlip(given, meant)) return isCommon ? LIKENESS.near : LIKENESS.close;
  }
  return overlap(typed, own);
}

/** For two names that have the same core. */
function compareKinds(typed: Wording, own: Wording): number {
  const added = typed.kinds.filter((word) => !own.kinds.includes(word));
  const dropped = own.kinds.filter((word) => !typed.kinds.includes(word));
  const changed = [...added, ...dropped];
  const isLight = changed.every((word) => LIGHT_WORDS.has(word));
  if (!isLight && own.core.some((word) => INSTITUTIONS.has(word))) return LIKENESS.sharesEveryWord;
  if (added.length > 0 && dropped.length > 0) return LIKENESS.close;

  // The fewer the other words, the more each of these tells.
  const size = Math.min(typed.core.length, own.core.length);
  if (size === 1) {
    const sharesKind = typed.kinds.length > added.length;
    const isCountry = changed.length > 0 && changed.every((word) => word === 'uk' || word === 'gb');
    return isCountry || (sharesKind && isLight) ? LIKENESS.near : LIKENESS.close;
  }
  return isLight || size > 2 ? LIKENESS.near : LIKENESS.close;
}

function areInitials({ words, joined }: Wording, of: Wording): boolean {
  if (joined.length < 3 || (words.length > 1 && words.length < joined.length)) return false;
  // Each small word may have given its letter, or not.
  let ends = [0];
  for (const word of of.words) {
    const next = ends.filter((end) => joined[end] === word[0]).map((end) => end + 1);
    ends = SMALL_WORDS.has(word) ? [...new Set([...ends, ...next])] : next;
  }
  return ends.includes(joined.length);
}

/** What a charity may have shortened this name to, as its whole name. */
export function initialsOf({ whole, main = whole }: Name): string | undefined {
  const letters = tellingOf(main.words).map(([letter]) => letter);
  return letters.length >= 3 ? letters.join('') : undefined;
}

/** A letter dropped, added or changed, or two swapped. */
function isSlip(one: string, other: string): boolean {
  if (Math.max(one.length, other.length) < 5 || /\d/.test(one + other)) return false;
  let at = 0;
  while (at < one.length && one[at] === other[at]) at++;
  const [rest, otherRest] = [one.slice(at), other.slice(at)];
  const swapped = rest.charAt(1) + rest.charAt(0) + rest.slice(2);
  return (
    [rest.slice(1), swapped].includes(otherRest) ||
    [rest, rest.slice(1)].includes(otherRest.slice(1))
  );
}

/** People drop words more often than they add them, so the typed ones count for more. */
function overlap(typed: Wording, own: Wording): number {
  const shareIn = ({ core, kinds }: Wording, other: Wording): number => {
    const theirs = [...other.core, ...other.kinds];
    const pairs = other.core.map((word, at) => word + (other.core[at + 1] ?? ''));
    let [found, all] = [0, 0];
    for (const [at, word] of [...core, ...kinds].entries()) {
      const weight = GENERIC_WORDS.has(word) ? GENERIC_WEIGHT : 1;
      const joins = [(core[at - 1] ?? '') + word, word + (core[at + 1] ?? '')];
      all += weight;
      if (pairs.includes(word) || [word, ...joins].some((each) => theirs.includes(each)))
        found += weight;
      else if (theirs.some((each) => isSlip(word, each))) found += 0.8 * weight;
    }
    return all && found / all;
  };
  return Math.round(
    LIKENESS.sharesEveryWord * (0.6 * shareIn(typed, own) + 0.4 * shareIn(own, typed)),
  );
}
