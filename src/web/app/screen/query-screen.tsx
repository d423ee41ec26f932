import type { OperationVariables, TypedDocumentNode } from '@apollo/client';
import { useQuery } from '@apollo/client/react';
import type { ReactNode } from 'react';
import { ExplorerLink } from './explorer-link.js';
import { Failed, Loading } from './states.js';

interface Props<Data, Variables> {
  document: TypedDocumentNode<Data, Variables>;
  variables: NoInfer<Variables>;
  children: (data: Data) => ReactNode;
}

/** Runs a screen's one operation. The last answer stays in view while the next one loads. */
export function QueryScreen<Data, Variables extends OperationVariables>({
  document,
  variables,
  children,
}: Props<Data, Variables>): ReactNode {
  const { data, previousData, loading, error, refetch } = useQuery<Data>(document, {
    variables,
    fetchPolicy: 'cache-and-network',
  });
  const shown = data ?? previousData;
  return (
    <>
      <div className="stack" aria-busy={loading}>
        {error ? (
          // A second failure arrives through `error` too.
          <Failed error={error} onRetry={() => void refetch().catch(() => undefined)} />
        ) : shown ? (
          children(shown)
        ) : (
          <Loading />
        )}
      </div>
      <ExplorerLink document={document} variables={variables} />
    </>
  );
}
