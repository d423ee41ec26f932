import { getDirectiveValues, GraphQLError } from 'graphql';
import pLimit from 'p-limit';
import type { Allowance } from '../execution/allowance.js';
import { WrittenData } from '../response/write-data.js';
import type { Row } from '../schema/needs.js';
import { deferDirective } from './defer-directive.js';
import type { Part, Piece } from './split.js';

type Path = readonly (string | number)[];

/** A deferred fragment, at one place in the response. */
export interface Pending {
  id: string;
  path: Path;
  label: string | undefined;
}

/** What one run of a part has given. */
export interface Delivery {
  /** `data` is null where an error has spoilt the fragment. */
  arrived: (Pending & { data: Row | null; errors: GraphQLError[] })[];
  /** The fragments within those, which come later still. */
  pending: Pending[];
  hasNext: boolean;
}

export interface Later {
  pending: Pending[];
  /** Nothing is run until the first of these is asked for. */
  deliveries: AsyncGenerator<Delivery>;
}

export interface PieceResult {
  data?: Row | WrittenData | null;
  errors?: readonly GraphQLError[];
}

export interface Runner {
  run: (part: Part, label: string | undefined, ids: string[]) => Promise<PieceResult>;
  variables: Row;
  allowance: Allowance;
}

/** A part, and the anchors that it was found to have. */
interface Due {
  part: Part;
  label: string | undefined;
  anchors: { id: string; path: Path; pending: Pending }[];
}

const PARTS_AT_ONCE = 3;

/** Takes the markers out of a first piece's result, and gives what is still to come, if anything is. */
export function deliverAfter(first: Piece, result: PieceResult, runner: Runner): Later | undefined {
  const { run, variables, allowance } = runner;
  let lastId = 0;

  /** `places` gives where in the response a path of the piece's data stands. */
  function dueIn({ parts }: Piece, data: unknown, places: (path: Path) => Path[]): Due[] {
    return parts.flatMap((part) => {
      const label = (getDirectiveValues(deferDirective, part.fragment, variables)?.label ??
        undefined) as string | undefined;
      const anchors = objectsAt(data, part.toAnchors, []).flatMap(([anchor, at]) => {
        const id = part.marker === undefined ? '' : (anchor[part.marker] as string | undefined);
        if (part.marker) Reflect.deleteProperty(anchor, part.marker);
        if (id === undefined || objectsAt(anchor, part.route, []).length === 0) return [];
        return places(at).map((path) => ({
          id,
          path,
          pending: { id: String(lastId++), path: [...path, ...part.route], label },
        }));
      });
      return anchors.length > 0 ? { part, label, anchors } : [];
    });
  }

  async function fetch({ part, label, anchors }: Due): Promise<[Delivery['arrived'], () => Due[]]> {
    const { marker, rootKey, route, piece } = part;
    const ids = [...new Set(anchors.map(({ id }) => id))];
    const placeOf = new Map(ids.map((id, n) => [id, n]));
    const result = await run(part, label, ids);
    const data = plain(result.data);
    const records = marker ? ((data?.[rootKey] ?? []) as unknown[]) : [data];
    const anchorsOf = groupBy(anchors, ({ id }) => placeOf.get(id));
    const places = (path: Path): Path[] =>
      (anchorsOf.get(marker ? Number(path[1]) : 0) ?? []).map((each) => [
        ...each.path,
        ...path.slice(marker ? 2 : 0),
      ]);
    const errorsOf = groupBy(result.errors ?? [], ({ path }) => (marker ? path?.[1] : path && 0));

    const arrived = anchors.map(({ id, path, pending }) => {
      const place = placeOf.get(id) as number;
      const [[own = null] = []] = objectsAt(records[place], route, []);
      const inner = (error: GraphQLError): Path => error.path?.slice(marker ? 2 : 0) ?? route;
      const errors = [...(errorsOf.get(place) ?? []), ...(errorsOf.get(undefined) ?? [])];
      if (!own && errors.length === 0) errors.push(GONE);
      return {
        ...pending,
        data: own,
        errors: errors.map((error) => moved(error, [...path, ...inner(error)])),
      };
    });
    return [arrived, () => dueIn(piece, data, places)];
  }

  async function* deliveries(start: Due[]): AsyncGenerator<Delivery> {
    const inTurn = pLimit(PARTS_AT_ONCE);
    const running = new Map<Due, Promise<[Due, Awaited<ReturnType<typeof fetch>>]>>();
    for (let due = start; due.length + running.size > 0;) {
      for (const each of due) {
        running.set(
          each,
          inTurn(async () => [each, await fetch(each)]),
        );
      }
      const [done, [arrived, dueWithin]] = await Promise.race(running.values());
      running.delete(done);
      due = dueWithin();
      const delivery = { arrived, pending: pendingOf(due), hasNext: due.length + running.size > 0 };
      const excess = await countRepeats(delivery, allowance);
      if (excess) due = [];
      yield excess
        ? {
            arrived: arrived.map((each) => ({ ...each, data: null, errors: [excess] })),
            pending: [],
            hasNext: running.size > 0,
          }
        : delivery;
    }
  }

  result.data = plain(result.data);
  const due = dueIn(first, result.data, (path) => [path]);
  return due.length > 0 ? { pending: pendingOf(due), deliveries: deliveries(due) } : undefined;
}

const GONE = new GraphQLError('The record has gone since the part that gave it.', {
  extensions: { code: 'NOT_FOUND' },
});

/** About what a path and an id take, each time that they are sent. */
const BYTES_PER_PLACE = 100;

/** A record's fragment was counted once as it was written, and is sent for each place that the record has. */
async function countRepeats(
  { arrived, pending }: Delivery,
  allowance: Allowance,
): Promise<GraphQLError | undefined> {
  let bytes = (arrived.length + pending.length) * BYTES_PER_PLACE;
  for (const [data, places] of groupBy(arrived, (each) => each.data)) {
    if (places.length > 1) bytes += (places.length - 1) * JSON.stringify(data).length;
  }
  try {
    allowance.count('written', bytes);
    await allowance.hold();
    return undefined;
  } catch (error) {
    return error as GraphQLError;
  }
}

function pendingOf(due: readonly Due[]): Pending[] {
  return due.flatMap(({ anchors }) => anchors.map(({ pending }) => pending));
}

function plain(data: PieceResult['data']): Row | null | undefined {
  return data instanceof WrittenData ? data.toJSON() : data;
}

/** The objects that some keys lead to, through any lists, each with its path. */
function objectsAt(value: unknown, keys: readonly string[], path: Path): [Row, Path][] {
  if (value == null) return [];
  if (Array.isArray(value)) return value.flatMap((item, n) => objectsAt(item, keys, [...path, n]));
  const [key, ...rest] = keys;
  return key === undefined
    ? [[value as Row, path]]
    : objectsAt((value as Row)[key], rest, [...path, key]);
}

function moved(
  { message, nodes, originalError, extensions }: GraphQLError,
  path: Path,
): GraphQLError {
  return new GraphQLError(message, { nodes, originalError, extensions, path });
}

function groupBy<T, K>(items: readonly T[], keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}
