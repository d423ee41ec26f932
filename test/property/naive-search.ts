// The rules of search, written again in the plainest way, over loaded entities. The generator types
// no initials, postcode or labelled number, so test/api/search.test.ts alone covers those.

export const fold = (text: string) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

const SMALL = ['the', 'of', 'for', 'and', 'charity'];
const KINDS = ['trust', 'fund'];
export const wordsOf = (text: string): string[] => fold(text).match(/[a-z0-9]+|%/g) ?? [];
const singular = (word: string) => word.replace(/(?<=..[^s])s$/, '');
const namesOf = (row: any): string[] => [row.name ?? row.title, ...(row.otherNames ?? [])];
const stored = new WeakMap<object, string[]>();
function storedIn(row: any) {
  if (!stored.has(row))
    stored.set(row, wordsOf([...namesOf(row), row.acronym, row.registration].join(' ')));
  return stored.get(row)!;
}
const isCharity = (row: any) => 'registration' in row;
const sum = (numbers: number[]) => numbers.reduce((total, each) => total + each, 0);

const keyOf = (words: string[]) =>
  words
    .filter((word) => ![...SMALL, ...KINDS, '%'].includes(word))
    .map(singular)
    .join('');
const keysOf = (row: any) =>
  isCharity(row) ? namesOf(row).map((name) => keyOf(wordsOf(name))) : [];
const isNamed = (row: any, words: string[]) =>
  keyOf(words) !== '' && keysOf(row).includes(keyOf(words));

function isSlipOf(typed: string, word: string) {
  if (typed === word || !/^[a-z]{4,}$/.test(typed)) return false;
  let same = 0;
  while (typed[same] === word[same]) same++;
  const [x, y] = [typed.slice(same), word.slice(same)];
  const isSwap = x[0] === y[1] && x[1] === y[0] && x.slice(2) === y.slice(2);
  return isSwap || x.slice(1) === y.slice(1) || x.slice(1) === y || x === y.slice(1);
}

/** A row's points; null if it has only the words, and undefined if the search does not find it. */
type Judge = (row: any) => number | null | undefined;

function judgeOf(typed: string, all: any[]): Judge {
  const [main, aside] = [wordsOf(typed.replace(/\(.*/, '')), wordsOf(typed.split('(')[1] ?? '')];
  const telling = main.filter((word) => !SMALL.includes(word));
  const words = telling.length > 0 ? telling : main;
  const count = (test: (row: any) => boolean) => all.filter(test).length;

  const hasWhole = (row: any, word: string) => {
    const at = main.indexOf(word);
    const forms = [word, `${main[at - 1]}${word}`, `${word}${main[at + 1]}`].map(singular);
    return storedIn(row).some((each) => forms.includes(singular(each)));
  };
  const starts = (row: any, word: string) => storedIn(row).some((each) => each.startsWith(word));
  const has = (row: any, word: string) =>
    hasWhole(row, word) ||
    (word === main.at(-1) && aside.length === 0 && /^\D{3,}$/.test(word) && starts(row, word));
  const slipsIn = (row: any, word: string) => storedIn(row).filter((each) => isSlipOf(word, each));
  const isKnown = (word: string) => all.some((row) => hasWhole(row, word));
  const isSameName = (row: any) => isNamed(row, main) || isNamed(row, [...main, ...aside]);

  /** Adds up the points that apply, and those for asides and small words. */
  function total(row: any, hasWords: boolean, earned: [boolean, number][]) {
    const hasAside = hasWords && aside.length > 0 && aside.every((word) => hasWhole(row, word));
    const points = [...earned, [hasAside, 1.5] as const].filter(([applies]) => applies);
    const small = main.filter((word) => !words.includes(word) && storedIn(row).includes(word));
    return points.length > 0 ? sum(points.map(([, each]) => each)) + 0.2 * small.length : null;
  }

  const weightOf = (rows: number) => 6 - [4, 16, 64, 256].filter((step) => rows >= step).length;
  const isTelling = (word: string) => !KINDS.includes(word);

  /** Where only a few closed charities have every word, the test for those that lack one. */
  function lackingOne(hasWord: (row: any, word: string) => boolean) {
    const found = all.filter((row) => words.every((word) => hasWord(row, word)));
    const named = words.filter(isTelling);
    if (words.length < 2 || named.length === 0 || found.length >= (words.length > 2 ? 20 : 5))
      return;
    if (all.some(isSameName) || found.some((row) => !isCharity(row) || row.isActive)) return;
    const weights = words.map((word) =>
      isTelling(word) ? weightOf(count((row) => hasWord(row, word))) : 0,
    );
    const rarest = weights.indexOf(Math.max(...weights));
    return (row: any) =>
      words.some((word, place) => {
        const rest = words.toSpliced(place, 1);
        const isEnough = !isTelling(word) || named.length > 2 || isNamed(row, rest);
        return place !== rarest && isEnough && rest.every((each) => hasWord(row, each));
      });
  }

  const isLiteral = (row: any) => words.every((word) => has(row, word));
  if (all.some(isLiteral)) {
    const doubtsName = words.length === 1 || !all.some(isSameName);
    const isNear = (row: any) =>
      isSameName(row) || (doubtsName && keysOf(row).some((key) => isSlipOf(keyOf(main), key)));
    const lacksOne = lackingOne(has);
    return (row) => {
      if (isLiteral(row)) return total(row, true, [[isSameName(row) || !!lacksOne, 3]]);
      return (count(isLiteral) < 5 && isNear(row)) || lacksOne?.(row)
        ? total(row, false, [[true, -1.5]])
        : undefined;
    };
  }

  const mended = (row: any, word: string) => (isKnown(word) ? [] : slipsIn(row, word));
  const isFinished = (row: any, word: string) => KINDS.includes(word) || !starts(row, word);
  const looselyHas = (row: any, word: string) =>
    has(row, word) || !isFinished(row, word) || mended(row, word).length > 0;
  const isLoose = (row: any) => words.every((word) => looselyHas(row, word));
  if (all.some(isLoose)) {
    const respellings = words.flatMap((word) =>
      all.flatMap((row) => mended(row, word)).map((slip) => main.with(main.indexOf(word), slip)),
    );
    const isRespelt = (row: any) => respellings.some((name) => isNamed(row, name));
    const lacksOne = all.some(isRespelt) ? undefined : lackingOne(looselyHas);
    return (row) =>
      isLoose(row) || isSameName(row) || lacksOne?.(row)
        ? total(row, isLoose(row), [
            [isSameName(row), 3],
            [isRespelt(row), 2],
            [!!lacksOne, isLoose(row) ? 3 : -1.5],
          ])
        : undefined;
  }

  const nearlyHas = (row: any, word: string) => has(row, word) || slipsIn(row, word).length > 0;
  const weights = words.map((word) => {
    const rows = count((row) => (isKnown(word) ? has : nearlyHas)(row, word));
    if (KINDS.includes(word)) return 1;
    return rows === 0 ? 4 : weightOf(rows);
  });
  const share = (test: (word: string, place: number) => boolean) =>
    sum(weights.filter((_, place) => test(words[place]!, place))) / sum(weights);
  const nearShare = (row: any) => share((word) => nearlyHas(row, word));
  const hasOuterPair = (row: any) =>
    words.length > 1 &&
    !words.every(isKnown) &&
    !all.some((each) => nearShare(each) === 1) &&
    [words.slice(0, 2), words.slice(-2)].some((pair) =>
      pair.every((word) => isTelling(word) && nearlyHas(row, word)),
    );
  const isOuter = (from: number, to: number) =>
    !words.slice(0, from).some(isTelling) || !words.slice(to + 1).some(isTelling);
  const enoughFor = (row: any) => {
    if (all.some((each) => nearShare(each) === 1)) return 1;
    return words.filter((word) => isTelling(word) && nearlyHas(row, word)).length > 1 ? 0.3 : 0.5;
  };
  const isNamedInSearch = (row: any) =>
    words.some((_, from) =>
      words.some(
        (_word, to) =>
          isNamed(row, words.slice(from, to + 1)) &&
          (isOuter(from, to) || share((_, at) => at >= from && at <= to) >= 0.3),
      ),
    );
  return (row) => {
    const isFound = nearShare(row) >= enoughFor(row) || hasOuterPair(row) || isNamedInSearch(row);
    if (!isFound && !isSameName(row)) return undefined;
    return total(row, isFound, [
      [true, 7 * nearShare(row) + 3 * share((word) => has(row, word))],
      [true, -3 * Math.log10(fold(row.name ?? row.title).length)],
      [isSameName(row), 3],
      [isNamedInSearch(row), 2],
    ]);
  };
}

const judged = new WeakMap<any[], Map<string, Map<any, ReturnType<Judge>>>>();

function pointsOf(row: any, typed: string, all: any[]) {
  const searches = judged.get(all) ?? new Map();
  judged.set(all, searches);
  if (!searches.has(typed)) {
    const judge = judgeOf(typed, all);
    searches.set(typed, new Map(all.map((each) => [each, judge(each)])));
  }
  return searches.get(typed).get(row);
}

const stemsOf = (words: string[]) => words.map((word) => word.replace(/(s|ing)$/, ''));

function isAbout({ missionStatement }: any, typed: string) {
  const words = wordsOf(typed.replace(/\(.*/, '')).filter((word) => !SMALL.includes(word));
  const said = stemsOf(wordsOf(missionStatement ?? ''));
  return (
    words.some((word) => word.length > 2 && !KINDS.includes(word)) &&
    stemsOf(words).every((stem) => said.includes(stem))
  );
}

export const search = (row: any, typed: string, all: any[]) =>
  pointsOf(row, typed, all) !== undefined || isAbout(row, typed);

/** What to sort by: exact matches, names, active charities, larger incomes and shorter names come first. */
export function relevance(charity: any, typed: string, all: any[]) {
  const { isActive, acronym, registration } = charity;
  const [name, income] = [fold(charity.name), Number(charity.latestIncome ?? 0)];
  const isExact = [isActive && name, acronym, registration].includes(fold(typed));
  const points = pointsOf(charity, typed, all);
  const tier = points === undefined ? 2 : Number(!isExact);
  if (isExact || points == null) return [tier, !isActive, -Math.round(income), name.length];
  const raised = (income + 1000) * 10 ** (isActive ? points : points - 3) - 1000;
  return [tier, !isActive && points < 0, -Number(raised.toPrecision(12)), name.length];
}
