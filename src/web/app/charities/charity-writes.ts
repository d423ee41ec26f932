import type { ApolloClient } from '@apollo/client';
import {
  CharityVersionDocument,
  CreateCharityDocument,
  DeleteCharityDocument,
  SetBoardDocument,
  UpdateCharityDocument,
  type CharitySavedFragment,
} from '../api.generated.js';
import { changedFields } from '../forms/use-draft.js';
import { accepted } from '../forms/use-saving.js';
import { charityPath } from '../paths.js';
import { seatInput, type CharityDraft } from './charity-draft.js';

/** What the server holds, as far as this form knows. */
export interface Stored {
  charity: NonNullable<CharitySavedFragment['charity']>;
  draft: CharityDraft;
}

export async function createCharity(client: ApolloClient, draft: CharityDraft): Promise<string> {
  const input = { ...draft, trustees: draft.trustees.map(seatInput) };
  const { data } = await client.mutate({ mutation: CreateCharityDocument, variables: { input } });
  return charityPath(accepted(data?.charityCreate, 'charity'));
}

interface Update {
  stored: Stored;
  draft: CharityDraft;
  overwrite: boolean;
  /** The details and the board are two writes. If the second fails, a retry starts from here. */
  onDetailsSaved: (stored: Stored) => void;
}

export async function updateCharity(
  client: ApolloClient,
  { stored, draft, overwrite, onDetailsSaved }: Update,
): Promise<string> {
  const { id } = stored.charity;
  const { trustees, ...input } = changedFields(stored.draft, draft);
  let charity = (overwrite && (await latestOf(client, id))) || stored.charity;

  if (Object.keys(input).length > 0) {
    const variables = { id, version: charity.version, input };
    const { data } = await client.mutate({ mutation: UpdateCharityDocument, variables });
    charity = accepted(data?.charityUpdate, 'charity');
    onDetailsSaved({ charity, draft: { ...draft, trustees: stored.draft.trustees } });
  }
  if (trustees) {
    const variables = { id, version: charity.version, trustees: trustees.map(seatInput) };
    const { data } = await client.mutate({ mutation: SetBoardDocument, variables });
    charity = accepted(data?.charityTrusteesSet, 'charity');
  }
  return charityPath(charity);
}

export async function deleteCharity(client: ApolloClient, id: string): Promise<string> {
  const { data } = await client.mutate({ mutation: DeleteCharityDocument, variables: { id } });
  accepted(data?.charityDelete, 'deletedId');
  return '/';
}

async function latestOf(client: ApolloClient, id: string): Promise<Stored['charity'] | undefined> {
  const { data } = await client.query({
    query: CharityVersionDocument,
    variables: { id },
    fetchPolicy: 'no-cache',
  });
  return data?.charity ?? undefined;
}
