import type { ApolloClient } from '@apollo/client';
import {
  CreateCharityDocument,
  DeleteCharityDocument,
  UpdateCharityDocument,
  type CharityUpdateInput,
} from '../api.generated.js';
import type { Submission } from '../forms/use-draft.js';
import { acceptedPath, confirmDeleted } from '../forms/use-saving.js';
import { charityPath } from '../paths.js';
import { seatInput, type CharityDraft } from './charity-draft.js';

export async function createCharity(
  client: ApolloClient,
  { values, requestKey }: Submission<CharityDraft>,
): Promise<string> {
  const { name, registration, isActive } = values;
  const variables = { input: { ...inputOf(values), name, registration, isActive }, requestKey };
  const { data } = await client.mutate({ mutation: CreateCharityDocument, variables });
  return acceptedPath(data?.charityCreate, 'charity', charityPath);
}

/** The details and the board go in one mutation, so that both are saved or neither is. */
export async function updateCharity(
  client: ApolloClient,
  id: string,
  { version, changed, requestKey }: Submission<CharityDraft>,
): Promise<string> {
  const variables = { id, version, input: inputOf(changed), requestKey };
  const { data } = await client.mutate({ mutation: UpdateCharityDocument, variables });
  return acceptedPath(data?.charityUpdate, 'charity', charityPath);
}

export async function deleteCharity(client: ApolloClient, id: string): Promise<string> {
  const { data } = await client.mutate({ mutation: DeleteCharityDocument, variables: { id } });
  confirmDeleted(data?.charityDelete);
  return '/';
}

function inputOf({ trustees, areas, ...details }: Partial<CharityDraft>): CharityUpdateInput {
  return { ...details, trustees: trustees?.map(seatInput), areaIds: areas?.map(({ id }) => id) };
}
