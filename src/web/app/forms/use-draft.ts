import { useCallback, useLayoutEffect, useState } from 'react';
import { useLocation } from 'react-router';
import { changedFields, isSame, merged } from './changes.js';
import { forgetDraft, keepDraft, keptDraft, openDrafts } from './kept-drafts.js';
import { randomKey } from './random-key.js';
import type { Saving } from './use-saving.js';

export interface Binding<Value> {
  value: Value;
  onChange: (value: Value) => void;
  error: string | undefined;
}

/** What a form is filled from. */
export interface Filling<Values> {
  values: Values;
  version?: number;
}

interface State<Values> extends Filling<Values> {
  /** The values at `version`, before any typing. */
  base: Values;
  /** Lasts as long as the draft, so that saving again after a lost reply cannot save twice. */
  requestKey: string;
}

export interface Submission<Values> extends State<Values> {
  changed: Partial<Values>;
}

export interface Draft<Values> {
  values: Values;
  isChanged: boolean;
  /** Set if it was typed before a reload, a sign-in or a visit to another screen. */
  restored: { lostFile: boolean } | undefined;
  setValues: (change: (old: Values) => Values) => void;
  /** The props for the field that edits `input.<name>`. */
  bind: <Name extends keyof Values & string>(name: Name) => Binding<Values[Name]>;
  submission: () => Submission<Values>;
  /**
   * Makes it a new request, with another key. With the record as it now is, it first carries the
   * changes over to that; `isOwn` says that this draft has itself been saved once.
   */
  renew: (current?: Filling<Values>, isOwn?: boolean) => Submission<Values>;
  /** Stops keeping it, and leaves the fields as they are. */
  forget: () => void;
  /** Puts the fields back as they were. */
  discard: () => void;
}

/** A form's values, kept in the tab until they are saved. `part` tells a screen's forms apart. */
export function useDraft<Values extends object>(
  filling: Filling<Values>,
  saving?: Saving,
  part = '',
): Draft<Values> {
  const name = useLocation().pathname + part;
  const fresh = (): State<Values> => ({
    ...filling,
    base: filling.values,
    requestKey: randomKey(),
  });
  const [kept, setKept] = useState(() => keptDraft<State<Values>>(name));
  const [state, setState] = useState(() => {
    if (!kept) return fresh();
    // A later release's form may have more fields.
    const [{ base, values, ...rest }] = kept;
    const whole = (some: Values): Values => ({ ...filling.values, ...some });
    return { ...rest, base: whole(base), values: whole(values) };
  });
  const isChanged = !isSame(state.base, state.values);

  // With the form, and not after it is painted: leaving in between would get no warning.
  useLayoutEffect(() => {
    if (isChanged) keepDraft(name, state);
    else forgetDraft(name);
    return () => void openDrafts.delete(name);
  }, [name, state, isChanged]);

  const setValues = useCallback(
    (change: (old: Values) => Values) =>
      setState((old) => ({ ...old, values: change(old.values) })),
    [],
  );

  return {
    values: state.values,
    isChanged,
    restored: kept ? { lostFile: kept[1] } : undefined,
    setValues,
    bind: (field) => ({
      value: state.values[field],
      onChange: (value) => setValues((old) => ({ ...old, [field]: value })),
      error: saving && inputError(saving, field),
    }),
    submission: () => submissionOf(state),
    renew(current, isOwn = false) {
      const requestKey = randomKey();
      const next = { ...(current ? rebased(state, current, isOwn) : state), requestKey };
      setState((old) => (current ? next : { ...old, requestKey }));
      return submissionOf(next);
    },
    forget: () => forgetDraft(name),
    discard() {
      setKept(null);
      setState(fresh());
    },
  };
}

function submissionOf<Values extends object>(state: State<Values>): Submission<Values> {
  return { ...state, changed: changedFields(state.base, state.values) };
}

function rebased<Values extends object>(
  state: State<Values>,
  { values: base, version }: Filling<Values>,
  isOwn: boolean,
): State<Values> {
  // With nobody else's change in between, merging would only add this draft's new rows again.
  const isOnlyOwn = isOwn && version === (state.version ?? 0) + 1;
  const values = isOnlyOwn ? state.values : merged(state.base, state.values, base);
  return { ...state, base, values, version };
}

export function inputError({ problems }: Saving, name: string): string | undefined {
  return problems.find(({ field }) => field[0] === 'input' && field[1] === name)?.message;
}
