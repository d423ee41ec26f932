import {
  ApolloClient,
  ApolloLink,
  CombinedGraphQLErrors,
  InMemoryCache,
  ServerError,
} from '@apollo/client';
import { SetContextLink } from '@apollo/client/link/context';
import { ErrorLink } from '@apollo/client/link/error';
import UploadHttpLink from 'apollo-upload-client/UploadHttpLink.mjs';
import { OperationTypeNode } from 'graphql';
import { typePolicies } from '../../apollo/index.js';
import { currentAuthorization, SIGN_IN_LAPSED } from '../common/token.js';
import { socketLink } from './socket-link.js';

const withToken = new SetContextLink(async ({ headers }) => ({
  headers: {
    ...(await currentAuthorization()),
    ...(headers as Record<string, string> | undefined),
  },
}));

const noticeLapse = new ErrorLink(({ error }) => {
  const isRefused = CombinedGraphQLErrors.is(error)
    ? error.errors.some(({ extensions }) => extensions?.code === 'UNAUTHENTICATED')
    : ServerError.is(error) && error.statusCode === 401;
  if (isRefused) dispatchEvent(new Event(SIGN_IN_LAPSED));
});

// The API refuses an upload without this header, which a form on another site cannot send.
const http = new UploadHttpLink({
  uri: '/graphql',
  headers: { 'Apollo-Require-Preflight': 'true' },
});

export const client = new ApolloClient({
  link: ApolloLink.split(
    ({ operationType }) => operationType === OperationTypeNode.SUBSCRIPTION,
    socketLink,
    ApolloLink.from([noticeLapse, withToken, http]),
  ),
  cache: new InMemoryCache({ typePolicies }),
  devtools: { enabled: import.meta.env.DEV },
});
