import { useApolloClient } from '@apollo/client/react';
import { useRef, useState, type ReactNode } from 'react';
import { pounds } from '../../common/format.js';
import type { DonationRowFragment } from '../api.generated.js';
import { AMOUNT_INPUT, amountOf } from '../forms/amount-input.js';
import { TextField } from '../forms/fields.js';
import { useDraft } from '../forms/use-draft.js';
import { messageOf } from '../screen/message-of.js';
import { anonymiseDonation, deleteDonation, refundDonation } from './donation-writes.js';
import { Gift } from './gift.js';

export function DonationRow({ donation }: { donation: DonationRowFragment }): ReactNode {
  const { id, amount, refunded, giftAid, details } = donation;
  const client = useApolloClient();
  const row = useRef<HTMLLIElement>(null);
  const draft = useDraft({ values: { total: amount } }, undefined, `#refund-${id}`);
  const [isRefunding, setIsRefunding] = useState(draft.isChanged);
  const [failure, setFailure] = useState<string>();
  const { donorName = null, message = null } = details ?? {};
  const hasDonor = donorName !== null || message !== null;
  const which = `${pounds(amount)} from ${donorName ?? 'an anonymous donor'}`;

  function close(): void {
    draft.discard();
    setIsRefunding(false);
    setFailure(undefined);
    // The control that had the focus may be gone.
    row.current?.focus();
  }

  // Each write is safe to repeat, so a second click needs no guard.
  function settle(write: Promise<void>): void {
    write.then(close, (error: unknown) => setFailure(messageOf(error)));
  }

  function refund(typed: string): void {
    // The API would pass over it in silence, as it does a late webhook.
    if (Number(typed) > Number(refunded)) settle(refundDonation(client, id, typed));
    else setFailure(`Give more than the ${pounds(refunded)} that has been refunded so far.`);
  }

  function anonymise(): void {
    if (!confirm(`Remove the name and message of ${which}? This cannot be undone.`)) return;
    settle(anonymiseDonation(client, id));
  }

  function remove(): void {
    const question = `Delete ${which}? Do so only if it was entered by mistake. It leaves every total, and this cannot be undone.`;
    if (confirm(question)) settle(deleteDonation(client, id));
  }

  return (
    <li className="donation" ref={row} tabIndex={-1}>
      <Gift gift={{ ...donation, donorName, message }} />
      <p className="quiet">
        {details?.source} · {details?.reference}
        {Number(giftAid) > 0 && ` · ${pounds(giftAid)} Gift Aid`}{' '}
        {details?.isAnonymised && <span className="tag">Anonymised</span>}
        {hasDonor && !details?.showsDonor && <span className="tag">Not shown in public</span>}
      </p>
      {!isRefunding ? (
        <div className="buttons">
          {refunded !== amount && (
            <button
              className="button small"
              aria-label={`Refund ${which}`}
              onClick={() => setIsRefunding(true)}
            >
              Refund
            </button>
          )}
          {hasDonor && (
            <button
              className="button small danger"
              aria-label={`Anonymise ${which}`}
              onClick={anonymise}
            >
              Anonymise
            </button>
          )}
          <button className="button small danger" aria-label={`Delete ${which}`} onClick={remove}>
            Delete
          </button>
        </div>
      ) : (
        <form
          onSubmit={(event) => {
            event.preventDefault();
            refund(amountOf(draft.values.total));
          }}
        >
          <TextField
            label="Refunded in all (£)"
            hint="Count earlier refunds too. This moves no money, and cannot be lowered."
            {...AMOUNT_INPUT}
            autoFocus
            {...draft.bind('total')}
            error={failure}
          />
          <div className="buttons">
            <button className="button small primary">Save refund</button>
            <button type="button" className="button small" onClick={close}>
              Cancel
            </button>
          </div>
        </form>
      )}
      {failure && !isRefunding && (
        <p className="notice" role="alert">
          {failure}
        </p>
      )}
    </li>
  );
}
