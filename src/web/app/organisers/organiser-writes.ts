import type { ApolloClient } from '@apollo/client';
import {
  CreateOrganiserDocument,
  DeleteOrganiserDocument,
  UpdateOrganiserDocument,
  type CreateOrganiserMutationVariables,
  type UpdateOrganiserMutationVariables,
} from '../api.generated.js';
import type { Named } from '../forms/record-picker.js';
import { accepted, confirmDeleted } from '../forms/use-saving.js';
import { organiserPath } from '../paths.js';

export async function createOrganiser(
  client: ApolloClient,
  variables: CreateOrganiserMutationVariables,
): Promise<Named> {
  const { data } = await client.mutate({ mutation: CreateOrganiserDocument, variables });
  return accepted(data?.organiserCreate, 'organiser', organiserPath);
}

export async function updateOrganiser(
  client: ApolloClient,
  variables: UpdateOrganiserMutationVariables,
): Promise<Named> {
  const { data } = await client.mutate({ mutation: UpdateOrganiserDocument, variables });
  return accepted(data?.organiserUpdate, 'organiser', organiserPath);
}

export async function deleteOrganiser(client: ApolloClient, id: string): Promise<string> {
  const { data } = await client.mutate({ mutation: DeleteOrganiserDocument, variables: { id } });
  confirmDeleted(data?.organiserDelete);
  return '/organisers';
}
