import type { ApolloClient, TypedDocumentNode } from '@apollo/client';
import { useApolloClient } from '@apollo/client/react';
import { useCallback, useState, type ReactNode } from 'react';
import { useIsAdmin } from '../access/session.js';
import {
  AreasToEditDocument,
  CharityToEditDocument,
  type CharityToEditQueryVariables,
} from '../api.generated.js';
import { CheckField, LongTextField, TextField } from '../forms/fields.js';
import { FormScreen } from '../forms/form-screen.js';
import { readWhole } from '../forms/read-whole.js';
import { RecordForm } from '../forms/record-form.js';
import { inputError, useDraft, type Submission } from '../forms/use-draft.js';
import { useSaving } from '../forms/use-saving.js';
import { charityPath } from '../paths.js';
import { BoardEditor } from './board-editor.js';
import { fillingOf, type CharityDraft, type SavedCharity, type Seat } from './charity-draft.js';
import { AlreadyHere } from './charity-form-twins.js';
import { WorkFields } from './charity-form-work.js';
import { createCharity, deleteCharity, updateCharity } from './charity-writes.js';
import { LogoField } from './logo-field.js';

export function CharityFormScreen(): ReactNode {
  return (
    <FormScreen noun="charity" document={CharityToEditDocument} load={loadCharity}>
      {(saved) => <CharityForm saved={saved} />}
    </FormScreen>
  );
}

async function loadCharity(client: ApolloClient, id: string): Promise<SavedCharity | null> {
  const reading =
    <Charity,>(query: TypedDocumentNode<{ charity: Charity }, CharityToEditQueryVariables>) =>
    async (after?: string | null): Promise<Charity | undefined> => {
      const variables = { id, after };
      return (await client.query({ query, variables, fetchPolicy: 'no-cache' })).data?.charity;
    };
  const [charity, withAreas] = await Promise.all([
    readWhole(reading(CharityToEditDocument), ({ trustees }) => trustees),
    readWhole(reading(AreasToEditDocument), ({ areas }) => areas),
  ]);
  if (!charity || !withAreas) return null;
  // If it changed between the two, the earlier version makes a save stale.
  const version = Math.min(charity.version, withAreas.version);
  return { ...charity, version, areas: withAreas.rows.map(({ node }) => node) };
}

function CharityForm({ saved }: { saved: SavedCharity | undefined }): ReactNode {
  const client = useApolloClient();
  const saving = useSaving();
  const draft = useDraft(fillingOf(saved), saving);
  const { values, setValues, bind } = draft;
  const isAdmin = useIsAdmin();
  const [sentSeats, setSentSeats] = useState(values.trustees);
  const changeBoard = useCallback(
    (change: (seats: Seat[]) => Seat[]) =>
      setValues((old) => ({ ...old, trustees: change(old.trustees) })),
    [setValues],
  );

  function save(submission: Submission<CharityDraft>): Promise<string> {
    setSentSeats(submission.values.trustees);
    return saved ? updateCharity(client, saved.id, submission) : createCharity(client, submission);
  }

  return (
    <RecordForm
      noun="charity"
      name={saved?.name}
      backPath={saved ? charityPath(saved) : '/'}
      draft={draft}
      saving={saving}
      save={save}
      reload={saved && (() => loadCharity(client, saved.id).then((now) => now && fillingOf(now)))}
      remove={saved && isAdmin ? () => deleteCharity(client, saved.id) : undefined}
    >
      <fieldset className="panel columns">
        <legend>Details</legend>
        <TextField className="wide" label="Name" required {...bind('name')} />
        {!saved && <AlreadyHere name={values.name} registration={values.registration} />}
        <TextField
          label="Registered number"
          readOnly={!isAdmin}
          hint={
            isAdmin ? 'Leave it empty for a group that has none.' : 'Only an admin can change it.'
          }
          {...bind('registration')}
        />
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
        seats={values.trustees}
        onChange={changeBoard}
        sentSeats={sentSeats}
        problems={saving.problems}
      />
      <WorkFields bind={bind} areasError={inputError(saving, 'areaIds')} />
    </RecordForm>
  );
}
