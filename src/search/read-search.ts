import {
  fold,
  halvesOf,
  KIND_WORDS,
  maySlip,
  singularOf,
  SMALL_WORDS,
  spellingsOf,
  tellingOf,
  wordsOf,
} from './words.js';

/** The text of a PostgreSQL `tsquery`. */
export type Term = string;

/** A word that the search asks for. */
export interface Word {
  /** The word itself. */
  whole: Term;
  /** The same, or any word that starts with it, if it may be unfinished. */
  typed: Term;
  /** The other ways in which a row may have it. */
  forms: Term[];
  /** The word, if it may hold a typing slip. */
  doubted?: string;
  /** The word as the initials of a name. */
  initials?: Term;
  /** The search's words on each side of it. */
  before: string;
  after: string;
  /** Set for a word that tells little, however few rows have it. */
  weight?: number;
}

/** All that a search may mean, before any row is looked at. */
export interface Reading {
  words: Word[];
  /** Symbols that a row must have. */
  symbols: Term[];
  /** Words that a row need not have, but is the better for. */
  asides?: Term;
  smallWords: Term[];
  /** The terms that only count if some row matches them, which few do. */
  lookUps: Term[];
  /** False when it is only taken as it was typed. */
  isForgiving: boolean;
}

/** A search's words, folded. */
export interface Phrase {
  /** The words outside the asides, and the places of those that are asked for. */
  main: string[];
  places: number[];
  asides: string[][];
  symbols: string[];
}

const MOST_FORGIVEN_WORDS = 16;
const KIND_WORD_WEIGHT = 1;

const BRACKETS = /\([^)]*\)?|\[[^\]]*\]?/g;
const TAIL = / (?:-+|t\/a|trading as|aka|formerly|also known as) (.*)/s;
const ASIDE_LABEL = /\b(?:t\/a|trading as|aka|formerly|(?:also )?known as)\b/g;
const SYMBOLS = /[!-/:-@[-`{-~\u00a1-\u00bf]/g;
const PUNCTUATION = /[.,;:!'"()[\]/&-]| \+ /g;

export function readSearch(typed: string): Reading {
  return readPhrase(phraseOf(fold(typed)));
}

/** An aside is in brackets, or follows a dash or words such as "trading as". */
export function phraseOf(folded: string): Phrase {
  const outside = folded.replace(BRACKETS, ' ');
  const beforeTail = outside.replace(TAIL, '');
  const hasMain = tellingOf(wordsOf(beforeTail)).length > 0;
  const text = hasMain ? beforeTail : folded;
  const main = wordsOf(text);
  const asides = hasMain ? [...(folded.match(BRACKETS) ?? []), TAIL.exec(outside)?.[1] ?? ''] : [];
  return {
    main,
    places: placesAskedFor(main),
    asides: asides
      .map((aside) => wordsOf(aside.replace(ASIDE_LABEL, '')))
      .filter((words) => words.length > 0),
    symbols: (main.length > 0 ? text.replace(PUNCTUATION, '') : text).match(SYMBOLS) ?? [],
  };
}

/** Small words are asked for only when there are no others. */
export function placesAskedFor(words: string[]): number[] {
  const telling = words.flatMap((word, place) => (SMALL_WORDS.has(word) ? [] : place));
  return telling.length > 0 ? telling : [...words.keys()];
}

/** `more` gives what else a kind of row knows of a word. */
export function readPhrase(
  { main, places, asides, symbols }: Phrase,
  more: (word: string) => Partial<Word> = () => ({}),
): Reading {
  const words = places.map((place) => {
    const own = wordAt(main, place, asides.length === 0);
    const { forms = [], ...rest } = more(main[place] ?? '');
    return { ...own, ...rest, forms: [...own.forms, ...forms] };
  });
  const small = new Set(main.filter((_, place) => !places.includes(place)));
  // Of the small words, only "UK" tells one body from another.
  const asideWords = [...tellingOf(asides.flat()), ...(small.has('uk') ? ['uk'] : [])];
  const asideTerms = asideWords.map((word) => `(${spellingsOf(word).map(term).join(' | ')})`);
  return {
    words,
    symbols: [...new Set(symbols)].map(term),
    ...(asideTerms.length > 0 && { asides: `(${asideTerms.join(' & ')})` }),
    smallWords: [...small].map(term),
    lookUps: [...new Set(words.flatMap(({ whole, forms }) => [whole, ...forms]))],
    isForgiving: words.length > 0 && words.length <= MOST_FORGIVEN_WORDS,
  };
}

function wordAt(words: string[], place: number, mayBeUnfinished: boolean): Word {
  const word = words[place] ?? '';
  const isUnfinished = mayBeUnfinished && place === words.length - 1 && /^\D{3,}$/.test(word);
  const joined = joinsAt(words, place).flatMap((join) => [join, singularOf(join), `${join}s`]);
  const spellings = [...spellingsOf(word), ...joined].filter((form) =>
    isUnfinished ? !form.startsWith(word) : form !== word,
  );
  const split = halvesOf(word).flatMap(([head, tail]) =>
    [tail, singularOf(tail)].map((form) => `(${term(head)} & ${term(form)})`),
  );
  return {
    whole: term(word),
    typed: term(word) + (isUnfinished ? ':*' : ''),
    forms: [...new Set([...spellings.map(term), ...split])],
    ...(maySlip(word) && { doubted: word }),
    before: words.slice(0, place).join(' '),
    after: words.slice(place + 1).join(' '),
    ...(KIND_WORDS.has(word) && { weight: KIND_WORD_WEIGHT }),
  };
}

/** The word joined to one or two neighbours, or a letter to all the letters around it. */
function joinsAt(words: string[], place: number): string[] {
  let [first, end] = [place, place];
  while (words[end]?.length === 1) end++;
  while (end > place && words[first - 1]?.length === 1) first--;
  const spans = [
    [first, end],
    ...[place - 1, place].map((from) => [from, from + 2]),
    ...[place - 2, place - 1, place].map((from) => [from, from + 3]),
  ];
  return spans
    .filter(([from = 0, to = 0]) => from >= 0 && to <= words.length && to - from > 1)
    .map(([from, to]) => words.slice(from, to).join(''));
}

export function term(word: string): Term {
  return `'${[...word].slice(0, 255).join('').replace(/['\\]/g, '$&$&')}'`;
}
