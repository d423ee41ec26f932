import {
  getDirectiveValues,
  getNamedType,
  GraphQLIncludeDirective,
  GraphQLSkipDirective,
  isAbstractType,
  isCompositeType,
  Kind,
  SchemaMetaFieldDef,
  TypeMetaFieldDef,
  TypeNameMetaFieldDef,
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type FragmentSpreadNode,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLSchema,
  type InlineFragmentNode,
  type SelectionNode,
  type SelectionSetNode,
} from 'graphql';

/** One key of the response, after fragments, `@skip` and `@include` have had their say. */
export interface Selected {
  responseKey: string;
  field: GraphQLField<unknown, unknown>;
  /** Every place in the document that asks for this key. */
  sources: readonly FieldNode[];
  /** The field as it is executed. It stands for this key alone, so resolvers find plans by it. */
  node: FieldNode;
  /** What is selected under it, for each object type that it can return. */
  childrenByType: ReadonlyMap<GraphQLObjectType, readonly Selected[]>;
}

export type Fragment = InlineFragmentNode | FragmentSpreadNode;

export interface SelectionContext {
  schema: GraphQLSchema;
  fragments: ReadonlyMap<string, FragmentDefinitionNode>;
  variables: Record<string, unknown>;
}

export function fragmentsOf({ definitions }: DocumentNode): SelectionContext['fragments'] {
  const fragments = definitions.filter((each) => each.kind === Kind.FRAGMENT_DEFINITION);
  return new Map(fragments.map((fragment) => [fragment.name.value, fragment]));
}

const META_FIELDS = [TypeNameMetaFieldDef, SchemaMetaFieldDef, TypeMetaFieldDef];

/** Collects the fields of a validated document by the rules of the GraphQL specification. */
export function select(
  context: SelectionContext,
  type: GraphQLObjectType,
  selectionSets: readonly SelectionSetNode[],
): Selected[] {
  return [...fieldsIn(context, type, selectionSets)].map(([responseKey, sources]) => {
    const [first] = sources;
    const name = first.name.value;
    const field = type.getFields()[name] ?? META_FIELDS.find((meta) => meta.name === name);
    if (!field) throw new Error(`Expected a validated document, but ${type.name} has no ${name}.`);

    const subSelections = sources.flatMap((source) => source.selectionSet ?? []);
    const childrenByType = new Map(
      possibleTypes(context.schema, field).map((child) => [
        child,
        select(context, child, subSelections),
      ]),
    );
    const selectionSet = first.selectionSet && flattenByType(field, childrenByType);
    const node: FieldNode = { ...first, directives: [], selectionSet };
    return { responseKey, field, sources, node, childrenByType };
  });
}

/** The same selection with no fragment spread or directive left in it. */
export function flatten(selection: readonly Selected[]): SelectionSetNode {
  return selectionSetOf(
    selection.flatMap(({ node, sources }) => [
      node,
      // Repeats are kept, empty, so that an error still lists every location of its field.
      ...sources.slice(1).map((source) => ({ ...source, directives: [], selectionSet: undefined })),
    ]),
  );
}

/** What is selected under a field that returns one object type. */
export function childrenOf({ childrenByType }: Selected): readonly Selected[] {
  return [...childrenByType.values()].flat();
}

function flattenByType(
  field: Selected['field'],
  childrenByType: Selected['childrenByType'],
): SelectionSetNode {
  if (!isAbstractType(getNamedType(field.type)))
    return flatten([...childrenByType.values()].flat());
  return selectionSetOf(
    [...childrenByType].map(([type, children]) => onType(type, flatten(children))),
  );
}

export function onType(
  { name: value }: GraphQLObjectType,
  selectionSet: SelectionSetNode,
): InlineFragmentNode {
  const typeCondition = { kind: Kind.NAMED_TYPE, name: { kind: Kind.NAME, value } } as const;
  return { kind: Kind.INLINE_FRAGMENT, typeCondition, selectionSet };
}

export function selectionSetOf(selections: SelectionNode[]): SelectionSetNode {
  return { kind: Kind.SELECTION_SET, selections };
}

function possibleTypes(
  schema: GraphQLSchema,
  field: Selected['field'],
): readonly GraphQLObjectType[] {
  const type = getNamedType(field.type);
  if (!isCompositeType(type)) return [];
  return isAbstractType(type) ? schema.getPossibleTypes(type) : [type];
}

/** The fields by their response keys, but for those of the fragments that are left out. */
export function fieldsIn(
  { schema, fragments, variables }: SelectionContext,
  type: GraphQLObjectType,
  selectionSets: readonly SelectionSetNode[],
  isLeftOut?: (fragment: Fragment) => boolean,
): Map<string, [FieldNode, ...FieldNode[]]> {
  const groups = new Map<string, [FieldNode, ...FieldNode[]]>();
  const spread = new Set<string>();

  const appliesHere = (condition: string | undefined): boolean => {
    if (condition === undefined || condition === type.name) return true;
    const conditionType = schema.getType(condition);
    return isAbstractType(conditionType) && schema.isSubType(conditionType, type);
  };

  const visit = ({ selections }: SelectionSetNode): void => {
    for (const selection of selections) {
      if (!isIncluded(selection, variables)) continue;
      if (selection.kind === Kind.FIELD) {
        const key = (selection.alias ?? selection.name).value;
        const group = groups.get(key);
        if (group) group.push(selection);
        else groups.set(key, [selection]);
      } else if (selection.kind === Kind.INLINE_FRAGMENT) {
        if (appliesHere(selection.typeCondition?.name.value) && !isLeftOut?.(selection))
          visit(selection.selectionSet);
      } else if (!spread.has(selection.name.value)) {
        const fragment = fragments.get(selection.name.value);
        if (!fragment || !appliesHere(fragment.typeCondition.name.value) || isLeftOut?.(selection))
          continue;
        spread.add(selection.name.value);
        visit(fragment.selectionSet);
      }
    }
  };

  selectionSets.forEach(visit);
  return groups;
}

function isIncluded(node: SelectionNode, variables: Record<string, unknown>): boolean {
  return (
    getDirectiveValues(GraphQLSkipDirective, node, variables)?.if !== true &&
    getDirectiveValues(GraphQLIncludeDirective, node, variables)?.if !== false
  );
}
