import { explorerPlugin } from '@graphiql/plugin-explorer';
import { GraphiQL } from 'graphiql';
import { useCallback, useState, type ReactNode } from 'react';
import { Brand } from '../common/site.js';
import { storedToken } from '../common/token.js';
import { createFetcher, INTROSPECTION } from './fetcher.js';
import type { Run } from './run-operation.js';
import { Workbench } from './workbench.js';

const PLUGINS = [
  {
    ...explorerPlugin({
      showAttribution: false,
      explorerIsOpen: true,
      hideActions: true,
      title: 'Fields',
    }),
    title: 'Field Picker',
  },
];

export function Explorer(): ReactNode {
  const [run, setRun] = useState<Run>();
  const [examplesBar, setExamplesBar] = useState<HTMLElement | null>(null);
  const [shareSlot, setShareSlot] = useState<HTMLElement | null>(null);
  const forgetRun = useCallback(() => setRun(undefined), []);

  const [fetcher] = useState(() => createFetcher(setRun));

  return (
    <div className="explorer">
      <header className="masthead">
        <a className="brand" href="/">
          <Brand />
        </a>
        <nav aria-label="Main">
          <a href="/">Charities</a>
          <a href="/events">Events</a>
          <a href="/organisers">Organisers</a>
          <a href="/match">Match a list</a>
          <a href="/explorer" aria-current="page">
            Explorer
          </a>
        </nav>
        <span className="share-slot" ref={setShareSlot} />
        {storedToken() === null ? (
          <a className="button small" href="/sign-in?next=/explorer">
            Sign in
          </a>
        ) : (
          <span className="quiet">Signed in</span>
        )}
      </header>
      <main>
        <h1 className="visually-hidden">Explorer</h1>
        <div className="examples" role="group" aria-label="Examples" ref={setExamplesBar} />
        <GraphiQL
          fetcher={fetcher}
          plugins={PLUGINS}
          introspectionQueryName={INTROSPECTION}
          // An empty string would bring GraphiQL's own greeting.
          defaultQuery={'\n'}
          defaultEditorToolsVisibility="variables"
          forcedTheme="system"
        >
          <Workbench
            run={run}
            examplesBar={examplesBar}
            shareSlot={shareSlot}
            onLeaveTab={forgetRun}
          />
        </GraphiQL>
      </main>
    </div>
  );
}
