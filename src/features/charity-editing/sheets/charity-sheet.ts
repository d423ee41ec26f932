import {
  acronym,
  CHARITY,
  charityNumber,
  linkedNumber,
  orgId,
} from '../../charity/sheets/charity-columns.js';
import { readIsClosed } from '../../../transfer/cells/words.js';
import type { Column, SheetKind } from '../../../transfer/sheets/sheet-kind.js';
import { toLinkedNumber } from '../../charity/sheets/charity-numbers.js';
import { CHARITY_VALUES, suggestsBody } from '../../charity/sheets/charity-values.js';
import { withWholeNumbers } from '../../charity/sheets/whole-numbers.js';
import { charityCsv } from './charity-csv.js';
import { charityImporter } from './import-charities.js';

const LATEST = `${CHARITY} latest last most recent recorded reported financial year annual yearly total gross`;

const charityColumns = {
  name: {
    headings: `charity name, name of charity, registered name, name, organisation name, organization name,
    org name, charity, organisation, organization`,
    words: 'charity, organisation, recipient, grantee, group name, legal name, registered name',
    vague: 'title, name, group, member, beneficiary, institution, body, entity, club, nonprofit',
    beside: `${CHARITY} name title group registered legal official full main member applicant`,
    holds: CHARITY_VALUES.organisationName,
    role: 'name',
  },
  registration: { ...charityNumber, headings: `${charityNumber.headings}, number` },
  linkedNumber: {
    ...linkedNumber,
    splits: { key: 'registration', name: 'name', numberOf: toLinkedNumber },
  },
  orgId,
  acronym,
  regulator: {
    headings: 'regulator',
    words: 'regulator, register, regulated, registered with',
    beside: `${CHARITY} name body`,
    holds: CHARITY_VALUES.regulator,
  },
  otherNames: {
    headings: 'otherNames, other name, known as, also known as, working name, working names, aka',
    words:
      'other names, working name, trading name, operating name, alternative name, alternative names, known as',
    beside: `${CHARITY} also`,
    holds: 'name',
  },
  missionStatement: {
    headings: `missionStatement, mission, activities, charity activities, description, purpose,
    purposes, charitable purposes, objects, charitable objects, objectives, aims, about`,
    words: 'mission, activities, description, purpose, purposes, objects, objectives, aims',
    beside: `${CHARITY} statement main brief short summary aims objectives`,
    holds: 'prose',
  },
  isActive: {
    headings: 'isActive, active, registration status, charity status, status',
    words: 'status, active',
    never: 'not longer closed removed',
    beside: `${CHARITY} registration register current currently still`,
    holds: 'status',
  },
  registeredOn: {
    headings:
      'registeredOn, date registered, registered date, registration date, date of registration',
    words: 'registered, registration date',
    beside: `${CHARITY} date day first since commission`,
    holds: 'date',
  },
  removedOn: {
    headings: 'removedOn, date removed, removed date, removal date, date of removal, ceased date',
    words:
      'removed, removal, deregistered, deregistration, de registered, ceased, closed, closure, dissolved',
    beside: `${CHARITY} date day from register`,
    holds: 'date',
  },
  isClosed: {
    headings: 'isClosed',
    words: `closed, removed, inactive, deregistered, de registered, ceased, dissolved, defunct, wound up,
    longer active, not active`,
    beside: `${CHARITY} number has been now permanently down from register status flag`,
    holds: { fits: (value) => !readIsClosed(value).problem },
  },
  website: {
    headings: 'website, web, web address, website address, website url, url, homepage',
    words: 'website, web, url, homepage, home page, www',
    beside: `${CHARITY} contact main public address site page link url`,
    holds: 'website',
  },
  postcode: {
    headings: 'postcode, postal code',
    words: 'postcode, post code, postal code',
    beside: `${CHARITY} contact main public registered head office address`,
    holds: 'postcode',
  },
  latestIncome: {
    headings: 'latestIncome, income, total income, annual income, gross income',
    words: 'income, turnover, incoming resources',
    beside: LATEST,
    holds: 'amount',
  },
  latestSpending: {
    headings: `latestSpending, spending, latest expenditure, expenditure, total spending,
    total expenditure, annual spending, annual expenditure`,
    words: 'spending, expenditure, spend, resources expended',
    beside: LATEST,
    holds: 'amount',
  },
  causes: { headings: 'causes, cause' },
  audiences: { headings: 'audiences, audience' },
  areas: { headings: 'areas, areas of operation, area of operation' },
  recordId: { headings: 'recordId' },
} satisfies Record<string, Column>;

export type CharityField = keyof typeof charityColumns;

export const charitySheet: SheetKind<CharityField> = {
  name: 'charities',
  tables: ['charity', 'former_acronym', 'area', 'charity_area'],
  importer: charityImporter,
  listing: charityCsv,
  prepareRow: withWholeNumbers,
  columns: charityColumns,
  needs: [['registration', 'orgId', 'acronym']],
  byName: {
    field: 'name',
    words: 'charity organisation grantee nonprofit',
    telling: ['regulator', 'website', 'causes', 'audiences', 'areas', 'latestSpending'],
    suggests: suggestsBody,
    hints: 'name names charities organisation',
    others: {
      marks: `name, surname, forename, firstname, lastname, job, role, position, birth, dob, donor,
        supporter, volunteer, attendee, employee, amount, balance, debit, credit, paid, money, payee,
        transaction, invoice, sort code, event, venue`,
      beside: `first last full given family job title name date number id ref type out total net
        gross value running donation gift`,
    },
  },
  options: [
    {
      flags: '--add-unregistered',
      description: 'add the charities that have no number and match none here, as groups',
    },
  ],
  host: {
    name: 'grant',
    marks: `grant, award, awarded, amount, amount requested, amount applied, project title, project name,
      recipient, grantee`,
    beside: `${CHARITY} amount value total date name title number id ref programme description purpose awarded`,
    shared:
      'name number title description purpose purposes about aims objectives activities status active url',
    own: `${CHARITY} registered registration website web`,
  },
};
