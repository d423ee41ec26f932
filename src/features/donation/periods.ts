import type { AggregateScope, ListScope } from '../../authoring.js';

// Any range of days is some whole months, and fewer than 31 days at each end. Each of those periods
// has a kept total and its own stretch of an index, so the number of gifts in it costs nothing.

type Parent = NonNullable<ListScope['parent']>;

export function parentOf({ parent }: ListScope): Parent {
  if (!parent) throw new Error('Expected donations to be listed under a charity or an event.');
  return parent;
}

function totalsOf({ property, key }: Parent): string {
  return `select is_month, starts_on, donations, amount from donation_total
    where recipient = ${property === 'event' ? '-' : ''}${key}`;
}

/** SQL for the sum of all the gifts to one charity or event. */
export function donatedTo(parent: Parent): string {
  return `(select coalesce(sum(amount), 0) from (${totalsOf(parent)} and is_month) months)`;
}

/** As `periodsOf`, but added up from the gifts themselves where no kept total tells the matches. */
export function totalsOfMatches(list: AggregateScope): string {
  if (!list.hasOtherTests) return periodsOf(list);
  return list.overMatches(
    ({ column }) =>
      `${column('receivedIn')} as starts_on, count(*) as donations, sum(${column('amount')} - ${column('refunded')}) as amount`,
    ['receivedIn'],
  );
}

/** Selects the kept totals that make up a list's matches. A period can have several rows. */
export function periodsOf(list: ListScope): string {
  const totals = totalsOf(parentOf(list));
  if (!list.isFiltered) return `${totals} and is_month`;

  // Subqueries hide the values from PostgreSQL's planner, which then keeps one plan for all.
  const from = `(select ${list.filterValue('receivedOnOrAfter') ?? "'-infinity'::date"})`;
  const until = `(select ${list.filterValue('receivedOnOrBefore') ?? "'infinity'::date"} + 1)`;
  const monthsFrom = `(date_trunc('month', (${from} - 1)::timestamp) + interval '1 month')::date`;
  const monthsUntil = `date_trunc('month', ${until}::timestamp)::date`;
  return [
    ['is_month', monthsFrom, monthsUntil],
    ['not is_month', from, `least(${monthsFrom}, ${until})`],
    ['not is_month', `greatest(${monthsFrom}, ${monthsUntil})`, until],
  ]
    .map(
      ([kind, start, end]) =>
        `${totals} and ${kind} and starts_on >= ${start} and starts_on < ${end}`,
    )
    .join(' union all ');
}
