/** All that some statements can have read. */
export interface Reads {
  tables: readonly string[];
  /** Every name in their text, and so each column that they read. */
  names: ReadonlySet<string>;
}

// The forms in which MikroORM and the engine write names.
const TABLE = /\b(?:from|join) "(\w+)" as "(q\d+)"/g;
const QUOTED = /(?:"q\d+"|\bq\d+)\."\w+"|\bas "[^"]*"|\bcount\(\*\)/g;

/** Words that read nothing by themselves. */
const PLAIN_WORDS = new Set(
  `select from inner left on where and or not is null true false in any exists between case when
  then else end as order group by asc desc having limit offset union all distinct lateral with materialized
  array unnest to_json octet_length coalesce nullif greatest least sum min max round
  int bigint numeric text boolean date timestamptz uuid real timestamp interval millisecond infinity
  value result parent key _key`.split(/\s+/),
);

/**
 * Undefined unless the text shows it all: a declaration's own SQL may call a function, name a
 * view or take a whole row, and could then have read anything.
 */
export function readsOf(statements: readonly string[]): Reads | undefined {
  const tables = new Set<string>();
  for (const text of statements) {
    const tableAliases = new Set<string>();
    for (const [, table = '', alias = ''] of text.matchAll(TABLE)) {
      tables.add(table);
      tableAliases.add(alias);
    }
    const rest = text.replace(TABLE, ' ').replace(QUOTED, ' ').toLowerCase();
    const isPlain = (word: string): boolean =>
      /^q\d+$/.test(word) ? !tableAliases.has(word) : PLAIN_WORDS.has(word);
    if (!(rest.match(/[\p{L}_][\p{L}\w]*|["*]/gu) ?? []).every(isPlain)) return undefined;
  }
  const names = new Set(statements.join(' ').toLowerCase().match(/\w+/g));
  return { tables: [...tables], names };
}
