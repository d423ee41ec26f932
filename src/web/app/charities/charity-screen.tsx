import type { ReactNode } from 'react';
import { Navigate, useLocation, useParams } from 'react-router';
import { readableName } from '../../../readable-name.js';
import { pounds } from '../../common/format.js';
import { RecordActions } from '../access/record-actions.js';
import { useCanEdit } from '../access/rights.js';
import {
  CharityLiveDocument,
  CharityPageDocument,
  type CharityBelowFoldFragment,
  type CharityLiveSubscriptionVariables,
  type CharityPageQuery,
} from '../api.generated.js';
import { DonationsLink } from '../donations/donations-link.js';
import { Giving } from '../donations/giving.js';
import { EventCard } from '../events/event-card.js';
import { ListSection } from '../lists/list-section.js';
import { usePage } from '../lists/pager.js';
import { Network } from '../network/network.js';
import { charityPath } from '../paths.js';
import { Heading } from '../screen/heading.js';
import { Live } from '../screen/live.js';
import { QueryScreen } from '../screen/query-screen.js';
import { NotFound } from '../screen/states.js';
import { BoardSeat } from './board-seat.js';
import { CharityFacts } from './charity-facts.js';
import { CharityLead } from './charity-lead.js';
import { CharityWork } from './charity-work.js';
import { CharityYears } from './charity-years.js';
import { LINKED_PAGE, LinkedCharities } from './linked-charities.js';
import { Monogram } from './monogram.js';

const EVENTS_PAGE = 'events-';

function useEventsPage(): Omit<CharityLiveSubscriptionVariables, 'id'> {
  const { first, after, last, before } = usePage(6, EVENTS_PAGE);
  return { eventsFirst: first, eventsAfter: after, eventsLast: last, eventsBefore: before };
}

export function CharityScreen(): ReactNode {
  const { id, acronym, orgId } = useParams();
  const linked = usePage(10, LINKED_PAGE);
  const variables = {
    id,
    acronym,
    orgId,
    ...usePage(25),
    ...useEventsPage(),
    linkedFirst: linked.first,
    linkedAfter: linked.after,
    linkedLast: linked.last,
    linkedBefore: linked.before,
  };
  return (
    <QueryScreen document={CharityPageDocument} variables={variables} isInParts>
      {({ charity }, whole) =>
        charity ? <Charity charity={charity} below={whole?.charity} /> : <NotFound what="charity" />
      }
    </QueryScreen>
  );
}

interface Props {
  charity: NonNullable<CharityPageQuery['charity']>;
  /** It comes later, and only ever lengthens the page. */
  below: CharityBelowFoldFragment | null | undefined;
}

function Charity({ charity, below }: Props): ReactNode {
  const { pathname, search } = useLocation();
  const eventsPage = useEventsPage();
  const path = charityPath(charity);
  // The API also finds a charity by a former acronym, and by its ids.
  if (pathname !== path) return <Navigate to={path + search} replace />;

  const name = readableName(charity.name);
  return (
    <>
      <Heading
        title={name}
        kind={`${charity.isActive ? '' : 'Inactive '}${charity.registration ? 'charity' : 'group'}`}
        picture={
          charity.logo ? (
            <img className="logo" src={charity.logo.url} alt={`Logo of ${name}`} />
          ) : (
            <Monogram name={name} />
          )
        }
        action={<RecordActions kind="charity" record={charity} />}
      />
      <div className="charity-page">
        <CharityLead charity={charity} />
        <div className="stack beside">
          <CharityFacts charity={charity} />
          <div className="row live-row">
            <DonationsLink to={charity} />
            {/* Most of a register has neither, and its pages should hold no socket open. */}
            {below && below.donations.totalCount + below.events.totalCount > 0 && (
              <Live document={CharityLiveDocument} variables={{ id: charity.id, ...eventsPage }} />
            )}
          </div>
        </div>
        <div className="stack">
          <CharityWork charity={charity} />
          {below && <BelowFold charity={below} />}
        </div>
      </div>
      {below && <Network charity={below} />}
    </>
  );
}

function BelowFold({ charity }: { charity: CharityBelowFoldFragment }): ReactNode {
  const { trustees, events } = charity;
  // To a visitor, an empty list would say that it has none, where we only know of none.
  const showsEmpty = useCanEdit(charity.id);
  return (
    <>
      <CharityYears charity={charity} />
      <Giving charity={charity} />
      {(trustees.totalCount > 0 || showsEmpty) && (
        <ListSection
          noun={['trustee', 'trustees']}
          list={trustees}
          layout="rows"
          whenEmpty="No trustees are recorded. Choose Edit to add them."
        >
          {trustees.edges.map((seat) => (
            <BoardSeat key={seat.node.id} seat={seat} />
          ))}
        </ListSection>
      )}
      <LinkedCharities list={charity.linkedCharities} />
      {(events.totalCount > 0 || showsEmpty) && (
        <ListSection
          noun={['event', 'events']}
          list={events}
          pagePrefix={EVENTS_PAGE}
          whenEmpty="No event raises money for it yet."
        >
          {events.edges.map(({ node, raisedShare }) => (
            <EventCard key={node.id} event={node}>
              This charity’s share is <strong>{pounds(raisedShare)}</strong>
            </EventCard>
          ))}
        </ListSection>
      )}
    </>
  );
}
