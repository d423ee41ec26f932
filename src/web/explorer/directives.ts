import {
  getOperationAST,
  Kind,
  parse,
  print,
  separateOperations,
  visit,
  type DirectiveNode,
  type DocumentNode,
  type FieldNode,
  type OperationDefinitionNode,
  type SelectionSetNode,
} from 'graphql';
import type { LoadVia } from './load-plan.js';
import type { Operation } from './run-operation.js';

export function hasDirective({ query }: Operation, name: string): boolean {
  let found = false;
  visit(parse(query), { Directive: (node) => void (found ||= node.name.value === name) });
  return found;
}

/** The operation with every `@load` taken out, and then `via`, if given, set for all of it. */
export function loadingAll(operation: Operation, via: LoadVia | undefined): string {
  const whole = parse(operation.query);
  const name = operationOf(whole, operation).name?.value ?? '';
  const bare = visit(separateOperations(whole)[name] ?? whole, {
    Directive: (node) => (isLoad(node) ? null : undefined),
  });

  // A variable that only `@load` used would now fail validation.
  const used = new Set<string>();
  visit(bare, {
    VariableDefinition: () => false,
    Variable: (node) => void used.add(node.name.value),
  });
  return print(
    visit(bare, {
      VariableDefinition: ({ variable }) => (used.has(variable.name.value) ? undefined : null),
      OperationDefinition: (node) =>
        via && { ...node, directives: [...(node.directives ?? []), loadDirective(via)] },
    }),
  );
}

/** The text with `@load` set on the fields at a step's path. Comments and layout stay. */
export function loadingOne(operation: Operation, path: string, via: LoadVia): string {
  const directive = print(loadDirective(via));
  return editingFields(operation, path, (field) => {
    const old = field.directives?.find(isLoad)?.loc;
    if (old) return { start: old.start, end: old.end, text: directive };
    const start = field.selectionSet?.loc?.start ?? 0;
    return { start, end: start, text: `${directive} ` };
  });
}

/** The text with the fields at a step's path each in a deferred fragment. */
export function deferringOne(operation: Operation, path: string): string {
  const { query } = operation;
  return editingFields(operation, path, ({ loc }) => {
    const { start = 0, end = 0 } = loc ?? {};
    const field = query.slice(start, end);
    const indent = query.slice(query.lastIndexOf('\n', start) + 1, start);
    const text = indent.trim()
      ? `... @defer { ${field} }`
      : `... @defer {\n${indent}  ${field.replaceAll('\n', '\n  ')}\n${indent}}`;
    return { start, end, text };
  });
}

/** Whether a field at a step's path stands directly in a deferred inline fragment. */
export function asksToDefer(operation: Operation, path: string): boolean {
  const document = parse(operation.query);
  const fields = fieldsOf(document, operation, path);
  let found = false;
  visit(document, {
    InlineFragment({ directives, selectionSet }) {
      if (directives?.some(({ name }) => name.value === 'defer'))
        found ||= fields.some((field) => selectionSet.selections.includes(field));
    },
  });
  return found;
}

function fieldsOf(document: DocumentNode, operation: Operation, path: string): FieldNode[] {
  const { selectionSet } = operationOf(document, operation);
  return [...new Set(fieldsAt(document, selectionSet, path.split('.')))];
}

function editingFields(
  operation: Operation,
  path: string,
  edit: (field: FieldNode) => { start: number; end: number; text: string },
): string {
  return fieldsOf(parse(operation.query), operation, path)
    .map(edit)
    .sort((a, b) => b.start - a.start)
    .reduce(
      (query, { start, end, text }) => query.slice(0, start) + text + query.slice(end),
      operation.query,
    );
}

/** A step's path has response keys, and leaves out a connection's own fields. */
function fieldsAt(
  document: DocumentNode,
  within: SelectionSetNode | undefined,
  keys: string[],
): FieldNode[] {
  return (within?.selections ?? []).flatMap((selection) => {
    if (selection.kind === Kind.FRAGMENT_SPREAD) {
      const fragment = document.definitions
        .filter((definition) => definition.kind === Kind.FRAGMENT_DEFINITION)
        .find(({ name }) => name.value === selection.name.value);
      return fieldsAt(document, fragment?.selectionSet, keys);
    }
    if (selection.kind === Kind.INLINE_FRAGMENT || isPartOfConnection(selection)) {
      return fieldsAt(document, selection.selectionSet, keys);
    }
    const [key, ...rest] = keys;
    if ((selection.alias ?? selection.name).value !== key || !selection.selectionSet) return [];
    return rest.length === 0 ? [selection] : fieldsAt(document, selection.selectionSet, rest);
  });
}

/** An edge's `node` has no arguments, which tells it from the root's `node(id:)`. */
function isPartOfConnection(field: FieldNode): boolean {
  return /^(nodes|edges|node)$/.test(field.name.value) && !field.arguments?.length;
}

function operationOf(
  document: DocumentNode,
  { operationName }: Operation,
): OperationDefinitionNode {
  const operation = getOperationAST(document, operationName);
  if (!operation) throw new Error('Expected the operation that ran to be in its document.');
  return operation;
}

function isLoad({ name }: DirectiveNode): boolean {
  return name.value === 'load';
}

function loadDirective(via: LoadVia): DirectiveNode {
  return {
    kind: Kind.DIRECTIVE,
    name: { kind: Kind.NAME, value: 'load' },
    arguments: [
      {
        kind: Kind.ARGUMENT,
        name: { kind: Kind.NAME, value: 'via' },
        value: { kind: Kind.ENUM, value: via },
      },
    ],
  };
}
