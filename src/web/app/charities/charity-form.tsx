import type { ApolloClient } from '@apollo/client';
import { useApolloClient } from '@apollo/client/react';
import { useCallback, useState, type ReactNode } from 'react';
import { CharityToEditDocument } from '../api.generated.js';
import { CheckField, LongTextField, TextField } from '../forms/fields.js';
import { FormScreen } from '../forms/form-screen.js';
import { readWhole } from '../forms/read-whole.js';
import { RecordForm } from '../forms/record-form.js';
import { useDraft } from '../forms/use-draft.js';
import { useSaving } from '../forms/use-saving.js';
import { charityPath } from '../paths.js';
import { BoardEditor } from './board-editor.js';
import { draftOf, type SavedCharity, type Seat } from './charity-draft.js';
import { createCharity, deleteCharity, updateCharity, type Stored } from './charity-writes.js';
import { LogoField } from './logo-field.js';

export function CharityFormScreen(): ReactNode {
  return (
    <FormScreen noun="charity" document={CharityToEditDocument} load={loadCharity}>
      {(saved) => <CharityForm saved={saved} />}
    </FormScreen>
  );
}

function loadCharity(client: ApolloClient, id: string): Promise<SavedCharity | null> {
  return readWhole(
    async (after) => {
      const { data } = await client.query({
        query: CharityToEditDocument,
        variables: { id, after },
        fetchPolicy: 'no-cache',
      });
      return data?.charity;
    },
    (charity) => charity.trustees,
  );
}

function CharityForm({ saved }: { saved: SavedCharity | undefined }): ReactNode {
  const client = useApolloClient();
  const saving = useSaving();
  const [initial] = useState(() => draftOf(saved));
  const { values: draft, setValues, bind } = useDraft(initial, saving);
  const [stored, setStored] = useState<Stored | undefined>(
    saved && { charity: saved, draft: initial },
  );
  const [sentSeats, setSentSeats] = useState(initial.trustees);
  const changeBoard = useCallback(
    (change: (seats: Seat[]) => Seat[]) =>
      setValues((old) => ({ ...old, trustees: change(old.trustees) })),
    [setValues],
  );

  function save({ overwrite }: { overwrite: boolean }): Promise<string> {
    setSentSeats(draft.trustees);
    return stored
      ? updateCharity(client, { stored, draft, overwrite, onDetailsSaved: setStored })
      : createCharity(client, draft);
  }

  const isHalfSaved =
    saving.failure &&
    stored &&
    stored.charity !== saved &&
    stored.draft.trustees !== draft.trustees;
  return (
    <RecordForm
      noun="charity"
      name={saved?.name}
      backPath={stored ? charityPath(stored.charity) : '/'}
      saving={saving}
      save={save}
      remove={saved && (() => deleteCharity(client, saved.id))}
    >
      <fieldset className="panel columns">
        <legend>Details</legend>
        <TextField className="wide" label="Name" required {...bind('name')} />
        <TextField label="Registered number" required {...bind('registration')} />
        <TextField
          label="Acronym"
          hint="Optional. It becomes the page’s address."
          autoCapitalize="none"
          {...bind('acronym')}
        />
        <LongTextField className="wide" label="Mission" {...bind('missionStatement')} />
        <TextField label="Website" inputMode="url" {...bind('website')} />
        <TextField label="Postcode" {...bind('postcode')} />
        <LogoField savedUrl={saved?.logo?.url} {...bind('logo')} />
        <CheckField label="Active" {...bind('isActive')} />
      </fieldset>
      <BoardEditor
        seats={draft.trustees}
        onChange={changeBoard}
        sentSeats={sentSeats}
        problems={saving.problems}
      />
      {isHalfSaved && (
        <p className="notice warning">The details were saved, but the board was not.</p>
      )}
    </RecordForm>
  );
}
