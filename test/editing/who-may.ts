import { EVENT_FACTS, fileOf } from '../support/editing.js';
import { giftTo } from '../support/giving.js';
import type { World } from '../support/scoped-world.js';

/** Besides admins: the editors of `world.charity`, those of `world.organiser`, or nobody. */
export type Allowed = 'charity' | 'organiser' | 'admins';

export interface Row {
  what: string;
  allowed: Allowed;
  /** The mutation's arguments. For whoever is allowed, it must have no user error. */
  args: (world: World) => object;
  /** Adds what the row needs to a new world, as an admin. What it gives joins the world. */
  prepare?: (world: World) => Promise<object>;
}

const row = (what: string, allowed: Allowed, args: Row['args'], prepare?: Row['prepare']): Row => ({
  what,
  allowed,
  args,
  prepare,
});
const name = 'Fictional Renamed';
const newEvent = (organiserId: string, charity: string) => ({
  input: { ...EVENT_FACTS, organiserId, charityIds: [charity] },
});

/** Each change of a seat, on the viewers' own board. */
const SEATS: [string, Allowed, (world: World) => object][] = [
  ['a new trustee', 'charity', () => ({ name })],
  ['renaming a trustee of that board alone', 'charity', (w) => ({ id: w.trustee, name })],
  ["a shared trustee's role", 'charity', (w) => ({ id: w.sharedTrustee, role: 'Treasurer' })],
  [
    'a shared trustee, sent back as read',
    'charity',
    (w) => ({ id: w.sharedTrustee, name: 'Fictional Trustee', kind: 'PERSON' }),
  ],
  ['renaming a shared trustee', 'admins', (w) => ({ id: w.sharedTrustee, name })],
  ["a shared trustee's kind", 'admins', (w) => ({ id: w.sharedTrustee, kind: 'ORGANISATION' })],
  ["seating another board's trustee", 'charity', (w) => ({ id: w.otherTrustee })],
  ["seating and renaming another board's trustee", 'admins', (w) => ({ id: w.otherTrustee, name })],
];
const seatRows = (args: (charity: string, seat: object) => object) => [
  ...SEATS.map(([what, allowed, seat]) => row(what, allowed, (w) => args(w.charity, seat(w)))),
  row("another's board", 'admins', (w) => args(w.otherCharity, { name })),
];

const RECIPIENTS: [string, Allowed, (world: World) => string][] = [
  ['to own charity', 'charity', (w) => w.charity],
  ['to own event', 'organiser', (w) => w.event],
  ['to a charity that own event benefits', 'admins', (w) => w.otherCharity],
  ['to an event that own charity only benefits from', 'admins', (w) => w.otherEvent],
];
const donationRows = (args = {}) =>
  RECIPIENTS.map(([what, allowed, recipient]) =>
    row(
      what,
      allowed,
      (w) => ({ id: w.donation.id, ...args }),
      (w) => w.run('donationRecord', { input: giftTo({ id: recipient(w) }) }, 'donation { id }'),
    ),
  );

/** Who may run each mutation. A mutation with no row here fails scopes.test.ts. */
export const WHO_MAY: Record<string, Row[]> = {
  charityCreate: [row('any', 'admins', () => ({ input: { name, registration: '1' } }))],
  charityUpdate: [
    row('own details', 'charity', (w) => ({ id: w.charity, input: { name, isActive: false } })),
    row('own number, sent back as read', 'charity', (w) => ({
      id: w.charity,
      input: { name, registration: '200002', regulator: 'CCEW', orgId: w.orgId },
    })),
    row('own number', 'admins', (w) => ({ id: w.charity, input: { registration: '200003' } })),
    row('own regulator', 'admins', (w) => ({ id: w.charity, input: { regulator: 'OSCR' } })),
    row('own org id', 'admins', (w) => ({ id: w.charity, input: { orgId: `${w.orgId}-1` } })),
    row('clearing own org id', 'admins', (w) => ({ id: w.charity, input: { orgId: null } })),
    row("another's details", 'admins', (w) => ({ id: w.otherCharity, input: { name } })),
    ...seatRows((id, seat) => ({ id, input: { name, trustees: [seat] } })),
  ],
  charityDelete: [
    row(
      'own',
      'admins',
      (w) => ({ id: w.charity }),
      async (w) => w.run('eventDelete', { id: w.otherEvent }),
    ),
  ],
  charityTrusteesSet: seatRows((id, seat) => ({ id, version: 1, trustees: [seat] })),
  trusteeAppoint: seatRows((charityId, input) => ({ charityId, input })),
  trusteeRemove: [
    row('from own board', 'charity', (w) => ({ charityId: w.charity, trusteeId: w.trustee })),
    row('a shared trustee, from own board', 'charity', (w) => ({
      charityId: w.charity,
      trusteeId: w.sharedTrustee,
    })),
    row("a shared trustee, from another's board", 'admins', (w) => ({
      charityId: w.otherCharity,
      trusteeId: w.sharedTrustee,
    })),
  ],
  trusteeUpdate: [
    row('of own board alone', 'charity', (w) => ({ id: w.trustee, input: { name } })),
    row("a shared one's name", 'admins', (w) => ({ id: w.sharedTrustee, input: { name } })),
    row("a shared one's kind", 'admins', (w) => ({
      id: w.sharedTrustee,
      input: { kind: 'ORGANISATION' },
    })),
    row("another's", 'admins', (w) => ({ id: w.otherTrustee, input: { name } })),
  ],
  trusteeErase: [row('of own board alone', 'admins', (w) => ({ id: w.trustee }))],
  eventCreate: [
    row('for own organiser', 'organiser', (w) => newEvent(w.organiser, w.otherCharity)),
    row('for another organiser, to benefit own charity', 'admins', (w) =>
      newEvent(w.otherOrganiser, w.charity),
    ),
  ],
  eventUpdate: [
    row('own', 'organiser', (w) => ({
      id: w.event,
      input: { title: name, organiserId: w.organiser, charityIds: [w.charity] },
    })),
    row('giving own away', 'admins', (w) => ({
      id: w.event,
      input: { organiserId: w.otherOrganiser },
    })),
    row("taking another's", 'admins', (w) => ({
      id: w.otherEvent,
      input: { organiserId: w.organiser },
    })),
    row('one that own charity only benefits from', 'admins', (w) => ({
      id: w.otherEvent,
      input: { title: name },
    })),
  ],
  eventDelete: [
    row('own', 'organiser', (w) => ({ id: w.event })),
    row('one that own charity only benefits from', 'admins', (w) => ({ id: w.otherEvent })),
  ],
  organiserCreate: [row('any', 'admins', () => ({ input: { name } }))],
  organiserUpdate: [
    row('own', 'organiser', (w) => ({ id: w.organiser, input: { name } })),
    row("another's", 'admins', (w) => ({ id: w.otherOrganiser, input: { name } })),
  ],
  organiserDelete: [row('own', 'admins', (w) => ({ id: w.organiser, deleteEvents: true }))],
  donationRecord: RECIPIENTS.map(([what, allowed, recipient]) =>
    row(what, allowed, (w) => ({ input: giftTo({ id: recipient(w) }) })),
  ),
  fileImport: RECIPIENTS.map(([what, allowed, recipient]) =>
    row(what, allowed, (w) => {
      const id = recipient(w);
      const file = fileOf(`Date,Amount,Donor\n2025-03-14,10.00,${id}\n`, 'gifts.csv');
      return {
        input: { file, source: 'bank', [id.startsWith('chr') ? 'charityId' : 'eventId']: id },
      };
    }),
  ),
  donationRefund: donationRows({ total: '1.00' }),
  donationAnonymise: donationRows(),
  donationDelete: donationRows(),
};
