import {
  Kind,
  type DocumentNode,
  type GraphQLError,
  type SelectionSetNode,
  type ValidationContext,
  type ValidationRule,
} from 'graphql';
import { limitError } from '../../graph/limit-error.js';
import type { Settings } from '../../settings.js';

const ADVICE = {
  MAX_TOKENS: (most: number) => `has more than ${most} tokens. Send a shorter one.`,
  MAX_DEPTH: (most: number) => `is nested more than ${most} levels deep. Nest fewer fields.`,
  MAX_ALIASES: (most: number) => `has more than ${most} aliases. Split it into several requests.`,
  MAX_FIELDS: (most: number) =>
    `has more than ${most} fields once its fragments are written out. Select fewer.`,
  MAX_REPEATS: (most: number) =>
    `repeats one field, or spreads fragments, more than ${most} times. Remove the repeats.`,
};

type Limit = keyof typeof ADVICE;

export function describeDocumentLimit(limit: Limit, settings: Settings): string {
  return `The document ${ADVICE[limit](settings[limit])}`;
}

/** With fragments written out. */
export interface DocumentSize {
  fields: number;
  aliases: number;
}

const sizes = new WeakMap<DocumentNode, DocumentSize>();

export function fieldCountOf(validated: DocumentNode): number | undefined {
  return sizes.get(validated)?.fields;
}

/** Adds a validated document to those of its request, or says why it does not fit. */
export function addToBatch(
  batch: DocumentSize,
  document: DocumentNode,
  settings: Settings,
): GraphQLError | undefined {
  const size = sizes.get(document);
  const fields = batch.fields + (size?.fields ?? 0);
  const aliases = batch.aliases + (size?.aliases ?? 0);
  if (fields <= settings.MAX_FIELDS && aliases <= settings.MAX_ALIASES) {
    Object.assign(batch, { fields, aliases });
    return undefined;
  }
  const limit = fields > settings.MAX_FIELDS ? 'MAX_FIELDS' : 'MAX_ALIASES';
  return limitError(limit, `The batch ${ADVICE[limit](settings[limit])}`);
}

/** A validation rule that refuses a document of too great a size, before any other rule works. */
export function documentLimits(settings: Settings): ValidationRule {
  return (context) => ({
    Document(document) {
      const limit = firstLimitPassed(context, document, settings);
      if (!limit) return undefined;
      context.reportError(limitError(limit, describeDocumentLimit(limit, settings)));
      // The standard rules take quadratic time, so they are handed an empty document instead.
      return { ...document, definitions: [] };
    },
  });
}

/** Walks the document with fragments written out, and stops at the first limit passed. */
function firstLimitPassed(
  context: ValidationContext,
  document: DocumentNode,
  settings: Settings,
): Limit | undefined {
  const repeats = new Map<string, number>();
  const reached = new Set<SelectionSetNode>();
  const open = new Set<SelectionSetNode>();
  let fields = 0;
  let aliases = 0;

  function visit(set: SelectionSetNode | undefined, depth: number): Limit | undefined {
    // A missing fragment and a cycle are for the standard rules to report.
    if (!set || open.has(set)) return undefined;
    if (depth > settings.MAX_DEPTH) return 'MAX_DEPTH';
    const isNew = !reached.has(set);
    reached.add(set);
    open.add(set);
    for (const selection of set.selections) {
      const isField = selection.kind === Kind.FIELD;
      if (++fields > settings.MAX_FIELDS) return 'MAX_FIELDS';
      if (isField && selection.alias && ++aliases > settings.MAX_ALIASES) return 'MAX_ALIASES';
      if (isNew) {
        const key = isField ? (selection.alias ?? selection.name).value : '...';
        const count = (repeats.get(key) ?? 0) + 1;
        if (count > settings.MAX_REPEATS) return 'MAX_REPEATS';
        repeats.set(key, count);
      }
      const inner =
        selection.kind === Kind.FRAGMENT_SPREAD
          ? context.getFragment(selection.name.value)
          : selection;
      const limit = visit(inner?.selectionSet, depth + Number(isField));
      if (limit) return limit;
    }
    open.delete(set);
    return undefined;
  }

  // Operations come first, so that a fragment is counted alone only when none of them uses it.
  for (const kind of [Kind.OPERATION_DEFINITION, Kind.FRAGMENT_DEFINITION]) {
    for (const definition of document.definitions) {
      if (definition.kind !== kind || !('selectionSet' in definition)) continue;
      const limit = reached.has(definition.selectionSet)
        ? undefined
        : visit(definition.selectionSet, 1);
      if (limit) return limit;
    }
  }
  sizes.set(document, { fields, aliases });
  return undefined;
}
