import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import {
  GraphQLError,
  Kind,
  parse,
  Source,
  visit,
  type DefinitionNode,
  type DocumentNode,
  type FragmentDefinitionNode,
  type OperationDefinitionNode,
} from 'graphql';
import { OperatorError } from '../../operator-error.js';
import { readManifest } from '../trusted/manifest.js';

/** An operation in the document that a client would send, or a text that cannot be parsed. */
export type Found = { source: string } & (
  { operation: OperationDefinitionNode; document: DocumentNode } | { error: GraphQLError }
);

/** From `.graphql` files, which share their fragments, folders of them, and manifests. */
export function readOperations(paths: readonly string[]): Found[] {
  const files = [...new Set(paths.flatMap(filesAt))];
  const texts = files.flatMap((file) =>
    file.endsWith('.json')
      ? readManifest(file).map(([id, text]) => parsed(`${file}#${id}`, text, true))
      : parsed(file, readFileSync(file, 'utf8'), false),
  );
  const shared = texts.flatMap((each) =>
    'error' in each || each.isWhole ? [] : each.document.definitions.filter(isFragment),
  );
  return texts.flatMap((each): Found[] => {
    if ('error' in each) return [each];
    const { source, document, isWhole } = each;
    return document.definitions
      .filter((definition) => definition.kind === Kind.OPERATION_DEFINITION)
      .map((operation) => ({
        source,
        operation,
        document: isWhole ? document : withFragments(operation, shared),
      }));
  });
}

function filesAt(path: string): string[] {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new OperatorError(`There is no file ${path}.`);
  if (!stats.isDirectory()) return [join(path)];
  return readdirSync(path, { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.(graphql|gql)$/.test(name) && !name.includes('node_modules'))
    .sort()
    .map((name) => join(path, name));
}

function parsed(
  source: string,
  text: string,
  isWhole: boolean,
): { source: string } & ({ document: DocumentNode; isWhole: boolean } | { error: GraphQLError }) {
  try {
    return { source, isWhole, document: parse(new Source(text, source)) };
  } catch (error) {
    const fault = error instanceof GraphQLError ? error : new GraphQLError(String(error));
    return { source, error: fault };
  }
}

/** A file's own fragment comes before another's. If others have two of a name, validation says so. */
function withFragments(
  operation: OperationDefinitionNode,
  shared: readonly FragmentDefinitionNode[],
): DocumentNode {
  const definitions = new Set<DefinitionNode>([operation]);
  for (const definition of definitions) {
    visit(definition, {
      FragmentSpread({ name, loc }) {
        const named = shared.filter((each) => each.name.value === name.value);
        const own = named.filter((each) => each.loc?.source === loc?.source);
        for (const fragment of own.length > 0 ? own : named) definitions.add(fragment);
      },
    });
  }
  return { kind: Kind.DOCUMENT, definitions: [...definitions] };
}

function isFragment(definition: DefinitionNode): definition is FragmentDefinitionNode {
  return definition.kind === Kind.FRAGMENT_DEFINITION;
}
