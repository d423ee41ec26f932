import type { EventToEditQuery } from '../api.generated.js';
import type { Named } from '../forms/record-picker.js';
import type { Filling } from '../forms/use-draft.js';

export type SavedEvent = NonNullable<EventToEditQuery['event']> & {
  rows: { position: number; node: Named }[];
};

export interface EventDraft {
  title: string;
  description: string;
  furl: string;
  startDate: string;
  endDate: string;
  targetAmount: string;
  proceeds: string;
  /** One who is to be created when the form is saved has a request key for an id. */
  organiser: (Named & { isNew?: boolean }) | null;
  charities: Named[];
}

export function fillingOf(saved: SavedEvent | undefined, organiser?: Named): Filling<EventDraft> {
  const values = {
    title: saved?.title ?? '',
    description: saved?.description ?? '',
    furl: saved?.furl ?? '',
    startDate: saved?.startDate ?? '',
    endDate: saved?.endDate ?? '',
    targetAmount: saved?.targetAmount ?? '',
    proceeds: saved?.proceeds ?? '0.00',
    organiser: saved?.organiser ?? organiser ?? null,
    charities:
      saved?.rows.toSorted((a, b) => a.position - b.position).map(({ node }) => node) ?? [],
  };
  return { values, version: saved?.version };
}
