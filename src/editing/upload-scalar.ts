import { GraphQLScalarType } from 'graphql';
import Upload from 'graphql-upload/Upload.mjs';
import { inputError } from '../graph/input-error.js';

export const MOST_UPLOAD_BYTES = 5 * 1024 * 1024;

function parseUpload(value: unknown): Upload['promise'] {
  if (value instanceof Upload) return value.promise;
  throw inputError('An Upload is a file of a multipart request, which its "map" field points to.');
}

/** graphql-upload's scalar, with an error that says what to send. */
export const UploadScalar = new GraphQLScalarType({
  name: 'Upload',
  description: 'A file, sent as the GraphQL multipart request specification describes.',
  specifiedByURL: 'https://github.com/jaydenseric/graphql-multipart-request-spec',
  parseValue: parseUpload,
  parseLiteral: parseUpload,
});
