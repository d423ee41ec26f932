/**
 * What a match is worth beside a charity's standing. One point is worth a tenfold income, and a
 * row that just has every word has none.
 */
export const POINTS = {
  /** One of its names is the search, but for small words, kind words, plurals and spaces. */
  sameName: 3,
  sameNameButForSlip: 2,
  /** It has the words of the asides too. */
  asides: 1.5,
  /** For each small word that it has. This only settles close calls among rows with other points. */
  smallWord: 0.2,
  /** It lacks a word that other rows have, and was found by its initials, a near name or the other words. */
  notLiteral: -1.5,
  /** It is closed and has every word, beside charities that lack one. */
  onlyClosedHaveAll: 3,
  /** The search is its initials, or has its name in an aside, and no row has every word. */
  otherwiseNamed: 3,
  /** Shared among the words of a partial match, by their weights. */
  allWords: 10,
  /** A partial match whose whole name is in the search. */
  wholeNameInSearch: 2,
  /** A partial match whose name is the search's initials. */
  abbreviation: 7,
  /** A partial match, for each tenfold in the length of its name. */
  longName: -3,
  closed: -3,
};

/** The share of a word's points that a slip of it earns. */
export const SLIP_SHARE = 0.7;
