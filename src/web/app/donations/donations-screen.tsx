import type { ReactNode } from 'react';
import { Link, useParams } from 'react-router';
import { pounds } from '../../common/format.js';
import { DonationsDocument } from '../api.generated.js';
import { SelectField, TextField } from '../forms/fields.js';
import { ListSection } from '../lists/list-section.js';
import { usePage } from '../lists/pager.js';
import { optionIn, useFilter } from '../lists/use-filter.js';
import { filesPath, newDonationPath } from '../paths.js';
import { Heading } from '../screen/heading.js';
import { QueryScreen } from '../screen/query-screen.js';
import { NotFound } from '../screen/states.js';
import { DonationRow } from './donation-row.js';
import { recipientOf } from './recipient.js';

const ORDERS = { RECEIVED_ASC: 'Earliest first', AMOUNT_DESC: 'Largest first' };

/** A charity's or an event's donations, with what only its editors may see and do. */
export function DonationsScreen(): ReactNode {
  const { id = '' } = useParams();
  const from = useFilter('from', { isTyped: true });
  const to = useFilter('to', { isTyped: true });
  const order = useFilter('order');
  const variables = {
    id,
    filter: { receivedOnOrAfter: from.applied, receivedOnOrBefore: to.applied },
    orderBy: optionIn(ORDERS, order),
    ...usePage(25),
  };
  const isFiltered = from.applied ?? to.applied;

  return (
    <QueryScreen document={DonationsDocument} variables={variables}>
      {({ node }) => {
        const recipient = recipientOf(node);
        if (!recipient || !node || !('donations' in node))
          return <NotFound what="charity or event" />;
        return (
          <>
            <Heading
              title={recipient.name}
              kind="Donations"
              action={
                <>
                  <Link className="button" to={filesPath(recipient)}>
                    Import or download
                  </Link>
                  <Link className="button primary" to={newDonationPath(recipient)}>
                    Record a donation
                  </Link>
                </>
              }
            >
              <strong>{pounds(node.donations.totalAmount)}</strong>
              {isFiltered && ' on these days'}, after refunds and without Gift Aid.{' '}
              <Link to={recipient.path}>See its page</Link>
            </Heading>
            <search className="filters panel">
              <TextField type="date" label="From" max="9999-12-31" {...from.control} />
              <TextField type="date" label="To" max="9999-12-31" {...to.control} />
              <SelectField
                label="Order"
                options={{ '': 'Latest first', ...ORDERS }}
                {...order.control}
              />
            </search>
            <ListSection
              noun={['donation', 'donations']}
              list={node.donations}
              layout="rows"
              whenEmpty={isFiltered ? 'None was given on these days.' : 'None is recorded yet.'}
            >
              {node.donations.nodes.map((donation) => (
                <DonationRow key={donation.id} donation={donation} />
              ))}
            </ListSection>
          </>
        );
      }}
    </QueryScreen>
  );
}
