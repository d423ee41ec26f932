import { useEffect, useState } from 'react';
import { useLocation, useSearchParams } from 'react-router';
import { TYPING_PAUSE_MS } from './use-settled.js';

export interface Filter {
  /** What the URL holds, to send to the API. */
  applied: string | undefined;
  /** For the field, which runs ahead of the URL while someone types. */
  control: { value: string; onChange: (value: string) => void };
}

/**
 * A filter kept in the URL, so that a search can be shared and Back returns to it. Each choice is a
 * step for Back to undo, and so is all that is typed in one field at a stretch.
 */
export function useFilter(name: string, { isTyped = false } = {}): Filter {
  const [parameters, setParameters] = useSearchParams();
  const { lastFilter } = (useLocation().state ?? {}) as { lastFilter?: string };
  const replace = isTyped && lastFilter === name;
  const inUrl = parameters.get(name) ?? '';
  const [typed, setTyped] = useState<string>();
  if (typed === inUrl) setTyped(undefined);

  useEffect(() => {
    if (typed === undefined) return;
    const timer = setTimeout(
      () => {
        // Another filter may have changed the URL since this was rendered.
        const next = new URLSearchParams(location.search);
        if ((next.get(name) ?? '') === typed) return;
        for (const stale of [name, 'page', 'before', 'after']) next.delete(stale);
        if (typed) next.set(name, typed);
        setParameters(next, { replace, state: { lastFilter: name }, preventScrollReset: true });
      },
      isTyped ? TYPING_PAUSE_MS : 0,
    );
    return () => clearTimeout(timer);
  }, [name, typed, isTyped, replace, setParameters]);

  return { applied: inUrl || undefined, control: { value: typed ?? inUrl, onChange: setTyped } };
}

/** The filter's value if it is one of the options: anyone can edit a URL. */
export function optionIn<Key extends string>(
  options: Record<Key, unknown>,
  { applied = '' }: Filter,
): Key | undefined {
  return Object.hasOwn(options, applied) ? (applied as Key) : undefined;
}

/** Those of the filter's values, parted by commas, that are among the options. None is undefined. */
export function optionsIn<Key extends string>(
  options: Record<Key, unknown>,
  { applied = '' }: Filter,
): Key[] | undefined {
  const values = applied.split(',');
  const chosen = (Object.keys(options) as Key[]).filter((key) => values.includes(key));
  return chosen.length > 0 ? chosen : undefined;
}
