import type { ApolloClient } from '@apollo/client';
import { useApolloClient } from '@apollo/client/react';
import type { ReactNode } from 'react';
import { useIsAdmin } from '../access/session.js';
import { OrganiserToEditDocument, type OrganiserToEditQuery } from '../api.generated.js';
import { TextField } from '../forms/fields.js';
import { FormScreen } from '../forms/form-screen.js';
import { RecordForm } from '../forms/record-form.js';
import { useDraft, type Filling, type Submission } from '../forms/use-draft.js';
import { useSaving } from '../forms/use-saving.js';
import { organiserPath } from '../paths.js';
import { createOrganiser, deleteOrganiser, updateOrganiser } from './organiser-writes.js';

type SavedOrganiser = NonNullable<OrganiserToEditQuery['organiser']>;

export function OrganiserFormScreen(): ReactNode {
  return (
    <FormScreen noun="organiser" document={OrganiserToEditDocument} load={loadOrganiser}>
      {(saved) => <OrganiserForm saved={saved} />}
    </FormScreen>
  );
}

async function loadOrganiser(client: ApolloClient, id: string): Promise<SavedOrganiser | null> {
  const { data } = await client.query({
    query: OrganiserToEditDocument,
    variables: { id },
    fetchPolicy: 'no-cache',
  });
  return data?.organiser ?? null;
}

function fillingOf(saved: SavedOrganiser | undefined): Filling<{ name: string }> {
  return { values: { name: saved?.name ?? '' }, version: saved?.version };
}

function OrganiserForm({ saved }: { saved: SavedOrganiser | undefined }): ReactNode {
  const client = useApolloClient();
  const saving = useSaving();
  const isAdmin = useIsAdmin();
  const draft = useDraft(fillingOf(saved), saving);

  async function save(submission: Submission<{ name: string }>): Promise<string> {
    const { values, version, requestKey } = submission;
    const variables = { ...values, requestKey };
    if (!saved) return organiserPath(await createOrganiser(client, variables));
    return organiserPath(await updateOrganiser(client, { ...variables, id: saved.id, version }));
  }

  return (
    <RecordForm
      noun="organiser"
      name={saved?.name}
      backPath={saved ? organiserPath(saved) : '/organisers'}
      draft={draft}
      saving={saving}
      save={save}
      reload={saved && (() => loadOrganiser(client, saved.id).then((now) => now && fillingOf(now)))}
      remove={saved && isAdmin ? () => deleteOrganiser(client, saved.id) : undefined}
    >
      <div className="panel">
        <TextField label="Name" required {...draft.bind('name')} />
      </div>
    </RecordForm>
  );
}
