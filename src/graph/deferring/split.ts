import {
  getDirectiveValues,
  getNamedType,
  getNullableType,
  isListType,
  Kind,
  OperationTypeNode,
  parse,
  type DocumentNode,
  type FieldNode,
  type GraphQLObjectType,
  type GraphQLSchema,
  type OperationDefinitionNode,
  type SelectionNode,
  type SelectionSetNode,
} from 'graphql';
import {
  childrenOf,
  fieldsIn,
  fragmentsOf,
  onType,
  select,
  selectionSetOf,
  type Fragment,
  type Selected,
} from '../planner/selection.js';
import { needOf, storedAs } from '../schema/needs.js';
import { idPrefixOf } from '../schema/node.js';
import { deferDirective } from './defer-directive.js';

// Each deferred fragment becomes an operation of its own, which is planned, cached and run as any
// other is. It starts from its anchor: the root, or the nearest records above it, by their ids.

/** An operation, without the fragments that come later. */
export interface Piece {
  /** Tells it from the others of its document. */
  number: number;
  operation: OperationDefinitionNode;
  parts: Part[];
}

export interface Part {
  fragment: Fragment;
  /** The response keys from its parent piece's data to its anchors. Lists are passed through. */
  toAnchors: readonly string[];
  /** Unless its anchor is the root: the key under which each anchor gives its id. */
  marker: string | undefined;
  /** For such a part, the response key of its own operation's one field. */
  rootKey: string;
  /** The response keys from an anchor to the object that the fragment is spread in. */
  route: readonly string[];
  piece: Piece;
}

/** The variable that holds a part's ids. No client can write this name. */
export const IDS = '#ids';

/** Each may run a list's filter again, and holds a plan. Any more are sent with their parents. */
const MOST_PARTS = 20;

const { variableDefinitions: [idsDefinition] = [] } = parse('query ($ids: [ID!]!) { id }')
  .definitions[0] as OperationDefinitionNode;

interface Place {
  type: GraphQLObjectType;
  /** Response keys from the piece's data. */
  keys: readonly string[];
  /** As a step has it. */
  path: string;
  /** Unset where no fragment can be fetched again by itself. */
  anchor: Anchor | undefined;
  route: readonly FieldNode[];
}

interface Anchor {
  place: Omit<Place, 'anchor' | 'route'>;
  isRoot: boolean;
  markers: FieldNode[];
}

/** Undefined if nothing is to come later. */
export function splitDeferred(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
  variables: Record<string, unknown>,
): Piece | undefined {
  const context = { schema, fragments: fragmentsOf(document), variables };
  const root = schema.getQueryType();
  if (!root || operation.operation !== OperationTypeNode.QUERY) return undefined;
  let count = 0;

  function pieceOf(selectionSet: SelectionSetNode, takesIds: boolean): Piece {
    const [number, parts] = [count, [] as Part[]];
    const place = { type: root as GraphQLObjectType, keys: [], path: '' };
    const own = withoutDeferred(
      [selectionSet],
      { ...place, anchor: { place, isRoot: true, markers: [] }, route: [] },
      parts,
    );
    const ids = takesIds && idsDefinition ? [{ ...idsDefinition, variable: variableOf(IDS) }] : [];
    const made = {
      ...operation,
      variableDefinitions: [...(operation.variableDefinitions ?? []), ...ids],
      selectionSet: own,
    };
    return { number, operation: made, parts };
  }

  function withoutDeferred(
    sets: readonly SelectionSetNode[],
    place: Place,
    parts: Part[],
  ): SelectionSetNode {
    const { type, anchor } = place;
    const groups = fieldsIn(context, type, sets, (fragment) => {
      const isAsked = getDirectiveValues(deferDirective, fragment, variables)?.if === true;
      if (!anchor || !isAsked || count === MOST_PARTS || !standsAlone(fragment, type, sets))
        return false;
      parts.push(partOf(fragment, place, anchor));
      return true;
    });
    const fields = [...groups].flatMap(([key, [first, ...repeats]]): FieldNode[] => {
      const [selected] = select(context, type, [
        selectionSetOf([{ ...first, selectionSet: undefined }]),
      ]);
      if (!selected || !first.selectionSet) return [first, ...repeats];
      const inner = [first, ...repeats].flatMap(({ selectionSet }) => selectionSet ?? []);
      const byType = [...selected.childrenByType.keys()].map((child) =>
        onType(child, withoutDeferred(inner, placeBelow(place, key, selected, child), parts)),
      );
      return [
        { ...first, selectionSet: selectionSetOf(byType) },
        ...repeats.map((each) => ({ ...each, selectionSet: undefined })),
      ];
    });
    return selectionSetOf([
      ...fields,
      ...(place.route.length === 0 ? (anchor?.markers ?? []) : []),
    ]);
  }

  function partOf(fragment: Fragment, { route }: Place, { place, isRoot, markers }: Anchor): Part {
    const marker = isRoot ? undefined : `#${count + 1}`;
    if (marker) markers.push(fieldOf('id', marker));
    const selection = route.reduceRight<SelectionNode>(
      (inner, field) => ({ ...field, selectionSet: selectionSetOf([inner]) }),
      { ...fragment, directives: [] },
    );
    const byIds: FieldNode = {
      ...fieldOf('nodes', place.path),
      arguments: [
        { kind: Kind.ARGUMENT, name: { kind: Kind.NAME, value: 'ids' }, value: variableOf(IDS) },
      ],
      selectionSet: selectionSetOf([onType(place.type, selectionSetOf([selection]))]),
    };
    count++;
    return {
      fragment,
      toAnchors: place.keys,
      marker,
      rootKey: place.path,
      route: route.map(({ alias, name }) => (alias ?? name).value),
      piece: pieceOf(selectionSetOf([isRoot ? selection : byIds]), !isRoot),
    };
  }

  /** Records that two parts both gave could differ, and a client would merge one into another. */
  function standsAlone(
    fragment: Fragment,
    type: GraphQLObjectType,
    sets: readonly SelectionSetNode[],
  ): boolean {
    const others = [...fieldsIn(context, type, sets, (each) => each === fragment).values()].flat();
    return !shareRecords(
      select(context, type, [selectionSetOf([fragment])]),
      select(context, type, [selectionSetOf(others)]),
    );
  }

  const first = pieceOf(operation.selectionSet, false);
  return first.parts.length > 0 ? first : undefined;
}

function placeBelow(
  { keys, path, anchor, route }: Place,
  key: string,
  { field, sources }: Selected,
  type: GraphQLObjectType,
): Place {
  const need = needOf(field);
  const place = {
    type,
    keys: [...keys, key],
    path: need?.kind === 'part' ? path : path ? `${path}.${key}` : key,
  };
  const entity = storedAs(type)?.entity;
  if (entity && idPrefixOf(entity))
    return { ...place, anchor: { place, isRoot: false, markers: [] }, route: [] };
  const isFetchedAgain = need !== undefined && need.kind !== 'resolver' && isOneObject(field, type);
  return {
    ...place,
    anchor: isFetchedAgain ? anchor : undefined,
    route: [...route, sources[0] as FieldNode],
  };
}

/** A connection, or an object within one, as opposed to records or a list. */
function isOneObject(field: Selected['field'], type = getNamedType(field.type)): boolean {
  return !isListType(getNullableType(field.type)) && !storedAs(type) && !('resolveType' in type);
}

function shareRecords(these: readonly Selected[], those: readonly Selected[]): boolean {
  return these.some((one) => {
    const other = those.find(({ responseKey }) => responseKey === one.responseKey);
    if (!other || one.childrenByType.size === 0) return false;
    return !isOneObject(one.field) || shareRecords(childrenOf(one), childrenOf(other));
  });
}

function fieldOf(name: string, alias: string): FieldNode {
  return {
    kind: Kind.FIELD,
    name: { kind: Kind.NAME, value: name },
    alias: { kind: Kind.NAME, value: alias },
  };
}

function variableOf(value: string): { kind: Kind.VARIABLE; name: FieldNode['name'] } {
  return { kind: Kind.VARIABLE, name: { kind: Kind.NAME, value } };
}
