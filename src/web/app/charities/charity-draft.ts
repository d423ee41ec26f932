import type {
  Audience,
  Cause,
  CharityToEditQuery,
  SeatToEditFragment,
  TrusteeKind,
  TrusteeSeatInput,
} from '../api.generated.js';
import { changedFields } from '../forms/changes.js';
import { randomKey } from '../forms/random-key.js';
import type { Named } from '../forms/record-picker.js';
import type { Filling } from '../forms/use-draft.js';

export const TRUSTEE_KINDS: Record<TrusteeKind, string> = {
  PERSON: 'Person',
  ORGANISATION: 'Organisation',
};

export type SavedCharity = NonNullable<CharityToEditQuery['charity']> & {
  rows: SeatToEditFragment[];
  areas: Named[];
};

export interface Seat {
  /** The trustee's id, or a stand-in for a new trustee. */
  key: string;
  /** Absent for a new trustee. */
  trustee?: SeatToEditFragment['node'];
  name: string;
  kind: TrusteeKind;
  role: string;
  isChair: boolean;
  appointedOn: string;
}

export interface CharityDraft {
  name: string;
  registration: string;
  acronym: string;
  missionStatement: string;
  isActive: boolean;
  website: string;
  postcode: string;
  causes: Cause[];
  audiences: Audience[];
  areas: Named[];
  /** Undefined keeps the saved logo, and null removes it. */
  logo: File | null | undefined;
  trustees: Seat[];
}

export function fillingOf(saved: SavedCharity | undefined): Filling<CharityDraft> {
  const values = {
    name: saved?.name ?? '',
    registration: saved?.registration ?? '',
    acronym: saved?.acronym ?? '',
    missionStatement: saved?.missionStatement ?? '',
    isActive: saved?.isActive ?? true,
    website: saved?.website ?? '',
    postcode: saved?.postcode ?? '',
    causes: saved?.causes ?? [],
    audiences: saved?.audiences ?? [],
    areas: saved?.areas ?? [],
    logo: undefined,
    trustees: (saved?.rows ?? []).map(({ node, role, isChair, appointedOn }) => ({
      ...newSeat(node),
      role,
      isChair,
      appointedOn: appointedOn ?? '',
    })),
  };
  return { values, version: saved?.version };
}

export function newSeat(trustee?: Seat['trustee']): Seat {
  return {
    key: trustee?.id ?? randomKey(),
    trustee,
    name: trustee?.name ?? '',
    kind: trustee?.kind ?? 'PERSON',
    role: 'Trustee',
    isChair: false,
    appointedOn: '',
  };
}

export function seatInput({
  trustee,
  name,
  kind,
  role,
  isChair,
  appointedOn,
}: Seat): TrusteeSeatInput {
  // A name and a kind are shared with other boards, so they are sent only when edited here.
  const person = trustee
    ? {
        id: trustee.id,
        ...changedFields({ name: trustee.name, kind: trustee.kind }, { name, kind }),
      }
    : { name, kind };
  return { ...person, role, isChair, appointedOn: appointedOn || null };
}
