import {
  flagColumn,
  textColumn,
  valueColumn,
  type CsvListing,
} from '../../../transfer/export/listing.js';
import { AREAS_AS_TEXT } from '../../area/sheet-areas.js';
import { Charity } from '../../charity/charity.entity.js';

export const charityCsv: CsvListing = {
  columns: [
    textColumn('Name', 'name'),
    textColumn('Charity number', 'registration'),
    textColumn('Org ID', 'org_id'),
    textColumn('Acronym', 'acronym'),
    textColumn('Regulator', 'regulator'),
    textColumn('Other names', "nullif(array_to_string(other_names, E'\\n'), '')"),
    textColumn('Mission statement', 'mission_statement'),
    flagColumn('Active', 'is_active'),
    valueColumn('Registered on', 'registered_on'),
    valueColumn('Removed on', 'removed_on'),
    textColumn('Website', 'website'),
    textColumn('Postcode', 'postcode'),
    valueColumn('Latest income', 'latest_income'),
    valueColumn('Latest spending', 'latest_spending'),
    { heading: 'Record ID', sql: 'id', holds: Charity },
    textColumn('Causes', "nullif(array_to_string(causes, '; '), '')"),
    textColumn('Audiences', "nullif(array_to_string(audiences, '; '), '')"),
    textColumn('Areas', AREAS_AS_TEXT),
  ],
  // Coming back, rows with an org id take their charities before the others choose by number.
  from: 'charity order by org_id is null, sort_name, id',
};
