import { useState, type Dispatch, type SetStateAction } from 'react';
import type { Saving } from './use-saving.js';

export interface Binding<Value> {
  value: Value;
  onChange: (value: Value) => void;
  error: string | undefined;
}

export interface Draft<Values> {
  values: Values;
  setValues: Dispatch<SetStateAction<Values>>;
  /** The props for the field that edits `input.<name>`. */
  bind: <Name extends keyof Values & string>(name: Name) => Binding<Values[Name]>;
}

export function useDraft<Values extends object>(initial: Values, saving: Saving): Draft<Values> {
  const [values, setValues] = useState(initial);
  return {
    values,
    setValues,
    bind: (name) => ({
      value: values[name],
      onChange: (value) => setValues((old) => ({ ...old, [name]: value })),
      error: inputError(saving, name),
    }),
  };
}

export function inputError({ problems }: Saving, name: string): string | undefined {
  return problems.find(({ field }) => field[0] === 'input' && field[1] === name)?.message;
}

/** An update sends only these, so it leaves alone whatever someone else changed meanwhile. */
export function changedFields<Values extends object>(before: Values, now: Values): Partial<Values> {
  const changed = Object.entries(now).filter(
    ([name, value]) => value !== before[name as keyof Values],
  );
  return Object.fromEntries(changed) as Partial<Values>;
}
