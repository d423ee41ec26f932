import { Charity } from '../src/features/charity/charity.entity.js';
import { encodeCursor } from '../src/graph/paging/cursor.js';
import { toNodeId } from '../src/graph/schema/node.js';
import { askPeers, askUs, questionOf } from './questions.js';

/** A random active charity: the one to show, or the one that a page starts after. */
export interface Key {
  id: number;
  sortName: string;
}

export interface Operation {
  query: string;
  variables: Record<string, unknown>;
}

interface Workload {
  /** For the product and the textbook stack. `load` is a directive for the query. */
  ours: (key: Key, load?: string) => Operation;
  /** The same fields for PostGraphile, with no connection or edge objects to build. */
  peers?: (key: Key) => Operation;
  /** The textbook stack's hints: just what the query needs. Without them it takes no part. */
  populate?: string[];
}

const ours = {
  trustees: (more = '') =>
    `trustees(first: 20) { edges { role isChair node { id name ${more} } } }`,
  charities: 'charities(first: 20) { nodes { id name } }',
  events: `events(first: 20) { edges { proceedsShare node { id title startDate endDate
    organiser { id name } charities(first: 20) { nodes { id name } } } } }`,
};

const BY_NAME = 'first: 20, orderBy: [SORT_NAME_ASC, ID_ASC]';
const peers = {
  trustees: (more = '') =>
    `trustees: seatsByCharityIdList(${BY_NAME}) { role isChair id name ${more} }`,
  charities: `charities: boardsByTrusteeIdList(${BY_NAME}) { id name }`,
  events: `events: sharesByCharityIdList(first: 20, orderBy: [SORT_DATE_ASC, ID_ASC]) {
    proceedsShare id title startDate endDate organiser: organiserByOrganiserId { id name }
    charities: sharersByEventIdList(${BY_NAME}) { id name } }`,
};

const DETAILS = 'id name registration missionStatement website latestIncome';
const EVENT_HINTS = ['benefits.event.organiser', 'benefits.event.beneficiaries.charity'];

export function cursorAfter({ id, sortName }: Key): string {
  return encodeCursor('Charity NAME_ASC', sortName, id);
}

function pageOf(
  name: string,
  size: number,
  fields: { ours: string; peers?: string },
): Required<Omit<Workload, 'populate'>> {
  return {
    ours: (key, load = '') => ({
      query: `query ${name}($after: String) ${load} {
        charities(first: ${size}, after: $after) { nodes { id name registration ${fields.ours} } } }`,
      variables: { after: cursorAfter(key) },
    }),
    peers: (key) => ({
      query: `query ${name}($sortName: String, $id: Int) {
        charities: charitiesAfterList(first: ${size}, afterName: $sortName, afterId: $id) {
          id name registration ${fields.peers} } }`,
      variables: { ...key },
    }),
  };
}

export type WorkloadName = 'detail' | 'list' | 'deep' | 'where' | 'cycle';

export const WORKLOADS: Record<WorkloadName, Workload> = {
  detail: {
    ours: ({ id }, load = '') => ({
      query: `query detail($id: ID) ${load} {
        charity(id: $id) { ${DETAILS} ${ours.trustees()} ${ours.events} } }`,
      variables: { id: toNodeId(Charity, id) },
    }),
    peers: ({ id }) => ({
      query: `query detail($id: Int!) {
        charity: charityById(id: $id) { ${DETAILS} ${peers.trustees()} ${peers.events} } }`,
      variables: { id },
    }),
    populate: ['seats.trustee', ...EVENT_HINTS],
  },
  list: {
    ...pageOf('list', 50, { ours: ours.trustees(), peers: peers.trustees() }),
    populate: ['seats.trustee'],
  },
  deep: {
    ...pageOf('deep', 20, {
      ours: `${ours.trustees(ours.charities)} ${ours.events}`,
      peers: `${peers.trustees(peers.charities)} ${peers.events}`,
    }),
    populate: ['seats.trustee.seats.charity', ...EVENT_HINTS],
  },
  where: {
    ours: (key, load) => askUs(questionOf(key), key, load),
    peers: (key) => askPeers(questionOf(key), key),
  },
  // For the product alone: the shape at which the planner first batches an edge.
  cycle: {
    ours: pageOf('cycle', 10, {
      ours: ours.trustees(`charities { nodes { id ${ours.trustees()} } }`),
    }).ours,
  },
};

/** One form for every contender's data: no connections or edges, and ids as numbers. */
export function comparable(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(comparable);
  if (typeof value !== 'object' || value === null) return value;
  const { nodes, edges, node, ...own } = value as Record<string, object | undefined>;
  if (nodes ?? edges) return comparable(nodes ?? edges);
  return Object.fromEntries(
    Object.entries<unknown>({ ...own, ...node }).map(([key, inner]) => [
      key,
      key === 'id' && typeof inner === 'string' ? parseInt(inner.slice(4), 36) : comparable(inner),
    ]),
  );
}
