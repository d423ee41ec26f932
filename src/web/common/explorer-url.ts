export interface OperationText {
  query: string;
  /** JSON, or empty. */
  variables: string;
}

/** The operation travels in the fragment, which no server limits in length or writes to a log. */
export function explorerUrl({ query, variables }: OperationText): string {
  return `/explorer#${new URLSearchParams({ query, variables })}`;
}

export function operationInUrl({ hash }: Location): OperationText | undefined {
  const parts = new URLSearchParams(hash.slice(1));
  const query = parts.get('query');
  return query ? { query, variables: parts.get('variables') ?? '' } : undefined;
}
