import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { readableName } from '../../../readable-name.js';
import type { LinkedCharitiesFragment } from '../api.generated.js';
import { ListSection } from '../lists/list-section.js';
import { charityPath } from '../paths.js';

export const LINKED_PAGE = 'linked-';

export function LinkedCharities({ list }: { list: LinkedCharitiesFragment }): ReactNode {
  if (list.totalCount === 0) return null;
  return (
    <ListSection
      noun={['linked charity', 'linked charities']}
      list={list}
      layout="rows"
      pagePrefix={LINKED_PAGE}
    >
      {list.nodes.map((charity) => (
        <li key={charity.id}>
          <Link to={charityPath(charity)}>{readableName(charity.name)}</Link>
          {!charity.isActive && <span className="tag">Inactive</span>}
        </li>
      ))}
    </ListSection>
  );
}
