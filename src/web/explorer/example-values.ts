import { today } from '../common/format.js';
import { runOperation } from './run-operation.js';

/** What examples need to know of a directory, so that they find something in it. */
export interface ExampleValues {
  charityCount: number;
  /** Of the charity that has raised most. */
  charityId: string;
  /** The first and last days of this month, or else of the latest that had an event. */
  month: [string, string];
}

const QUERY = `query ExampleValues($until: Date!) {
  charities(orderBy: RAISED_DESC, first: 1) { totalCount nodes { id } }
  events(where: { startDate: { lte: $until } }, orderBy: START_DESC, first: 1) { nodes { endDate } }
}`;

interface Found {
  charities?: { totalCount: number; nodes: { id: string }[] };
  events?: { nodes: { endDate: string }[] };
}

export async function readExampleValues(): Promise<ExampleValues> {
  const now = today();
  // If this fails, the example still opens, and its own run shows the cause.
  const run = await runOperation({ query: QUERY, variables: { until: monthOf(now)[1] } }).catch(
    () => undefined,
  );
  const { charities, events }: Found = run?.result.data ?? {};
  const end = events?.nodes[0]?.endDate ?? now;
  return {
    charityCount: charities?.totalCount ?? 0,
    charityId: charities?.nodes[0]?.id ?? '',
    month: monthOf(end < now ? end : now),
  };
}

function monthOf(day: string): [string, string] {
  const last = new Date(day);
  last.setUTCMonth(last.getUTCMonth() + 1, 0);
  return [`${day.slice(0, 8)}01`, last.toISOString().slice(0, 10)];
}
