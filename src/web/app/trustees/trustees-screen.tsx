import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { readableName } from '../../../readable-name.js';
import { counted } from '../../common/format.js';
import { TrusteesDocument } from '../api.generated.js';
import { TextField } from '../forms/fields.js';
import { ListSection } from '../lists/list-section.js';
import { usePage } from '../lists/pager.js';
import { useFilter } from '../lists/use-filter.js';
import { trusteePath } from '../paths.js';
import { Heading } from '../screen/heading.js';
import { QueryScreen } from '../screen/query-screen.js';

export function TrusteesScreen(): ReactNode {
  const search = useFilter('search', { isTyped: true });
  const variables = { search: search.applied, ...usePage(25) };
  return (
    <>
      <Heading title="Trustees">The people and bodies that sit on charities’ boards.</Heading>
      <search className="filters panel">
        <TextField
          className="wide"
          type="search"
          label="Search"
          placeholder="A name"
          {...search.control}
        />
      </search>
      <QueryScreen document={TrusteesDocument} variables={variables}>
        {({ trustees }) => (
          <ListSection
            noun={['trustee', 'trustees']}
            list={trustees}
            layout="rows"
            whenEmpty={search.applied ? 'No trustee matches.' : 'There are no trustees yet.'}
          >
            {trustees.nodes.map(({ id, name, charities }) => (
              <li key={id}>
                <Link to={trusteePath({ id })}>{name}</Link>
                {/* A board tells apart two who share a name. */}
                <span className="quiet">
                  {readableName(charities.nodes[0]?.name ?? '')}
                  {charities.totalCount > 1 &&
                    ` and ${counted(charities.totalCount - 1, 'other board')}`}
                </span>
              </li>
            ))}
          </ListSection>
        )}
      </QueryScreen>
    </>
  );
}
