import { subjectOf, withoutRequest } from './missions.js';
import { respellNumbers } from './numbers.js';
import { phraseOf, readPhrase, term, type Reading, type Term, type Word } from './read-search.js';
import { COMMON_WORDS, fold, keyOf, KIND_WORDS, tellingOf } from './words.js';

// Beside its words, a charity's `search` column holds marks: "=doghome", the key of each name;
// "^dht", its initials; and "@cf10 3at", its postcode.

interface CharityReading extends Reading {
  /** For an exact match of a name, an acronym or a number. */
  text: string;
  /** The search as a whole name, with and without its asides. */
  names: Term[];
  /** Its key, if that may hold a typing slip. */
  doubtedName?: string;
  /** The search as the initials of a name, and each aside that may be a name. */
  otherNames: Term[];
  /** The search's own initials, as a name. */
  abbreviations: Term[];
  /** Runs of `words` as whole names, with their first and last places from 1. An outer one begins or ends the search. */
  runs: { key: Term; first: number; last: number; isOuter: boolean }[];
  /** The places of the words that a charity may lack, and its `name` if too few words are left. */
  spare: { place: number; isKind: boolean; name?: Term }[];
  /** The bit of `commonWords`, when the search is one such word. */
  commonWord?: number;
  /** What a mission must say. One common word is in too many to tell anything. */
  subject?: string;
}

const LONGEST_RUN = 5;
/** They may follow or precede the name of a branch's charity. */
const BRANCH_WORDS = new Set(['branch', 'district', 'area', 'local', 'friends', 'committee']);
const COMMON_WORD_WEIGHT = 2;
/** Each letter takes 54 look-ups, and a longer name is unlikely to match a poor one by chance. */
const DOUBTED_KEY = /^[a-z]{4,16}$/;
const POSTCODE = /\b([a-z]{1,2}\d[a-z\d]?)[\s-]*(\d[a-z]{2})\b/g;
const DISTRICT = /^[a-z]{1,2}\d[a-z\d]?$/;

export function readCharitySearch(typed: string): CharityReading {
  const text = respellNumbers(typed);
  const folded = fold(text);
  const phrase = withoutRequest(phraseOf(folded.replace(POSTCODE, '$1$2')));
  const reading = readPhrase(phrase, knownOfWord);
  const { main, places, asides } = phrase;
  const asked = places.map((place) => main[place] ?? '');

  const names = namesOf([main, [...main, ...asides.flat()]]);
  const isOneWord = asked.length === 1 || asked.every((word) => word.length === 1);
  const otherNames = [
    ...(isOneWord ? [term(`^${asked.join('')}`)] : []),
    // One word in brackets is more often a place than a name.
    ...namesOf(asides.filter((words) => tellingOf(words).length > 1)),
  ];
  const initials = [asked, main].map((words) => [words.map(([letter]) => letter).join('')]);
  const common = COMMON_WORDS.indexOf(folded.trim());
  return {
    ...reading,
    text,
    names,
    ...(DOUBTED_KEY.test(keyOf(main)) && common < 0 && { doubtedName: keyOf(main) }),
    otherNames,
    abbreviations: asked.length >= 3 ? namesOf(initials) : [],
    runs: reading.isForgiving ? [...runsOf(asked), ...initialsOf(asked, text)] : [],
    spare: reading.isForgiving ? spareOf(asked) : [],
    lookUps: [...reading.lookUps, ...names, ...otherNames],
    ...(common < 0
      ? { subject: subjectOf(phrase) }
      : { commonWord: 2 ** common, isForgiving: false }),
  };
}

function knownOfWord(word: string): Partial<Word> {
  const isCommon = COMMON_WORDS.includes(word) && !KIND_WORDS.has(word);
  return {
    forms: codesOf(word),
    ...(/^[a-z]{3,8}$/.test(word) && { initials: term(`^${word}`) }),
    ...(isCommon && { weight: COMMON_WORD_WEIGHT }),
  };
}

/** A word as a postcode or its district, or as a Scottish number that lacks its "SC". */
function codesOf(word: string): Term[] {
  const [[, district, rest] = []] = word.matchAll(POSTCODE);
  if (district && rest)
    return [term(`@${district} ${rest}`), `(${term(district)} & ${term(rest)})`];
  if (DISTRICT.test(word)) return [`${term(`@${word} `)}:*`];
  // "100,000" has been read as a charity's number, and may be part of a name.
  // And a registration may have been stored as "NI100012".
  if (/^[1-9]\d{5}$/.test(word))
    return [`(${term(word.slice(0, 3))} & ${term(word.slice(3))})`, term(`ni${word}`)];
  return /^0?\d{5}$/.test(word) ? [term(`sc${word.padStart(6, '0')}`)] : [];
}

/** "RSPCA" in "RSPCA Lowestoft Branch" stands for a whole name. Its capitals tell it from a place. */
function initialsOf(words: string[], typed: string): CharityReading['runs'] {
  const capitals = /[a-z]/.test(typed) ? (typed.match(/\b[A-Z]{4,8}\b/g) ?? []) : [];
  return capitals.map(fold).flatMap((word) => {
    const place = words.indexOf(word) + 1;
    return place > 0 ? { key: term(`^${word}`), first: place, last: place, isOuter: true } : [];
  });
}

function spareOf(words: string[]): CharityReading['spare'] {
  const named = words.filter((word) => !KIND_WORDS.has(word));
  if (words.length < 2 || named.length === 0) return [];
  return words.map((word, at) => {
    const isKind = KIND_WORDS.has(word);
    const [name] = isKind || named.length > 2 ? [] : namesOf([words.toSpliced(at, 1)]);
    return { place: at + 1, isKind, name };
  });
}

function namesOf(names: string[][]): Term[] {
  return [...new Set(names.map(keyOf))].filter(Boolean).map((key) => term(`=${key}`));
}

function runsOf(words: string[]): CharityReading['runs'] {
  const isFiller = (word: string): boolean => KIND_WORDS.has(word) || BRANCH_WORDS.has(word);
  const isOuter = (from: number, to: number): boolean =>
    !words.slice(from, to).every((word) => isFiller(word) || COMMON_WORDS.includes(word)) &&
    (words.slice(0, from).every(isFiller) || words.slice(to).every(isFiller));
  return words.flatMap((_, from) =>
    words.slice(from, from + LONGEST_RUN).flatMap((_word, more) =>
      namesOf([words.slice(from, from + more + 1)]).map((key) => ({
        key,
        first: from + 1,
        last: from + more + 1,
        isOuter: isOuter(from, from + more + 1),
      })),
    ),
  );
}
