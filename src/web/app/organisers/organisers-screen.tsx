import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { counted } from '../../common/format.js';
import { AddLink } from '../access/record-actions.js';
import { OrganisersDocument } from '../api.generated.js';
import { TextField } from '../forms/fields.js';
import { ListSection } from '../lists/list-section.js';
import { usePage } from '../lists/pager.js';
import { useFilter } from '../lists/use-filter.js';
import { organiserPath } from '../paths.js';
import { Heading } from '../screen/heading.js';
import { QueryScreen } from '../screen/query-screen.js';

export function OrganisersScreen(): ReactNode {
  const search = useFilter('search', { isTyped: true });
  const variables = { search: search.applied, ...usePage(25) };
  return (
    <>
      <Heading title="Organisers" action={<AddLink kind="organiser">Add an organiser</AddLink>}>
        The people and bodies that run events.
      </Heading>
      <search className="filters panel">
        <TextField
          className="wide"
          type="search"
          label="Search"
          placeholder="A name"
          {...search.control}
        />
      </search>
      <QueryScreen document={OrganisersDocument} variables={variables}>
        {({ organisers }) => (
          <ListSection
            noun={['organiser', 'organisers']}
            list={organisers}
            layout="rows"
            whenEmpty={search.applied ? 'No organiser matches.' : 'There are no organisers yet.'}
          >
            {organisers.nodes.map((organiser) => (
              <li key={organiser.id}>
                <Link to={organiserPath(organiser)}>{organiser.name}</Link>
                <span className="quiet">{counted(organiser.events.totalCount, 'event')}</span>
              </li>
            ))}
          </ListSection>
        )}
      </QueryScreen>
    </>
  );
}
