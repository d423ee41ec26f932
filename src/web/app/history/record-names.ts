import { useQuery } from '@apollo/client/react';
import { readableName } from '../../../readable-name.js';
import {
  RecordNamesDocument,
  type ChangeEntryFragment,
  type RecordNamesQuery,
} from '../api.generated.js';
import { charityPath, eventPath, organiserPath, trusteePath, type RecordKind } from '../paths.js';

type NamedRecord = NonNullable<RecordNamesQuery['nodes'][number]>;

const KINDS: Record<string, RecordKind | undefined> = {
  chr: 'charity',
  evt: 'event',
  org: 'organiser',
  tru: 'trustee',
};
const MOST_IDS = 100;

/** A deleted record has only its id to say what it was. */
export function kindOf(id: string | null): RecordKind | undefined {
  return KINDS[id?.split('_')[0] ?? ''];
}

export function nameOf(record: NamedRecord | null | undefined): string | undefined {
  if (!record || !('name' in record)) return undefined;
  return kindOf(record.id) === 'charity' ? readableName(record.name) : record.name;
}

export function pagePath(record: NamedRecord): string {
  if ('furl' in record) return eventPath(record);
  const kind = kindOf(record.id);
  if (kind === 'charity') return charityPath({ id: record.id, acronym: null, orgId: null });
  return kind === 'trustee' ? trusteePath(record) : organiserPath(record);
}

/** The name that a change gave to its record, or took from it. */
export function nameIn({ fields }: ChangeEntryFragment): string | undefined {
  const field = fields.find(({ name }) => name === 'name' || name === 'title');
  return field?.after ?? field?.before ?? undefined;
}

/** Finds the present names of the records that changes mention by id. Undefined while it loads. */
export function useNames(
  changes: ChangeEntryFragment[],
): ((id: string) => string | undefined) | undefined {
  const mentioned = changes.flatMap(({ fields }) =>
    fields
      .filter(({ name }) => name === 'organiser' || name === 'charities')
      .flatMap(({ before, after }) => `${before} ${after}`.match(/\b(chr|org)_\w+/g) ?? []),
  );
  const changed = changes.flatMap(({ recordId }) => (recordId && kindOf(recordId) ? recordId : []));
  const ids = [...new Set([...changed, ...mentioned])].slice(0, MOST_IDS);
  const { data, loading } = useQuery(RecordNamesDocument, {
    variables: { ids },
    skip: ids.length === 0,
    fetchPolicy: 'no-cache',
  });
  if (loading) return undefined;
  return (id) => nameOf(data?.nodes.find((record) => record?.id === id));
}
