import { useEditorContext, useExecutionContext } from '@graphiql/react';
import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from 'react';
import { createPortal, flushSync } from 'react-dom';
import { operationInUrl, type OperationText } from '../common/explorer-url.js';
import { readExampleValues } from './example-values.js';
import { EXAMPLES, FIRST_EXAMPLE, type Example } from './examples.js';
import { PlanPanel } from './plan-panel.js';
import { isQuery, type Run } from './run-operation.js';
import { ShareButton } from './share-button.js';
import { useEditorAdjustments } from './use-editor-adjustments.js';

interface Props {
  run: Run | undefined;
  examplesBar: HTMLElement | null;
  shareSlot: HTMLElement | null;
  onLeaveTab: () => void;
}

/** The parts of the page that drive GraphiQL's editors, and so must be its children. */
export function Workbench({ run, examplesBar, shareSlot, onLeaveTab }: Props): ReactNode {
  const editors = useEditorContext({ nonNull: true });
  const { queryEditor, variableEditor, responseEditor, tabs, activeTabIndex } = editors;
  const tab = tabs[activeTabIndex];
  const isReady = Boolean(queryEditor && variableEditor && responseEditor);
  const execution = useExecutionContext({ nonNull: true });
  const runWhenShown = useRunWhenShown();
  useEditorAdjustments();
  useEffect(() => onLeaveTab, [tab?.id, onLeaveTab]);

  function open({ query, variables }: OperationText): void {
    const text = queryEditor?.getValue() ?? '';
    const isUsersOwn = text.trim() !== '' && !EXAMPLES.some((example) => example.query === text);
    if (isUsersOwn && text !== query) flushSync(() => editors.addTab());
    // A subscription would go on writing its answers beside the new text.
    execution.stop();
    onLeaveTab();
    responseEditor?.setValue('');
    variableEditor?.setValue(variables);
    queryEditor?.setValue(query);
    runWhenShown(query);
  }

  const lastChosen = useRef<Example>(null);
  async function openExample(example: Example): Promise<void> {
    lastChosen.current = example;
    const { query, variables } = example;
    const values =
      typeof variables === 'function' ? variables(await readExampleValues()) : variables;
    if (lastChosen.current !== example) return;
    open({ query, variables: values ? JSON.stringify(values, null, 2) : '' });
  }

  const arrive = useEffectEvent(() => {
    const linked = operationInUrl(location);
    // From here on the text is GraphiQL's to keep, and a reload should not open it again.
    history.replaceState(null, '', location.pathname);
    if (linked) open(linked);
    else if (tab?.query?.trim()) runWhenShown(tab.query);
    else void openExample(FIRST_EXAMPLE);
  });
  useEffect(() => {
    if (!isReady) return;
    const onArrival = (): void => arrive();
    // Opening a tab flushes a render, which React forbids during an effect.
    queueMicrotask(onArrival);
    addEventListener('hashchange', onArrival);
    return () => removeEventListener('hashchange', onArrival);
  }, [isReady]);

  function rewrite(query: string): void {
    // Parts of the last run may still be on their way.
    execution.stop();
    // Unlike setValue, this keeps the scroll position. Either can be undone.
    queryEditor?.replaceRange(query, { line: 0, ch: 0 }, { line: queryEditor.lineCount(), ch: 0 });
    runWhenShown(query);
  }

  const examples = EXAMPLES.map((example) => (
    <button
      key={example.title}
      aria-pressed={example.query === tab?.query}
      disabled={!isReady}
      onClick={() => void openExample(example)}
    >
      {example.title}
    </button>
  ));
  // Steering rewrites the text that ran, which would throw away anything typed since.
  const isEdited = tab?.query !== run?.operation.query;
  return (
    <>
      {examplesBar && createPortal(examples, examplesBar)}
      {shareSlot &&
        createPortal(
          <ShareButton
            read={() => ({
              query: queryEditor?.getValue() ?? '',
              variables: variableEditor?.getValue() ?? '',
            })}
          />,
          shareSlot,
        )}
      <PlanPanel run={run} onRewrite={isEdited ? undefined : rewrite} />
    </>
  );
}

/**
 * Runs a query once GraphiQL has taken in its text, which is a moment after the editor shows it.
 * A mutation always waits for the user.
 */
function useRunWhenShown(): (query: string) => void {
  const { queryEditor, tabs, activeTabIndex } = useEditorContext({ nonNull: true });
  const execution = useExecutionContext({ nonNull: true });
  const shown = tabs[activeTabIndex]?.query;
  const [wanted, setWanted] = useState<{ query: string }>();
  const handled = useRef<object>(null);

  useEffect(() => {
    if (!wanted || handled.current === wanted || wanted.query !== shown) return;
    handled.current = wanted;
    // GraphiQL runs whatever the editor holds now.
    if (isQuery({ query: queryEditor?.getValue() ?? '' })) execution.run();
  }, [wanted, shown, queryEditor, execution]);
  return (query) => setWanted({ query });
}
