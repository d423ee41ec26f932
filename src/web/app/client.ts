import {
  ApolloClient,
  ApolloLink,
  CombinedGraphQLErrors,
  HttpLink,
  InMemoryCache,
  ServerError,
} from '@apollo/client';
import { Defer20220824Handler } from '@apollo/client/incremental';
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

const uri = '/graphql';

// The link that sends files cannot read an answer in parts.
const http = ApolloLink.split(
  ({ operationType }) => operationType === OperationTypeNode.MUTATION,
  // The API refuses an upload without this header, which a form on another site cannot send.
  new UploadHttpLink({ uri, headers: { 'Apollo-Require-Preflight': 'true' } }),
  new HttpLink({ uri }),
);

export const client = new ApolloClient({
  link: ApolloLink.split(
    ({ operationType }) => operationType === OperationTypeNode.SUBSCRIPTION,
    socketLink,
    ApolloLink.from([noticeLapse, withToken, http]),
  ),
  cache: new InMemoryCache({ typePolicies }),
  incrementalHandler: new Defer20220824Handler(),
  devtools: { enabled: import.meta.env.DEV },
});
