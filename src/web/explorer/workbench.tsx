import { useEditorContext, useExecutionContext } from '@graphiql/react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { createPortal, flushSync } from 'react-dom';
import { EXAMPLES, type Example } from './examples.js';
import { PlanPanel } from './plan-panel.js';
import { isQuery, type Run } from './run-operation.js';
import { useEditorAccessibility } from './use-editor-accessibility.js';

interface Props {
  run: Run | undefined;
  examplesBar: HTMLElement | null;
  onLeaveTab: () => void;
}

/** The parts of the page that drive GraphiQL's editors, and so must be its children. */
export function Workbench({ run, examplesBar, onLeaveTab }: Props): ReactNode {
  const editors = useEditorContext({ nonNull: true });
  const { queryEditor, variableEditor, responseEditor, tabs, activeTabIndex } = editors;
  const tab = tabs[activeTabIndex];
  const runWhenShown = useRunWhenShown();
  useEditorAccessibility();
  useEffect(() => onLeaveTab, [tab?.id, onLeaveTab]);

  function open({ query, variables }: Example): void {
    const text = queryEditor?.getValue() ?? '';
    const isUsersOwn = text.trim() !== '' && !EXAMPLES.some((example) => example.query === text);
    if (isUsersOwn) flushSync(() => editors.addTab());
    onLeaveTab();
    responseEditor?.setValue('');
    variableEditor?.setValue(variables);
    queryEditor?.setValue(query);
    runWhenShown(query);
  }

  function rewrite(query: string): void {
    // Unlike setValue, this keeps the scroll position. Either can be undone.
    queryEditor?.replaceRange(query, { line: 0, ch: 0 }, { line: queryEditor.lineCount(), ch: 0 });
    runWhenShown(query);
  }

  const examples = EXAMPLES.map((example) => (
    <button
      key={example.title}
      aria-pressed={example.query === tab?.query}
      disabled={!queryEditor || !variableEditor}
      onClick={() => open(example)}
    >
      {example.title}
    </button>
  ));
  // Steering rewrites the text that ran, which would throw away anything typed since.
  const isEdited = tab?.query !== run?.operation.query;
  return (
    <>
      {examplesBar && createPortal(examples, examplesBar)}
      <PlanPanel run={run} onRewrite={isEdited ? undefined : rewrite} />
    </>
  );
}

/**
 * Runs a query once GraphiQL has taken in its text, which is a moment after the editor shows it.
 * The query that the page opens on is the first. A mutation always waits for the user.
 */
function useRunWhenShown(): (query: string) => void {
  const editors = useEditorContext({ nonNull: true });
  const execution = useExecutionContext({ nonNull: true });
  const shown = editors.tabs[editors.activeTabIndex]?.query;
  const isReady = editors.queryEditor && editors.variableEditor && editors.responseEditor;
  const [wanted, setWanted] = useState({ query: shown ?? '' });
  const handled = useRef<object>(null);

  useEffect(() => {
    if (!isReady || handled.current === wanted || wanted.query !== shown) return;
    handled.current = wanted;
    if (isQuery(wanted)) execution.run();
  }, [isReady, wanted, shown, execution]);
  return (query) => setWanted({ query });
}
