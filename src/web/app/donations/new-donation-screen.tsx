import type { ApolloClient } from '@apollo/client';
import { useApolloClient } from '@apollo/client/react';
import { useState, type ReactNode } from 'react';
import { today } from '../../common/format.js';
import { DonationRecipientDocument, type DonationRowFragment } from '../api.generated.js';
import { AMOUNT_INPUT, amountOf } from '../forms/amount-input.js';
import { CheckField, LongTextField, TextField } from '../forms/fields.js';
import { FormScreen } from '../forms/form-screen.js';
import { randomKey } from '../forms/random-key.js';
import { RecordForm } from '../forms/record-form.js';
import { useDraft, type Submission } from '../forms/use-draft.js';
import { refusal, useSaving } from '../forms/use-saving.js';
import { donationsPath } from '../paths.js';
import { recordDonation } from './donation-writes.js';
import { Gift } from './gift.js';
import { recipientOf, type Recipient } from './recipient.js';

export function NewDonationScreen(): ReactNode {
  return (
    <FormScreen noun="charity or event" document={DonationRecipientDocument} load={loadRecipient}>
      {(recipient) => recipient && <NewDonation recipient={recipient} />}
    </FormScreen>
  );
}

async function loadRecipient(client: ApolloClient, id: string): Promise<Recipient | null> {
  const { data } = await client.query({
    query: DonationRecipientDocument,
    variables: { id },
    fetchPolicy: 'no-cache',
  });
  return recipientOf(data?.node ?? null) ?? null;
}

const ALREADY_RECORDED =
  'A gift with this source and reference is already recorded, so yours was not saved. If it is another gift, give it another reference.';

/** Undefined is now. Noon is the same day in London all year, but today's may be yet to come. */
function momentOf(day: string): string | undefined {
  if (day > today()) throw refusal('receivedAt', 'This day is in the future. Check the date.');
  return day === '' || day === today() ? undefined : `${day}T12:00:00Z`;
}

function NewDonation({ recipient }: { recipient: Recipient }): ReactNode {
  const client = useApolloClient();
  const saving = useSaving();
  const blank = {
    amount: '',
    receivedAt: '',
    source: 'manual',
    reference: randomKey(8),
    isGiftAided: false,
    donorName: '',
    message: '',
    showsDonor: false,
  };
  const draft = useDraft({ values: blank }, saving);
  const { bind } = draft;
  const [stored, setStored] = useState<DonationRowFragment>();

  async function save({ values, requestKey }: Submission<typeof blank>): Promise<string> {
    setStored(undefined);
    const input = {
      ...values,
      [recipient.idField]: recipient.id,
      amount: amountOf(values.amount),
      receivedAt: momentOf(values.receivedAt),
    };
    const found = await recordDonation(client, { input, requestKey }, donationsPath(recipient));
    if (!found) return donationsPath(recipient);
    setStored(found);
    // The API has answered this key, and would give the same answer to it again.
    draft.renew();
    throw refusal('reference', ALREADY_RECORDED);
  }

  return (
    <RecordForm
      noun="donation"
      name={undefined}
      backPath={donationsPath(recipient)}
      draft={draft}
      saving={saving}
      save={save}
    >
      <fieldset className="panel columns">
        <legend>To {recipient.name}</legend>
        <TextField
          label="Amount (£)"
          hint="Without Gift Aid."
          {...AMOUNT_INPUT}
          {...bind('amount')}
        />
        <TextField
          type="date"
          label="Given on"
          hint="Today, if left empty."
          min="1900-01-01"
          max="9998-12-31"
          {...bind('receivedAt')}
        />
        <TextField
          label="Source"
          hint="Who took it, such as “bank”."
          required
          {...bind('source')}
        />
        <TextField
          label="Reference"
          hint="The source’s own id for it, if it has one. The same one is never counted twice."
          required
          {...bind('reference')}
        />
        {stored && (
          <section className="wide notice warning" aria-label="Already recorded">
            <p>
              Already recorded as {stored.details?.source} · {stored.details?.reference}:
            </p>
            <Gift
              gift={{
                ...stored,
                donorName: stored.details?.donorName ?? null,
                message: stored.details?.message ?? null,
              }}
            />
          </section>
        )}
        <CheckField label="Gift Aid can be claimed" {...bind('isGiftAided')} />
      </fieldset>
      <fieldset className="panel stack">
        <legend>Donor</legend>
        <TextField label="Name" autoComplete="off" {...bind('donorName')} />
        <LongTextField label="Message" {...bind('message')} />
        <CheckField
          label="Show them in public"
          hint="Only if the donor agreed. The amount and the time are always public."
          {...bind('showsDonor')}
        />
      </fieldset>
    </RecordForm>
  );
}
