import { print, type DocumentNode } from 'graphql';
import { useMemo, type ReactNode } from 'react';
import { explorerUrl } from '../../common/explorer-url.js';
import { site } from '../../common/site.js';

interface Props {
  document: DocumentNode;
  variables: object;
}

export function ExplorerLink({ document, variables }: Props): ReactNode {
  const query = useMemo(() => print(document), [document]);
  if (site.hidesExplorer) return null;
  return (
    <p className="explorer-link quiet">
      This screen reads with one GraphQL operation.{' '}
      <a href={explorerUrl({ query, variables: JSON.stringify(variables, null, 2) })}>
        Open it in the explorer
      </a>
    </p>
  );
}
