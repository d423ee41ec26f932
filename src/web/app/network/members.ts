import { readableName } from '../../../readable-name.js';
import type {
  CharityLinkFragment,
  EventLinkFragment,
  NeighboursQuery,
  NetworkFragment,
} from '../api.generated.js';
import { charityPath, eventPath, trusteePath } from '../paths.js';

export const KINDS = {
  trustee: 'trustees',
  event: 'events',
  charity: 'charities',
};

export interface Member {
  id: string;
  kind: keyof typeof KINDS;
  name: string;
  path: string;
}

/** A member's neighbours of one kind: those that are loaded, and how many it has. */
export interface Group {
  kind: Member['kind'];
  members: Member[];
  total: number;
}

/** By the id of each member whose neighbours are known, wholly or in part. */
export type Neighbours = ReadonlyMap<string, Group[]>;

interface Page<Node> {
  totalCount: number;
  nodes: Node[];
}

export function charityMember(charity: CharityLinkFragment): Member {
  return {
    id: charity.id,
    kind: 'charity',
    name: readableName(charity.name),
    path: charityPath(charity),
  };
}

/** What came with the charity's page. Those that lead to most charities stand first. */
export function firstRings({ id, allTrustees, allEvents }: NetworkFragment): Neighbours {
  const seats = allTrustees.nodes.toSorted(
    (a, b) => b.charities.totalCount - a.charities.totalCount,
  );
  return new Map([
    [id, [trusteesIn({ ...allTrustees, nodes: seats }), eventsIn(allEvents)]],
    ...[...seats, ...allEvents.nodes].map((each): [string, Group[]] => [
      each.id,
      [charitiesIn(each.charities)],
    ]),
  ]);
}

/** A record that has been deleted has none. */
export function groupsOf({ node }: NeighboursQuery): Group[] {
  if (node?.__typename === 'Charity') return [trusteesIn(node.trustees), eventsIn(node.events)];
  return node && 'charities' in node ? [charitiesIn(node.charities)] : [];
}

function charitiesIn({ totalCount, nodes }: Page<CharityLinkFragment>): Group {
  return { kind: 'charity', total: totalCount, members: nodes.map(charityMember) };
}

function trusteesIn({ totalCount, nodes }: Page<{ id: string; name: string }>): Group {
  const kind = 'trustee';
  const members = nodes.map(({ id, name }): Member => ({
    id,
    kind,
    name,
    path: trusteePath({ id }),
  }));
  return { kind, total: totalCount, members };
}

function eventsIn({ totalCount, nodes }: Page<EventLinkFragment>): Group {
  const kind = 'event';
  const members = nodes.map((event): Member => ({
    id: event.id,
    kind,
    name: event.title,
    path: eventPath(event),
  }));
  return { kind, total: totalCount, members };
}
