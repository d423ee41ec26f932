import type { ReactNode } from 'react';

const TOKEN = /"[^"]*"|'[^']*'|\$\d+|\(select\b|(?:inner|left|cross) join|order by|\w+|[^]/g;
const CLAUSE = /^(from|where|order by|limit|union|\w+ join)$/;
const KEYWORD = /^(select|as|on|and|or|not|is|in|null|asc|desc|exists|lateral|case|when|then|end)$/;

/** A statement with a line for each clause and subquery. Only its white space changes. */
export function SqlText({ sql }: { sql: string }): ReactNode {
  const parts: ReactNode[] = [];
  /** For each open bracket, whether it holds a subquery. */
  const brackets: boolean[] = [];
  const newLine = (): string => `\n${'  '.repeat(brackets.filter(Boolean).length)}`;
  const marked = (className: string, text: string): ReactNode => (
    <span key={parts.length} className={className}>
      {text}
    </span>
  );

  for (const [token] of sql.matchAll(TOKEN)) {
    if (token === '(select') {
      brackets.push(true);
      parts.push(`(${newLine()}`, marked('keyword', 'select'));
    } else if (CLAUSE.test(token)) {
      parts.push(brackets.at(-1) === false ? '' : newLine(), marked('keyword', token));
    } else if (KEYWORD.test(token)) {
      parts.push(marked('keyword', token));
    } else {
      if (token === '(') brackets.push(false);
      if (token === ')') brackets.pop();
      parts.push(token.startsWith('$') ? marked('parameter', token) : token);
    }
  }
  return (
    <pre className="code" tabIndex={0} role="group" aria-label="SQL">
      {parts}
    </pre>
  );
}
