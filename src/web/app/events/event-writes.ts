import type { ApolloClient } from '@apollo/client';
import {
  CreateEventDocument,
  DeleteEventDocument,
  UpdateEventDocument,
  type EventCreateInput,
  type UpdateEventMutationVariables,
} from '../api.generated.js';
import { accepted } from '../forms/use-saving.js';
import { eventPath } from '../paths.js';

export async function createEvent(client: ApolloClient, input: EventCreateInput): Promise<string> {
  const { data } = await client.mutate({ mutation: CreateEventDocument, variables: { input } });
  return eventPath(accepted(data?.eventCreate, 'event'));
}

export async function updateEvent(
  client: ApolloClient,
  variables: UpdateEventMutationVariables,
): Promise<string> {
  const { data } = await client.mutate({ mutation: UpdateEventDocument, variables });
  return eventPath(accepted(data?.eventUpdate, 'event'));
}

export async function deleteEvent(client: ApolloClient, id: string): Promise<string> {
  const { data } = await client.mutate({ mutation: DeleteEventDocument, variables: { id } });
  accepted(data?.eventDelete, 'deletedId');
  return '/events';
}
