import { NetworkStatus, type OperationVariables, type TypedDocumentNode } from '@apollo/client';
import { useQuery } from '@apollo/client/react';
import { useState, type ReactNode } from 'react';
import { ExplorerLink } from './explorer-link.js';
import { Failed, Loading } from './states.js';

interface Props<Data, Variables> {
  document: TypedDocumentNode<Data, Variables>;
  variables: NoInfer<Variables>;
  /** Whether the operation defers anything. Its first part then outlives an error in a later one. */
  isInParts?: boolean;
  /**
   * Whatever the types say, `data` may lack its deferred fragments. Read those from `whole`, the
   * latest answer that had them, so that they stay in view while the next ones are on their way.
   */
  children: (data: Data, whole: Data | undefined) => ReactNode;
}

/** Runs a screen's one operation. The last answer stays in view while the next one loads. */
export function QueryScreen<Data, Variables extends OperationVariables>({
  document,
  variables,
  isInParts = false,
  children,
}: Props<Data, Variables>): ReactNode {
  const { data, dataState, networkStatus, previousData, loading, error, refetch } = useQuery<Data>(
    document,
    {
      variables,
      fetchPolicy: 'cache-and-network',
    },
  );
  const [whole, setWhole] = useState<Data>();
  // Apollo Client also calls an answer complete when it was cut off, and while that is tried again.
  const isWhole = dataState === 'complete' && !error && networkStatus !== NetworkStatus.refetch;
  if (isWhole && data !== whole) setWhole(data);
  const shown = error ? isInParts && data : (data ?? previousData);
  return (
    <>
      <div className={isInParts ? 'stack in-parts' : 'stack'} aria-busy={loading}>
        {error && (
          // A second failure arrives through `error` too.
          <Failed error={error} onRetry={() => void refetch().catch(() => undefined)} />
        )}
        {shown ? children(shown, whole) : !error && <Loading />}
      </div>
      <ExplorerLink document={document} variables={variables} />
    </>
  );
}
