import type { ApolloClient } from '@apollo/client';
import { useApolloClient } from '@apollo/client/react';
import type { ReactNode } from 'react';
import { readableName } from '../../../readable-name.js';
import { useSession } from '../access/session.js';
import {
  EventToEditDocument,
  MatchingCharitiesDocument,
  MatchingOrganisersDocument,
} from '../api.generated.js';
import { AMOUNT_INPUT } from '../forms/amount-input.js';
import { LongTextField, SelectField, TextField } from '../forms/fields.js';
import { FormScreen } from '../forms/form-screen.js';
import { randomKey } from '../forms/random-key.js';
import { readWhole } from '../forms/read-whole.js';
import { RecordForm } from '../forms/record-form.js';
import { Picked, RecordPicker } from '../forms/record-picker.js';
import { inputError, useDraft, type Submission } from '../forms/use-draft.js';
import { refusal, useSaving } from '../forms/use-saving.js';
import { createOrganiser } from '../organisers/organiser-writes.js';
import { eventPath } from '../paths.js';
import { fillingOf, type EventDraft, type SavedEvent } from './event-draft.js';
import { createEvent, deleteEvent, updateEvent } from './event-writes.js';

const DAY = { type: 'date', max: '9999-12-31', required: true };

export function EventFormScreen(): ReactNode {
  return (
    <FormScreen noun="event" document={EventToEditDocument} load={loadEvent}>
      {(saved) => <EventForm saved={saved} />}
    </FormScreen>
  );
}

function loadEvent(client: ApolloClient, id: string): Promise<SavedEvent | null> {
  return readWhole(
    async (after) => {
      const { data } = await client.query({
        query: EventToEditDocument,
        variables: { id, after },
        fetchPolicy: 'no-cache',
      });
      return data?.event;
    },
    (event) => event.charities,
  );
}

function EventForm({ saved }: { saved: SavedEvent | undefined }): ReactNode {
  const client = useApolloClient();
  const saving = useSaving();
  const { viewer } = useSession();
  const ownOrganisers = viewer?.organisers ?? [];
  const draft = useDraft(fillingOf(saved, ownOrganisers[0]), saving);
  const { bind } = draft;
  const { value: organiser, onChange: setOrganiser } = bind('organiser');
  const { value: charities, onChange: setCharities } = bind('charities');

  async function idToSave(chosen: EventDraft['organiser']): Promise<string> {
    if (!chosen) throw refusal('organiserId', 'Choose an organiser.');
    if (!chosen.isNew) return chosen.id;
    const created = await createOrganiser(client, { name: chosen.name, requestKey: chosen.id });
    setOrganiser(created);
    return created.id;
  }

  async function save(submission: Submission<EventDraft>): Promise<string> {
    const whole = { ...submission, organiserId: await idToSave(submission.values.organiser) };
    return saved ? updateEvent(client, saved.id, whole) : createEvent(client, whole);
  }

  return (
    <RecordForm
      noun="event"
      name={saved?.title}
      backPath={saved ? eventPath(saved) : '/events'}
      draft={draft}
      saving={saving}
      save={save}
      reload={saved && (() => loadEvent(client, saved.id).then((now) => now && fillingOf(now)))}
      remove={saved && (() => deleteEvent(client, saved.id))}
    >
      <fieldset className="panel columns">
        <legend>Details</legend>
        <TextField label="Title" required {...bind('title')} />
        <TextField
          label="Friendly URL"
          hint={saved ? undefined : 'Leave it empty to make one from the title and the year.'}
          autoCapitalize="none"
          {...bind('furl')}
        />
        <LongTextField className="wide" label="Description" {...bind('description')} />
        <TextField label="First day" {...DAY} {...bind('startDate')} />
        <TextField label="Last day" {...DAY} {...bind('endDate')} />
        <TextField label="Target (£)" {...AMOUNT_INPUT} {...bind('targetAmount')} />
        <TextField
          label="Raised so far (£)"
          {...AMOUNT_INPUT}
          hint="Leave out donations that are recorded here: they are added to it."
          {...bind('proceeds')}
        />
      </fieldset>
      <fieldset className="panel stack">
        <legend>Organiser</legend>
        {viewer?.isAdmin ? (
          <>
            <Picked records={organiser ? [organiser] : []} onRemove={() => setOrganiser(null)} />
            <RecordPicker
              label={organiser ? 'Find another organiser' : 'Find an organiser'}
              hint="Type a name to find one, or to add one."
              error={inputError(saving, 'organiserId') ?? inputError(saving, 'name')}
              document={MatchingOrganisersDocument}
              takenIds={[]}
              onPick={setOrganiser}
              onCreate={(name) => setOrganiser({ id: randomKey(), name, isNew: true })}
            />
          </>
        ) : (
          <SelectField
            label="Run by"
            options={Object.fromEntries(ownOrganisers.map(({ id, name }) => [id, name]))}
            value={organiser?.id ?? ''}
            onChange={(chosen) =>
              setOrganiser(ownOrganisers.find(({ id }) => id === chosen) ?? null)
            }
            error={inputError(saving, 'organiserId')}
          />
        )}
      </fieldset>
      <fieldset className="panel stack">
        <legend>Charities</legend>
        <Picked
          records={charities.map(({ id, name }) => ({ id, name: readableName(name) }))}
          onRemove={({ id }) => setCharities(charities.filter((other) => other.id !== id))}
        />
        <RecordPicker
          label="Find a charity"
          hint="Add one or more. They share the proceeds equally."
          error={inputError(saving, 'charityIds')}
          document={MatchingCharitiesDocument}
          nameOf={({ name }) => readableName(name)}
          describe={({ registration, isActive }) =>
            (registration || 'No charity number') + (isActive ? '' : ', inactive')
          }
          takenIds={charities.map(({ id }) => id)}
          onPick={(charity) => setCharities([...charities, charity])}
        />
      </fieldset>
    </RecordForm>
  );
}
