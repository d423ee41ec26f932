import type { ReactNode } from 'react';
import { OwnRecords } from '../access/own-records.js';
import { AddLink } from '../access/record-actions.js';
import { EventsDocument } from '../api.generated.js';
import { SelectField, TextField } from '../forms/fields.js';
import { ListSection } from '../lists/list-section.js';
import { useNumberedPage } from '../lists/numbered-pager.js';
import { optionIn, useFilter } from '../lists/use-filter.js';
import { Heading } from '../screen/heading.js';
import { QueryScreen } from '../screen/query-screen.js';
import { EventCard, EventShares } from './event-card.js';

const ORDERS = {
  START_ASC: 'Earliest first',
  TITLE_ASC: 'Title, A to Z',
  RAISED_DESC: 'Most raised',
};

export function EventsScreen(): ReactNode {
  const search = useFilter('search', { isTyped: true });
  const runningOn = useFilter('on', { isTyped: true });
  const order = useFilter('order');
  const variables = {
    filter: { search: search.applied, runningAt: runningOn.applied },
    orderBy: optionIn(ORDERS, order) ?? ('START_DESC' as const),
    ...useNumberedPage(),
  };
  const isFiltered = search.applied ?? runningOn.applied;

  return (
    <>
      <Heading title="Events" action={<AddLink kind="event">Add an event</AddLink>}>
        Each event’s charities share what it raises equally.
      </Heading>
      <search className="filters panel">
        <TextField
          className="wide"
          type="search"
          label="Search"
          placeholder="A title"
          {...search.control}
        />
        <TextField type="date" label="Running on" max="9999-12-31" {...runningOn.control} />
        <SelectField label="Order" options={{ '': 'Latest first', ...ORDERS }} {...order.control} />
      </search>
      <OwnRecords />
      <QueryScreen document={EventsDocument} variables={variables}>
        {({ events }) => (
          <ListSection
            noun={['event', 'events']}
            list={events}
            isNumbered
            whenEmpty={
              isFiltered
                ? 'No event matches. Try another day, or fewer words.'
                : 'There are no events yet.'
            }
          >
            {events.nodes.map((event) => (
              <EventCard key={event.id} event={event}>
                <EventShares event={event} />
              </EventCard>
            ))}
          </ListSection>
        )}
      </QueryScreen>
    </>
  );
}
