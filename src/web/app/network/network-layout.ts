import { hierarchy, tree, type HierarchyPointNode } from 'd3-hierarchy';
import type { Member, Neighbours } from './members.js';

/** On a phone, a node and its neighbours still fit side by side. */
const IS_NARROW = matchMedia('(width < 36rem)').matches;
export const NODE = IS_NARROW
  ? { width: 140, height: 52, '--lines': 3 }
  : { width: 204, height: 40, '--lines': 2 };
export const COLUMN = NODE.width + (IS_NARROW ? 24 : 52);
const ROW = NODE.height + 8;
export const MARGIN = 10;
/** Of one kind under one member. The rest are folded into one node. */
const MOST_UNFOLDED = 8;

/** A member, or the neighbours that are folded away. */
export interface Branch {
  id: string;
  member?: Member;
  folded?: Member[];
  children: Branch[];
}

/** `x` and `y` are its top left corner. */
export type Spot = HierarchyPointNode<Branch>;

export interface NetworkLayout {
  /** Each parent before its children. */
  spots: Spot[];
  links: [Spot, Spot][];
  width: number;
  height: number;
}

/**
 * A tree from left to right. A member stands once, under the first neighbour that reaches it, and
 * has a link to every other. `kept` holds the ids of members that are never folded away.
 */
export function layOutNetwork(
  root: Member,
  neighbours: Neighbours,
  kept: ReadonlySet<string>,
): NetworkLayout {
  const spots: Spot[] = [];
  tree<Branch>()
    .nodeSize([ROW, COLUMN])
    .separation((a, b) => (a.parent === b.parent ? 1 : 1.2))(
      hierarchy(branchesFrom(root, neighbours, kept)),
    )
    .eachBefore((spot) => spots.push(spot));

  // The library lays a tree out from the top down.
  const top = Math.min(...spots.map(({ x }) => x));
  for (const spot of spots) [spot.x, spot.y] = [spot.y + MARGIN, spot.x - top + MARGIN];

  return {
    spots,
    links: linksBetween(spots, neighbours),
    width: Math.max(...spots.map(({ x }) => x)) + NODE.width + MARGIN,
    height: Math.max(...spots.map(({ y }) => y)) + NODE.height + MARGIN,
  };
}

function branchesFrom(root: Member, neighbours: Neighbours, kept: ReadonlySet<string>): Branch {
  const trunk: Branch = { id: root.id, member: root, children: [] };
  const reached = new Set([root.id]);
  const queue = [trunk];
  for (const { id, children } of queue) {
    for (const { kind, members } of neighbours.get(id) ?? []) {
      const fresh = members.filter((member) => !reached.has(member.id));
      for (const member of fresh) reached.add(member.id);
      const rest = fresh.slice(MOST_UNFOLDED).filter((member) => !kept.has(member.id));
      const folded = rest.length > 1 ? rest : [];
      const shown = fresh
        .filter((member) => !folded.includes(member))
        .map((member) => ({ id: member.id, member, children: [] }));
      queue.push(...shown);
      children.push(...shown);
      if (folded.length > 0) children.push({ id: `${id} ${kind}`, folded, children: [] });
    }
  }
  return trunk;
}

function linksBetween(spots: Spot[], neighbours: Neighbours): [Spot, Spot][] {
  const byId = new Map(spots.map((spot) => [spot.data.id, spot]));
  const links = new Map<string, [Spot, Spot]>();
  for (const spot of spots) {
    const members = neighbours.get(spot.data.id)?.flatMap((group) => group.members) ?? [];
    for (const other of [spot.parent, ...members.map(({ id }) => byId.get(id))]) {
      if (!other) continue;
      const [left, right] = spot.x < other.x ? [spot, other] : [other, spot];
      links.set(`${left.data.id} ${right.data.id}`, [left, right]);
    }
  }
  return [...links.values()];
}

/** Where an arrow key leads: along the column, to the parent, or to the first child. */
export function spotTowards(key: string, from: Spot, spots: Spot[]): Spot | undefined {
  const column = spots.filter(({ depth }) => depth === from.depth);
  const place = column.indexOf(from);
  const targets: Record<string, Spot | undefined> = {
    ArrowUp: column[place - 1] ?? from,
    ArrowDown: column[place + 1] ?? from,
    ArrowLeft: from.parent ?? from,
    ArrowRight: from.children?.[0] ?? from,
    Home: column[0],
    End: column.at(-1),
  };
  return targets[key];
}
