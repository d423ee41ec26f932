import { useEditorContext, usePluginStore } from '@graphiql/react';
import { useEffect } from 'react';

/** What GraphiQL has no props for: labels on its editors, and a way out of them by keyboard. */
export function useEditorAdjustments(): void {
  const { queryEditor, variableEditor, headerEditor, responseEditor, tabs } = useEditorContext({
    nonNull: true,
  });

  useEffect(() => {
    const editors = {
      Operation: queryEditor,
      Variables: variableEditor,
      Headers: headerEditor,
      Result: responseEditor,
    };
    for (const [label, editor] of Object.entries(editors)) {
      editor?.setOption('screenReaderLabel', label);
      editor?.getScrollerElement().setAttribute('tabindex', '0');
      if (editor !== responseEditor) editor?.setOption('lineWrapping', true);
      editor?.addKeyMap({ Tab: false, 'Shift-Tab': false });
    }
  }, [queryEditor, variableEditor, headerEditor, responseEditor]);

  // Wrapped in a narrow pane, JSON loses the indentation that makes it readable. Beside the docs,
  // the result goes under the editor and is wide enough.
  const isBesidePlugin = Boolean(usePluginStore().visiblePlugin);
  useEffect(() => {
    responseEditor?.setOption('lineWrapping', isBesidePlugin);
  }, [responseEditor, isBesidePlugin]);

  // GraphiQL puts two buttons inside each role="tab", where a screen reader cannot reach them.
  useEffect(() => {
    document.querySelector('.graphiql-tabs')?.removeAttribute('role');
    for (const tab of document.querySelectorAll('.graphiql-tab')) {
      tab.removeAttribute('role');
      tab.removeAttribute('aria-selected');
      tab.setAttribute('aria-current', String(tab.classList.contains('graphiql-tab-active')));
    }
  }, [tabs]);
}
