// What search knows of English words. The stored keys and bits of
// Migration20261220000300_search_marks rest on these lists, so a change here needs a migration.

/** A search need not match these, unless it has no other word. */
export const SMALL_WORDS = new Set([
  ...['the', 'of', 'for', 'and', 'in', 'at', 'to', 'on', 'uk', 'gb', 'charity', 'charities'],
  ...['limited', 'cio', 'cic', 'plc', 'inc', 'incorporated'],
]);

/** They say what kind of body it is, and people often get them wrong. A name's key has none. */
export const KIND_WORDS = new Set([
  ...['trust', 'charitable', 'fund', 'foundation', 'association', 'society', 'group', 'company'],
  'organisation',
]);

/** In a large share of charities' names. Each has a bit of `commonWords`, from the lowest. */
export const COMMON_WORDS = [
  ...['the', 'of', 'and', 'for', 'trust', 'charity', 'charitable', 'fund', 'foundation'],
  ...['association', 'society', 'limited', 'group', 'club', 'community', 'church', 'school'],
  ...['village', 'hall', 'centre', 'parish', 'memorial', 'council', 'education'],
];

const SYNONYMS = new Map(
  [
    ['saint', 'st'],
    // "Ltd" is stored as "limited", so no stored word starts as it does.
    ['limited', 'lt'],
    ['centre', 'center'],
    ['organisation', 'organization'],
  ].flatMap((words) => words.map((word) => [word, words])),
);

/** The only halves of a joined word that may have under three letters. */
const SHORT_HALVES = new Set(['st', 'co', 'uk']);

const RESPELT: Record<string, string> = {
  ...{ '‘': "'", '’': "'", '“': '"', '”': '"', '–': '-', '—': '-' },
  ...{ ς: 'σ', ø: 'o', ł: 'l', đ: 'd', ð: 'd', ı: 'i', ß: 'ss', æ: 'ae', œ: 'oe', þ: 'th' },
};

/** Without case or accents, as the SQL function `fold_text` gives it. */
export function fold(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase()
    .replace(/\P{ASCII}/gu, (letter) => RESPELT[letter] ?? letter);
}

/** The words of folded text, as the SQL function `search_words` gives them, less apostrophes. */
export function wordsOf(folded: string): string[] {
  const plain = folded.replaceAll("'", '').replace(/&| \+ /g, ' and ');
  const words = plain.match(/[a-z0-9\u00c0-\u{10ffff}]+/gu) ?? [];
  return words.map((word) => (word === 'ltd' ? 'limited' : word));
}

export function tellingOf(words: string[]): string[] {
  return words.filter((word) => !SMALL_WORDS.has(word));
}

export function singularOf(word: string): string {
  if (!/^.{2,}[^s]s$/u.test(word)) return word;
  if (word.endsWith('ies')) return `${word.slice(0, -3)}y`;
  return word.slice(0, /(ch|sh|ss|x)es$/.test(word) ? -2 : -1);
}

/** What names share when they differ only in small words, kind words, plurals and spaces. */
export function keyOf(words: string[]): string {
  const kept = tellingOf(words).filter((word) => !KIND_WORDS.has(word));
  const key = kept.map((word) => (word === 'saint' ? 'st' : singularOf(word))).join('');
  return [...key].slice(0, 200).join('');
}

/** A word, and what may be its singular, its plural or another spelling. Most are no words. */
export function spellingsOf(word: string): string[] {
  const synonyms = SYNONYMS.get(word) ?? [];
  if (!/^[a-z]{3,}$/.test(word)) return [word, ...synonyms];
  const singulars = [singularOf(word), word.replace(/(?<=..[^s])s$/, '')];
  const plurals = [`${word}s`, word.replace(/y$/, 'ies'), word.replace(/(?<=ch|sh|s|x)$/, 'es')];
  return [...new Set([word, ...synonyms, ...singulars, ...plurals])];
}

/** Each way in which a word may be two: "foodbank" as "food" and "bank". */
export function halvesOf(word: string): [string, string][] {
  if (!/^[a-z]{5,24}$/.test(word)) return [];
  const canStand = (half: string): boolean =>
    SHORT_HALVES.has(half) || (half.length >= 3 && !SMALL_WORDS.has(half));
  return Array.from(word, (_, at): [string, string] => [word.slice(0, at), word.slice(at)]).filter(
    (halves) => halves.every(canStand),
  );
}

/** Whether a word may hold a typing slip. A shorter one is a slip away from too many others. */
export function maySlip(word: string): boolean {
  return /^[a-z]{4,24}$/.test(word);
}
