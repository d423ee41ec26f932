import type { ApolloClient } from '@apollo/client';
import { CreateEventDocument, DeleteEventDocument, UpdateEventDocument } from '../api.generated.js';
import { amountOf } from '../forms/amount-input.js';
import type { Submission } from '../forms/use-draft.js';
import { acceptedPath, confirmDeleted } from '../forms/use-saving.js';
import { eventPath } from '../paths.js';
import type { EventDraft } from './event-draft.js';

/** With the id of its organiser, who may only just have been created. */
type EventSubmission = Submission<EventDraft> & { organiserId: string };

export async function createEvent(
  client: ApolloClient,
  { values, organiserId, requestKey }: EventSubmission,
): Promise<string> {
  const { title, description, furl, startDate, endDate } = values;
  const input = {
    ...{ title, description, startDate, endDate, organiserId },
    furl: furl || null,
    targetAmount: amountOf(values.targetAmount),
    proceeds: amountOf(values.proceeds),
    charityIds: values.charities.map(({ id }) => id),
  };
  const variables = { input, requestKey };
  const { data } = await client.mutate({ mutation: CreateEventDocument, variables });
  return acceptedPath(data?.eventCreate, 'event', eventPath);
}

export async function updateEvent(
  client: ApolloClient,
  id: string,
  { changed, version, organiserId, requestKey }: EventSubmission,
): Promise<string> {
  const { organiser, charities, targetAmount, proceeds, ...details } = changed;
  const input = {
    ...details,
    organiserId: organiser && organiserId,
    targetAmount: targetAmount && amountOf(targetAmount),
    proceeds: proceeds && amountOf(proceeds),
    charityIds: charities?.map((charity) => charity.id),
  };
  const variables = { id, version, input, requestKey };
  const { data } = await client.mutate({ mutation: UpdateEventDocument, variables });
  return acceptedPath(data?.eventUpdate, 'event', eventPath);
}

export async function deleteEvent(client: ApolloClient, id: string): Promise<string> {
  const { data } = await client.mutate({ mutation: DeleteEventDocument, variables: { id } });
  confirmDeleted(data?.eventDelete);
  return '/events';
}
