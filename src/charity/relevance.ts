import type { Order } from '../graph/schema/needs.js';

const POUNDS = 10 ** 12;
const NAME_LENGTHS = 1024;

/**
 * Exact matches of the name, acronym or number come first. Then active charities come before
 * the rest; within each, names that start with the search, then names that hold it, then others.
 * Ties go to the larger income, then to the shorter name. It is one number, to fit in a cursor.
 */
export const byRelevance: Order = {
  type: 'bigint',
  direction: 'asc',
  key: ({ column, value }) => {
    const name = column('sortName');
    const typed = `(select fold_text(${value('search')}))`;
    const isInactive = `(not ${column('isActive')})::int`;
    const isExact = `${name} = ${typed} or ${column('acronym')} = ${typed} or ${column('registration')} = ${value('search')}`;
    const place = `case strpos(${name}, ${typed}) when 1 then 2 when 0 then 4 else 3 end`;
    const tier = `case when ${isExact} then ${isInactive} else ${place} + 3 * ${isInactive} end`;
    const income = `greatest(${column('latestIncome')}::bigint, 0)`;
    return `((${tier}) * ${POUNDS} - ${income}) * ${NAME_LENGTHS} + octet_length(${name})`;
  },
};
