import { defineFeature } from '../../feature.js';
import { connectionType, listingOf } from '../../graph/schema/connection.js';
import { relationField } from '../../graph/schema/declared-fields.js';
import { Charity } from '../charity/charity.entity.js';
import { FinancialYear } from './financial-year.entity.js';
import { addYearSample } from './sample.js';

export const financialYears = defineFeature({
  name: 'financial-years',
  entities: [FinancialYear],
  sample: addYearSample,
  resolvers: [
    relationField({
      on: Charity,
      name: 'financialYears',
      description: 'Its income and spending by year, the newest first.',
      listing: listingOf(FinancialYear, {
        where: { rows: 1_000_000 },
        orders: {
          END_DESC: { type: 'date', direction: 'desc', key: ({ column }) => column('endsOn') },
        },
      }),
      relation: { edge: FinancialYear, parent: 'charity', most: 30 },
      connection: connectionType('FinancialYear', "a charity's financial years", FinancialYear),
    }),
  ],
});
