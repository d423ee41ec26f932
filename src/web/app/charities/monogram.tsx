import type { ReactNode } from 'react';

const TINTS = 8;
const UNTELLING = /^(?:the|of|and|for|in|st|ltd|limited|\d.*)$/i;

/** Stands in for a logo. A name keeps its tint wherever it is shown. */
export function Monogram({ name }: { name: string }): ReactNode {
  const words = name.match(/[\p{L}\p{N}][\p{L}\p{N}'’]*/gu) ?? [];
  const telling = words.filter((word) => !UNTELLING.test(word));
  const letters = (telling.length > 0 ? telling : words).slice(0, 2).map(([first]) => first);
  let hash = 0;
  for (const letter of name) hash = (hash * 31 + letter.charCodeAt(0)) % 65_521;
  return (
    <span
      className={`logo monogram tint-${hash % TINTS}`}
      data-letters={letters.join('').toUpperCase()}
      aria-hidden
    />
  );
}
