import { GraphiQL, type GraphiQLProps } from 'graphiql';
import { useCallback, useState, type ReactNode } from 'react';
import { storedToken } from '../common/token.js';
import { runOperation, withoutStaleName, type Run } from './run-operation.js';
import { Workbench } from './workbench.js';

const INTROSPECTION = 'ExplorerIntrospection';

export function Explorer(): ReactNode {
  const [run, setRun] = useState<Run>();
  const [examplesBar, setExamplesBar] = useState<HTMLElement | null>(null);
  const forgetRun = useCallback(() => setRun(undefined), []);

  const [fetcher] = useState((): GraphiQLProps['fetcher'] => {
    let latest: unknown;
    return async (parameters, options) => {
      const operation = withoutStaleName({ ...parameters, headers: options?.headers });
      if (parameters.operationName === INTROSPECTION) return (await runOperation(operation)).result;
      latest = operation;
      const finished = await runOperation(operation).catch((error: unknown) => {
        forgetRun();
        throw error;
      });
      // A slow answer must not replace the plan of a later one.
      if (latest === operation) setRun(finished);
      return finished.result;
    };
  });

  return (
    <div className="explorer">
      <header className="masthead">
        <a className="brand" href="/">
          Charity Graph
        </a>
        <nav aria-label="Main">
          <a href="/">Charities</a>
          <a href="/events">Events</a>
          <a href="/organisers">Organisers</a>
          <a href="/explorer" aria-current="page">
            Explorer
          </a>
        </nav>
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
          introspectionQueryName={INTROSPECTION}
          // An empty string would bring GraphiQL's own greeting.
          defaultQuery={'\n'}
          defaultEditorToolsVisibility="variables"
          forcedTheme="system"
        >
          <Workbench run={run} examplesBar={examplesBar} onLeaveTab={forgetRun} />
        </GraphiQL>
      </main>
    </div>
  );
}
