import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { OwnRecords } from '../access/own-records.js';
import { AddLink } from '../access/record-actions.js';
import { DirectoryDocument } from '../api.generated.js';
import { SelectField, TextField } from '../forms/fields.js';
import { ListSection } from '../lists/list-section.js';
import { useNumberedPage } from '../lists/numbered-pager.js';
import { optionIn, useFilter } from '../lists/use-filter.js';
import { Heading } from '../screen/heading.js';
import { QueryScreen } from '../screen/query-screen.js';
import { AreaBox, AreaNote, ChosenArea } from './area-filter.js';
import { CharityCard } from './charity-card.js';
import { DirectoryFacets } from './directory-facets.js';
import { filterVariables, useDirectoryFilters } from './directory-filters.js';

const STATUSES = { inactive: 'Inactive', all: 'All' };
const ORDERS = {
  NAME_ASC: 'Name, A to Z',
  NAME_DESC: 'Name, Z to A',
  INCOME_DESC: 'Largest income',
  INCOME_ASC: 'Smallest income',
  REGISTERED_DESC: 'Newest',
  REGISTERED_ASC: 'Oldest',
  RAISED_DESC: 'Most raised',
  BOARD_SIZE_DESC: 'Largest board',
};

export function DirectoryScreen(): ReactNode {
  const filters = useDirectoryFilters();
  const { search, area, postcode, status } = filters;
  const order = useFilter('order');
  const variables = {
    ...filterVariables(filters),
    orderBy: optionIn(ORDERS, order) ?? (search.applied ? undefined : ('INCOME_DESC' as const)),
    ...useNumberedPage(),
  };
  // Without a search the largest come first, and that order is not offered twice.
  const { INCOME_DESC: largest, ...otherOrders } = ORDERS;
  const orders = search.applied ? { '': 'Best match', ...ORDERS } : { '': largest, ...otherOrders };

  return (
    <>
      <Heading title="Charities" action={<AddLink kind="charity">Add a charity</AddLink>}>
        What they do, who runs them and what is raised for them.{' '}
        <Link to="/trustees">Search trustees</Link>
      </Heading>
      <search className="filters panel">
        <TextField
          className="wide"
          type="search"
          label="Search"
          placeholder="A name, number or cause"
          {...search.control}
        />
        <AreaBox {...area.control} />
        <TextField
          type="search"
          label="Postcode"
          placeholder="CF or CF10"
          autoCapitalize="characters"
          {...postcode.control}
        />
        <SelectField label="Status" options={{ '': 'Active', ...STATUSES }} {...status.control} />
        <SelectField label="Order" options={orders} {...order.control} />
        {area.applied && <ChosenArea {...area.control} value={area.applied} />}
        <AreaNote area={area.applied} register={filters.register.applied} />
      </search>
      <OwnRecords withCharities />
      <QueryScreen document={DirectoryDocument} variables={variables} isInParts>
        {(found, whole) => (
          <div className="with-facets">
            <DirectoryFacets counts={whole} filters={filters} />
            <ListSection
              noun={['charity', 'charities']}
              list={{ ...found.charities, totalCount: whole?.matches.totalCount }}
              isNumbered
              whenEmpty="No charity matches. Try fewer words or filters, or set Status to All."
            >
              {found.charities.nodes.map((charity) => (
                <CharityCard key={charity.id} charity={charity} />
              ))}
            </ListSection>
          </div>
        )}
      </QueryScreen>
    </>
  );
}
