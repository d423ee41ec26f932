import type { ReactNode } from 'react';
import { Link, useParams } from 'react-router';
import { days, pence, pounds } from '../../common/format.js';
import { RecordActions } from '../access/record-actions.js';
import {
  EventLiveDocument,
  EventPageDocument,
  type EventPageQuery,
  type SupportersFragment,
} from '../api.generated.js';
import { CharityCard } from '../charities/charity-card.js';
import { DonationsLink } from '../donations/donations-link.js';
import { Supporters } from '../donations/supporters.js';
import { ListSection } from '../lists/list-section.js';
import { usePage } from '../lists/pager.js';
import { organiserPath } from '../paths.js';
import { Heading } from '../screen/heading.js';
import { Live } from '../screen/live.js';
import { QueryScreen } from '../screen/query-screen.js';
import { NotFound } from '../screen/states.js';
import { againstTarget, Progress } from './progress.js';

const PAGE_SIZE = 24;

export function EventScreen(): ReactNode {
  const { furl = '' } = useParams();
  return (
    <QueryScreen document={EventPageDocument} variables={{ furl, ...usePage(PAGE_SIZE) }} isInParts>
      {({ event }, whole) =>
        event ? <Event event={event} supporters={whole?.event} /> : <NotFound what="event" />
      }
    </QueryScreen>
  );
}

interface Props {
  event: NonNullable<EventPageQuery['event']>;
  /** They come later: last on a phone, and otherwise in a column of their own. */
  supporters: SupportersFragment | null | undefined;
}

function Event({ event, supporters }: Props): ReactNode {
  const { organiser, charities } = event;
  const page = usePage(PAGE_SIZE);
  return (
    <>
      <Heading
        title={event.title}
        kind="Event"
        action={<RecordActions kind="event" record={event} />}
      >
        {days(event.startDate, event.endDate)} · organised by{' '}
        <Link to={organiserPath(organiser)}>{organiser.name}</Link>
      </Heading>
      <div className="with-aside aside-last">
        <div className="stack">
          <div className="takings panel stack">
            <p className="prose">{event.description}</p>
            <Progress event={event} />
            {pence(event.proceeds) > 0n && (
              <p className="quiet">
                That is {pounds(event.donations.totalAmount)} in donations recorded here, and{' '}
                {pounds(event.proceeds)} that the organiser raised in other ways.
              </p>
            )}
            <div className="row">
              <Live document={EventLiveDocument} variables={{ id: event.id, ...page }} />
              <DonationsLink to={event} />
            </div>
          </div>
          <ListSection
            noun={['charity', 'charities']}
            list={charities}
            whenEmpty="It benefits no charity."
          >
            {charities.edges.map(({ node, raisedShare, targetShare }) => (
              <CharityCard key={node.id} charity={node}>
                <span>
                  Its share is <strong>{pounds(raisedShare)}</strong>
                  {againstTarget(raisedShare, targetShare)}
                </span>
              </CharityCard>
            ))}
          </ListSection>
        </div>
        {supporters && <Supporters event={supporters} />}
      </div>
    </>
  );
}
