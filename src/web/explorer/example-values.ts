import { today } from '../common/format.js';
import { runOperation } from './run-operation.js';

/** What examples need to know of a directory, so that they find something in it. */
export interface ExampleValues {
  charityCount: number;
  /** Of the charity that has raised most. */
  charityId: string;
  /** Of a charity that shares a trustee, if any does. */
  connectedId: string;
  /** Among the first hundred charities. */
  smallestBoard: number;
  /** The first and last days of this month, or else of the latest that had an event. */
  month: [string, string];
}

const QUERY = `query ExampleValues($until: Date!) {
  charities(orderBy: RAISED_DESC, first: 1) { totalCount nodes { id } }
  boards: charities(first: 100) { nodes { trustees { totalCount } } }
  events(where: { startDate: { lte: $until } }, orderBy: START_DESC, first: 1) { nodes { endDate } }
  trustees(where: { charities: { count: { gte: 2 } } }, first: 1) {
    nodes { charities(first: 1) { nodes { id } } }
  }
}`;

interface Found {
  charities?: { totalCount: number; nodes: { id: string }[] };
  boards?: { nodes: { trustees: { totalCount: number } }[] };
  events?: { nodes: { endDate: string }[] };
  trustees?: { nodes: { charities: { nodes: { id: string }[] } }[] };
}

export async function readExampleValues(): Promise<ExampleValues> {
  const now = today();
  // If this fails, the example still opens, and its own run shows the cause.
  const run = await runOperation({ query: QUERY, variables: { until: monthOf(now)[1] } }).catch(
    () => undefined,
  );
  const { charities, boards, events, trustees }: Found = run?.result.data ?? {};
  const end = events?.nodes[0]?.endDate ?? now;
  const charityId = charities?.nodes[0]?.id ?? '';
  const sizes = boards?.nodes.map((charity) => charity.trustees.totalCount) ?? [];
  return {
    smallestBoard: sizes.length > 0 ? Math.min(...sizes) : 0,
    charityCount: charities?.totalCount ?? 0,
    charityId,
    connectedId: trustees?.nodes[0]?.charities.nodes[0]?.id ?? charityId,
    month: monthOf(end < now ? end : now),
  };
}

function monthOf(day: string): [string, string] {
  const last = new Date(day);
  last.setUTCMonth(last.getUTCMonth() + 1, 0);
  return [`${day.slice(0, 8)}01`, last.toISOString().slice(0, 10)];
}
