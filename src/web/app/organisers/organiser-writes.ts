import type { ApolloClient } from '@apollo/client';
import {
  CreateOrganiserDocument,
  DeleteOrganiserDocument,
  UpdateOrganiserDocument,
  type UpdateOrganiserMutationVariables,
} from '../api.generated.js';
import type { Named } from '../forms/record-picker.js';
import { accepted } from '../forms/use-saving.js';

export async function createOrganiser(client: ApolloClient, name: string): Promise<Named> {
  const { data } = await client.mutate({ mutation: CreateOrganiserDocument, variables: { name } });
  return accepted(data?.organiserCreate, 'organiser');
}

export async function updateOrganiser(
  client: ApolloClient,
  variables: UpdateOrganiserMutationVariables,
): Promise<Named> {
  const { data } = await client.mutate({ mutation: UpdateOrganiserDocument, variables });
  return accepted(data?.organiserUpdate, 'organiser');
}

export async function deleteOrganiser(client: ApolloClient, id: string): Promise<string> {
  const { data } = await client.mutate({ mutation: DeleteOrganiserDocument, variables: { id } });
  accepted(data?.organiserDelete, 'deletedId');
  return '/organisers';
}
