import type { Headings } from '../layout.js';

/** What tells one kind of sheet from another. Every field's own name is among its headings. */
export interface SheetKind<F extends string = string> {
  name: 'charities' | 'trustees' | 'events';
  headings: Headings<F>;
  /** Headings that no other kind of sheet has. */
  decisive: string;
  /** Without a decisive heading, the sheet must have one of these fields. */
  telling: F[];
  /** It needs one field of each of these lists. */
  needs: F[][];
  dates: F[];
  amounts: F[];
}

export type FieldOf<Kind> = Kind extends SheetKind<infer F> ? F : never;

const ORG_ID = 'orgId, charity org id, organisation identifier, organization identifier';
const NUMBER = `registration, charity number, charity no, charity num, registered charity number,
  registered charity no, charity registration number, charity registration no, charity registration,
  charity registration id, charity reg number, charity reg no, charity reg, reg charity number,
  reg charity no, registration number, registration no, registered number, registered no, reg number,
  reg num, reg no, charity commission number, charity commission no, oscr number, ccni number,
  cc number, ccnum, rcn, charity id`;
const ACRONYM = 'acronym, charity acronym';

const charityHeadings = {
  name: `charity name, name of charity, registered name, name, organisation name, organization name,
    org name, charity, organisation, organization`,
  registration: `${NUMBER}, number`,
  orgId: ORG_ID,
  acronym: ACRONYM,
  regulator: 'regulator',
  otherNames: 'otherNames, other name, known as, also known as, working name, working names, aka',
  missionStatement: `missionStatement, mission, activities, charity activities, description, purpose,
    purposes, charitable purposes, objects, charitable objects, objectives, aims, about`,
  isActive: 'isActive, active, registration status, charity status, status',
  registeredOn:
    'registeredOn, date registered, registered date, registration date, date of registration',
  removedOn: 'removedOn, date removed, removed date, removal date, date of removal, ceased date',
  website: 'website, web, web address, website address, website url, url, homepage',
  postcode: 'postcode, postal code',
  latestIncome: 'latestIncome, income, total income, annual income, gross income',
  latestSpending: `latestSpending, spending, latest expenditure, expenditure, total spending,
    total expenditure, annual spending, annual expenditure`,
  recordId: 'recordId',
};

export const charitySheet: SheetKind<keyof typeof charityHeadings> = {
  name: 'charities',
  headings: charityHeadings,
  decisive: '',
  telling: ['registration', 'orgId', 'acronym', 'name'],
  needs: [['registration', 'orgId', 'acronym']],
  dates: ['registeredOn', 'removedOn'],
  amounts: ['latestIncome', 'latestSpending'],
};

const TRUSTEE = 'trustee, trustee name, name of trustee, trustee full name, board member';

const trusteeHeadings = {
  name: `${TRUSTEE}, full name, name`,
  firstName: 'firstName, first names, forename, forenames, given name, trustee first name',
  lastName: 'lastName, surname, family name, trustee last name, trustee surname',
  kind: 'kind, trustee kind, trustee type, individual or organisation, person or organisation, type',
  role: 'role, trustee role, board role, position, office',
  isChair: 'isChair, chair, trustee is chair, chairperson',
  appointedOn: `appointedOn, appointed, date appointed, appointment date, date of appointment,
    trustee since, start date, joined`,
  registration: NUMBER,
  orgId: ORG_ID,
  acronym: ACRONYM,
  charity: 'charity',
  charityName: 'charityName, name of charity',
  recordId: 'recordId, trustee id',
};

export const trusteeSheet: SheetKind<keyof typeof trusteeHeadings> = {
  name: 'trustees',
  headings: trusteeHeadings,
  decisive: `${TRUSTEE}, trustee id, trustee last name, trustee surname`,
  telling: ['role', 'isChair', 'appointedOn'],
  needs: [
    ['name', 'lastName'],
    ['registration', 'orgId', 'acronym', 'charity'],
  ],
  dates: ['appointedOn'],
  amounts: [],
};

const EVENT = 'event title, event name, name of event, event';
const ORGANISER = `organiser, organizer, organiser name, organizer name, organised by, organized by,
  event organiser, event organizer`;

const eventHeadings = {
  title: `${EVENT}, title, name`,
  description: 'description, event description, details, about',
  furl: 'furl, friendly url, slug',
  startDate: 'startDate, start, starts, starts on, date from, from, begins, event date, date',
  endDate: 'endDate, end, ends, ends on, date to, to, until, finish, finish date',
  targetAmount: 'targetAmount, target, fundraising target, goal',
  proceeds: 'proceeds, raised, amount raised, total raised, raised so far',
  organiser: `${ORGANISER}, host`,
  charities: `charities, charity numbers, charity nos, charity acronyms, org ids, ${ORG_ID}, ${NUMBER},
    ${ACRONYM}, acronyms, beneficiaries, beneficiary, benefiting charities, in aid of, charity`,
  recordId: 'recordId',
  organiserId: 'organiserId',
};

export const eventSheet: SheetKind<keyof typeof eventHeadings> = {
  name: 'events',
  headings: eventHeadings,
  decisive: `${EVENT}, ${ORGANISER}, furl`,
  telling: ['organiser', 'targetAmount', 'proceeds'],
  needs: [['title'], ['startDate'], ['organiser'], ['charities']],
  dates: ['startDate', 'endDate'],
  amounts: ['targetAmount', 'proceeds'],
};

/** In the order in which they are imported. */
export const SHEET_KINDS: SheetKind[] = [charitySheet, trusteeSheet, eventSheet];
