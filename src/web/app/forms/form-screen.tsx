import type { ApolloClient } from '@apollo/client';
import { useApolloClient } from '@apollo/client/react';
import type { DocumentNode } from 'graphql';
import { useEffect, useState, type ReactNode } from 'react';
import { useParams } from 'react-router';
import { ExplorerLink } from '../screen/explorer-link.js';
import { Failed, Loading, NotFound } from '../screen/states.js';

interface Props<Saved> {
  noun: string;
  document: DocumentNode;
  load: (client: ApolloClient, id: string) => Promise<Saved | null>;
  children: (saved?: Saved) => ReactNode;
}

/** Loads the record in the URL once, so that nothing changes under the person who is typing. */
export function FormScreen<Saved>({ noun, document, load, children }: Props<Saved>): ReactNode {
  const { id } = useParams();
  const client = useApolloClient();
  const [loaded, setLoaded] = useState<{ saved: Saved | null } | { error: unknown }>();

  useEffect(() => {
    if (id === undefined || loaded) return;
    load(client, id).then(
      (saved) => setLoaded({ saved }),
      (error: unknown) => setLoaded({ error }),
    );
  }, [client, id, load, loaded]);

  if (id === undefined) return children();
  if (!loaded) return <Loading />;
  if ('error' in loaded)
    return <Failed error={loaded.error} onRetry={() => setLoaded(undefined)} />;
  if (!loaded.saved) return <NotFound what={noun} />;
  return (
    <>
      {children(loaded.saved)}
      <ExplorerLink document={document} variables={{ id }} />
    </>
  );
}
