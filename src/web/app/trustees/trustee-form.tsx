import type { ApolloClient } from '@apollo/client';
import { useApolloClient } from '@apollo/client/react';
import type { ReactNode } from 'react';
import {
  TrusteeToEditDocument,
  UpdateTrusteeDocument,
  type TrusteeToEditQuery,
} from '../api.generated.js';
import { TRUSTEE_KINDS } from '../charities/charity-draft.js';
import { SelectField, TextField } from '../forms/fields.js';
import { FormScreen } from '../forms/form-screen.js';
import { RecordForm } from '../forms/record-form.js';
import { useDraft, type Submission } from '../forms/use-draft.js';
import { accepted, useSaving } from '../forms/use-saving.js';
import { trusteePath } from '../paths.js';

type SavedTrustee = NonNullable<TrusteeToEditQuery['trustee']>;

export function TrusteeFormScreen(): ReactNode {
  return (
    <FormScreen noun="trustee" document={TrusteeToEditDocument} load={loadTrustee}>
      {(saved) => saved && <TrusteeForm saved={saved} />}
    </FormScreen>
  );
}

async function loadTrustee(client: ApolloClient, id: string): Promise<SavedTrustee | null> {
  const { data } = await client.query({
    query: TrusteeToEditDocument,
    variables: { id },
    fetchPolicy: 'no-cache',
  });
  return data?.trustee ?? null;
}

function TrusteeForm({ saved }: { saved: SavedTrustee }): ReactNode {
  const client = useApolloClient();
  const saving = useSaving();
  const draft = useDraft({ values: { name: saved.name, kind: saved.kind } }, saving);
  const { bind } = draft;

  async function save({ changed }: Submission<typeof draft.values>): Promise<string> {
    const variables = { id: saved.id, input: changed };
    const { data } = await client.mutate({ mutation: UpdateTrusteeDocument, variables });
    return trusteePath(accepted(data?.trusteeUpdate, 'trustee'));
  }

  return (
    <RecordForm
      noun="trustee"
      name={saved.name}
      backPath={trusteePath(saved)}
      draft={draft}
      saving={saving}
      save={save}
    >
      <div className="panel columns">
        <TextField label="Name" hint="It shows on all their boards." required {...bind('name')} />
        <SelectField label="Kind" options={TRUSTEE_KINDS} {...bind('kind')} />
      </div>
    </RecordForm>
  );
}
