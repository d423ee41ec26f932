import type { Edit } from '../../editing/edit-context.js';
import { lockRows, noteMissing } from '../../editing/locks.js';
import {
  optionalRule,
  readChanges,
  requiredRule,
  requiredTextRule,
  type Rules,
} from '../../editing/read-changes.js';
import { keyOfNodeId } from '../../graph/schema/node.js';
import { LONGEST } from '../../editing/rules/text.js';
import {
  markBoardsChanged,
  permitTrusteeChange,
  TRUSTEE_RULES,
  type TrusteeFacts,
} from '../trustee/trustee-changes.js';
import { Trustee } from '../trustee/trustee.entity.js';
import { Trusteeship } from '../trustee/trusteeship.entity.js';
import type { Charity } from '../charity/charity.entity.js';
import type { TrusteeSeatInput } from './charity.inputs.js';

const MOST_SEATS = 500;

type SeatFacts = Pick<Trusteeship, 'role' | 'isChair' | 'appointedOn'>;

const SEAT_RULES: Rules<SeatFacts> = {
  role: requiredTextRule('The role', LONGEST.role),
  isChair: requiredRule('The chair status'),
  appointedOn: optionalRule(),
};

interface Entry {
  input: TrusteeSeatInput;
  path: string[];
}

export interface BoardRequest {
  /** The argument that is at fault if the board grows too large. */
  path: string[];
  entries: Entry[];
  /** Whether a trustee who has no entry loses their seat. */
  unseats: (trusteeKey: number) => boolean;
}

interface SeatChange {
  trustee: Trustee | undefined;
  trusteeFacts: Partial<TrusteeFacts>;
  seat: Trusteeship | undefined;
  seatFacts: Partial<SeatFacts>;
}

interface BoardChanges {
  listed: SeatChange[];
  removed: Trusteeship[];
}

export function wholeBoard(seats: TrusteeSeatInput[], path: string[]): BoardRequest {
  const entries = seats.map((input, place) => ({ input, path: [...path, String(place)] }));
  return { path, entries, unseats: () => true };
}

/**
 * Notes a request's problems, and gives what it changes on a locked charity's board, or on an
 * empty one. Its trustees stay locked, so no other board can take or drop them meanwhile.
 */
export async function checkBoard(
  edit: Edit,
  charity: Charity | undefined,
  { path, entries, unseats }: BoardRequest,
): Promise<BoardChanges> {
  const { em, problems } = edit;
  const noteTooLarge = (size: number): void =>
    problems.add(
      'TOO_LARGE',
      path,
      `A board has up to ${MOST_SEATS} seats, and this one would have ${size}. Remove some.`,
    );
  if (entries.length > MOST_SEATS) {
    noteTooLarge(entries.length);
    return { listed: [], removed: [] };
  }

  const current = charity ? await em.find(Trusteeship, { charity }) : [];
  const seats = new Map(current.map((seat) => [seat.trustee.id, seat]));
  const keys = entries.map(({ input }) => keyOfNodeId(Trustee, input.id ?? ''));
  const removed = current.filter(({ trustee: { id } }) => !keys.includes(id) && unseats(id));
  const trustees = await lockRows(em, Trustee, [
    ...keys,
    ...removed.map((seat) => seat.trustee.id),
  ]);

  const listed = entries.flatMap((entry, place) => {
    const { id } = entry.input;
    const trustee = trustees.get(keys[place]);
    const field = [...entry.path, 'id'];
    if (id != null && !trustee) {
      noteMissing(edit, Trustee, id, field);
    } else if (trustee && keys.indexOf(trustee.id) < place) {
      problems.add('INVALID', field, `${trustee.name} is listed twice. Remove one entry.`);
    }
    return checkEntry(edit, entry, trustee, trustee && seats.get(trustee.id));
  });

  const altered = alteredIn(listed);
  if (altered.length > 0 && !edit.viewer?.isAdmin) {
    permitTrusteeChange(edit, await em.find(Trusteeship, { trustee: altered }));
  }

  const added = listed.filter(({ seat }) => !seat).length;
  const size = current.length - removed.length + added;
  if (added > 0 && size > MOST_SEATS) noteTooLarge(size);
  return { listed, removed };
}

/** The stored trustees whose name or kind changes. */
function alteredIn(listed: SeatChange[]): Trustee[] {
  return listed.flatMap(({ trustee, trusteeFacts }) =>
    trustee && Object.keys(trusteeFacts).length > 0 ? trustee : [],
  );
}

function checkEntry(
  { problems }: Edit,
  { input, path }: Entry,
  trustee: Trustee | undefined,
  seat: Trusteeship | undefined,
): SeatChange {
  // Where there is nothing to clear, a null or a blank asks for the default.
  const ofTrustee =
    input.id == null ? { name: input.name ?? null, kind: input.kind ?? undefined } : input;
  const ofSeat = seat
    ? input
    : { ...input, role: input.role?.trim() || undefined, isChair: input.isChair ?? undefined };
  return {
    trustee,
    trusteeFacts: readChanges(problems, TRUSTEE_RULES, { input: ofTrustee, path, stored: trustee }),
    seat,
    seatFacts: readChanges(problems, SEAT_RULES, { input: ofSeat, path, stored: seat }),
  };
}

/**
 * Makes checked changes, and deletes each trustee whom they leave with no seat. Gives the trustees
 * of the request's entries; a new one has no key until it is flushed.
 */
export async function changeBoard(
  edit: Edit,
  charity: Charity,
  { listed, removed }: BoardChanges,
): Promise<Trustee[]> {
  const { em } = edit;
  const leaving = removed.map((seat) => seat.trustee);
  const altered = alteredIn(listed);
  const concerned = [...leaving, ...altered];
  const seats = concerned.length > 0 ? await em.find(Trusteeship, { trustee: concerned }) : [];
  const elsewhere = seats.filter((seat) => seat.charity !== charity);
  await markBoardsChanged(
    edit,
    elsewhere.filter((seat) => altered.includes(seat.trustee)),
    [charity],
  );

  const seated = listed.map((change) => {
    const trustee = Object.assign(change.trustee ?? new Trustee(), change.trusteeFacts);
    const seat = change.seat ?? em.create(Trusteeship, { charity, trustee });
    Object.assign(seat, change.seatFacts);
    return trustee;
  });
  const stillSeated = new Set(elsewhere.map((seat) => seat.trustee));
  em.remove([...removed, ...leaving.filter((trustee) => !stillSeated.has(trustee))]);
  return seated;
}
