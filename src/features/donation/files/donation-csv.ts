import pg from 'pg';
import {
  flagColumn,
  textColumn,
  valueColumn,
  type CsvListing,
} from '../../../transfer/export/listing.js';
import { Charity } from '../../charity/charity.entity.js';
import { CHARITY_REFERENCE } from '../../charity/sheets/charity-references.js';
import { giftChoices, giftsWhere } from './export-choices.js';

// A spreadsheet rewrites 007, 12e34, 3/4 and long numbers, and a changed reference is a second
// gift. These gain an apostrophe, as formulas do. PostgreSQL and JavaScript both read the pattern.
const READ_AS_NUMBER = /^'*(?![1-9][0-9]{0,10}$)[0-9.][0-9 .,:/eE+%-]*$/;

export function unguardNumber(cell: string): string {
  return cell.startsWith("'") && READ_AS_NUMBER.test(cell) ? cell.slice(1) : cell;
}

function keyColumn(heading: string, sql: string): ReturnType<typeof textColumn> {
  const pattern = pg.escapeLiteral(READ_AS_NUMBER.source);
  return textColumn(heading, `case when ${sql} ~ ${pattern} then '''' else '' end || ${sql}`);
}

export const donationCsv: CsvListing = {
  columns: [
    keyColumn('Source', 'source'),
    keyColumn('Reference', 'reference'),
    keyColumn('Charity', CHARITY_REFERENCE),
    keyColumn('Event', 'furl'),
    valueColumn('Received at', `to_json(received_at at time zone 'UTC') #>> '{}' || 'Z'`),
    valueColumn('Amount', 'amount'),
    valueColumn('Refunded', 'refunded'),
    flagColumn('Gift Aid', 'is_gift_aided'),
    textColumn('Donor name', 'donor_name'),
    textColumn('Message', 'message'),
    flagColumn('Shows donor', 'shows_donor'),
    flagColumn('Anonymised', 'is_anonymised'),
    { heading: 'Charity ID', sql: 'charity_id', holds: Charity },
  ],
  from: giftsWhere('true'),
  choices: giftChoices,
};
