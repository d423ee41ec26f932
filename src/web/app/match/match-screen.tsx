import type { ReactNode } from 'react';

export function MatchScreen(): ReactNode {
  return null;
}
