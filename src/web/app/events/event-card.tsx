import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { readableName } from '../../../readable-name.js';
import { days, pounds } from '../../common/format.js';
import type { EventCardFragment, EventSharesFragment } from '../api.generated.js';
import { eventPath } from '../paths.js';
import { Progress } from './progress.js';

export function EventCard({
  event,
  children,
}: {
  event: EventCardFragment;
  children: ReactNode;
}): ReactNode {
  return (
    <li className="card">
      <div>
        <h3>
          <Link to={eventPath(event)}>{event.title}</Link>
        </h3>
        <p className="quiet">
          {days(event.startDate, event.endDate)} · {event.organiser.name}
        </p>
      </div>
      <Progress event={event} />
      <div>{children}</div>
    </li>
  );
}

export function EventShares({ event }: { event: EventSharesFragment }): ReactNode {
  const { edges, totalCount } = event.charities;
  return (
    <ul className="shares" aria-label="Shares of what is raised">
      {edges.map(({ node, raisedShare }) => (
        <li key={node.id}>
          <span>{readableName(node.name)}</span> <strong>{pounds(raisedShare)}</strong>
        </li>
      ))}
      {totalCount > edges.length && <li className="quiet">and {totalCount - edges.length} more</li>}
    </ul>
  );
}
