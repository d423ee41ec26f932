import { Kind, print, visit, type ASTNode, type DocumentNode } from 'graphql';

/** A write may hold a whole logo. */
const LONGEST_TEXT = 16_000;

// A literal that the cut has left open runs to the end.
const SQL_TOKEN = new RegExp(
  [
    /[eE]'(?:[^'\\]|''|\\[^]?)*(?:'|$)/,
    /(?<kept>"[^"]*"|\$\d+|(?!(?:true|false)\b)[a-z_\u0080-\uffff][\w$\u0080-\uffff]*)/,
    /'(?:[^']|'')*(?:'|$)/,
    /\$(?<tag>[\w\u0080-\uffff]*)\$[^]*?(?:\$\k<tag>\$|$)/,
    /--.*|\/\*[^]*?(?:\*\/|$)/,
    /true|false|\.?\d[\w.]*(?:(?<=e)[+-]\d+)?/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gi',
);

/** With `?` for each literal and comment. MikroORM and default filters write values into their SQL. */
export function sqlWithoutValues(sql: string): string {
  return sql.slice(0, LONGEST_TEXT).replace(SQL_TOKEN, (_all, kept?: string) => kept ?? '?');
}

const printed = new WeakMap<DocumentNode, string>();
const blank = (): ASTNode => ({ kind: Kind.ENUM, value: '?' });

/** With `?` for each literal, and no comments. */
export function documentWithoutValues(document: DocumentNode): string {
  let text = printed.get(document);
  if (text === undefined) {
    const blanked = visit(document, {
      StringValue: blank,
      IntValue: blank,
      FloatValue: blank,
      BooleanValue: blank,
      EnumValue: blank,
    });
    printed.set(document, (text = print(blanked).slice(0, LONGEST_TEXT)));
  }
  return text;
}
