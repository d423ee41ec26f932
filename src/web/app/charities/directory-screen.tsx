import type { ReactNode } from 'react';
import { EditorLink } from '../access/editors-only.js';
import { DirectoryDocument } from '../api.generated.js';
import { SelectField, TextField } from '../forms/fields.js';
import { ListSection } from '../lists/list-section.js';
import { usePage } from '../lists/pager.js';
import { optionIn, useFilter } from '../lists/use-filter.js';
import { formPath } from '../paths.js';
import { Heading } from '../screen/heading.js';
import { QueryScreen } from '../screen/query-screen.js';
import { CharityCard } from './charity-card.js';
import { REGISTERS } from './regulators.js';

const STATUSES = { inactive: 'Inactive', all: 'All' };
const INCOMES = {
  '10000.00': '£10,000 or more',
  '100000.00': '£100,000 or more',
  '1000000.00': '£1 million or more',
  '10000000.00': '£10 million or more',
};
const ORDERS = {
  NAME_DESC: 'Name, Z to A',
  INCOME_DESC: 'Largest income',
  INCOME_ASC: 'Smallest income',
  REGISTERED_DESC: 'Newest',
  REGISTERED_ASC: 'Oldest',
};

export function DirectoryScreen(): ReactNode {
  const search = useFilter('search');
  const register = useFilter('register');
  const status = useFilter('status');
  const income = useFilter('income');
  const order = useFilter('order');
  const variables = {
    filter: {
      search: search.applied,
      regulator: optionIn(REGISTERS, register),
      isActive: status.applied === 'all' ? undefined : status.applied !== 'inactive',
      minIncome: optionIn(INCOMES, income),
    },
    orderBy: optionIn(ORDERS, order),
    ...usePage(24),
  };
  const usualOrder = search.applied ? 'Best match' : 'Name, A to Z';

  return (
    <>
      <Heading
        title="Charities"
        action={<EditorLink to={formPath('charity')}>Add a charity</EditorLink>}
      >
        What they do, who runs them and what is raised for them.
      </Heading>
      <search className="filters panel">
        <TextField
          className="wide"
          type="search"
          label="Search"
          placeholder="A name, an acronym or a number"
          {...search.control}
        />
        <SelectField label="Register" options={{ '': 'Any', ...REGISTERS }} {...register.control} />
        <SelectField label="Status" options={{ '': 'Active', ...STATUSES }} {...status.control} />
        <SelectField label="Income" options={{ '': 'Any', ...INCOMES }} {...income.control} />
        <SelectField label="Order" options={{ '': usualOrder, ...ORDERS }} {...order.control} />
      </search>
      <QueryScreen document={DirectoryDocument} variables={variables}>
        {({ charities }) => (
          <ListSection
            noun={['charity', 'charities']}
            list={charities}
            whenEmpty="No charity matches. Try fewer words, or set Status to All."
          >
            {charities.nodes.map((charity) => (
              <CharityCard key={charity.id} charity={charity} />
            ))}
          </ListSection>
        )}
      </QueryScreen>
    </>
  );
}
