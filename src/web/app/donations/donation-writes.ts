import type { ApolloClient } from '@apollo/client';
import {
  AnonymiseDonationDocument,
  DeleteDonationDocument,
  DonationsDocument,
  RecordDonationDocument,
  RefundDonationDocument,
  type DonationRowFragment,
  type RecordDonationMutationVariables,
} from '../api.generated.js';
import { accepted, confirmDeleted } from '../forms/use-saving.js';

/** Gives the stored gift if one had its source and reference already, so that this was not saved. */
export async function recordDonation(
  client: ApolloClient,
  variables: RecordDonationMutationVariables,
  listPath: string,
): Promise<DonationRowFragment | undefined> {
  const { data } = await client.mutate({ mutation: RecordDonationDocument, variables });
  const payload = data?.donationRecord;
  if (payload?.isRepeat && payload.donation) return payload.donation;
  accepted(payload, 'donation', () => listPath);
  return undefined;
}

export async function refundDonation(
  client: ApolloClient,
  id: string,
  total: string,
): Promise<void> {
  const { data } = await client.mutate({
    mutation: RefundDonationDocument,
    variables: { id, total },
    // The payload updates the row, and this the list's total.
    refetchQueries: [DonationsDocument],
  });
  accepted(data?.donationRefund, 'donation');
}

export async function anonymiseDonation(client: ApolloClient, id: string): Promise<void> {
  const { data } = await client.mutate({ mutation: AnonymiseDonationDocument, variables: { id } });
  accepted(data?.donationAnonymise, 'donation');
}

export async function deleteDonation(client: ApolloClient, id: string): Promise<void> {
  const { data } = await client.mutate({ mutation: DeleteDonationDocument, variables: { id } });
  confirmDeleted(data?.donationDelete);
  // It leaves totals and charts on other screens too.
  await client.resetStore();
}
