import { GraphQLError } from 'graphql';

/** A refusal of what the client sent. Its message is shown to the client as it is. */
export function inputError(message: string, argument?: string): GraphQLError {
  return new GraphQLError(message, {
    extensions: { code: 'BAD_USER_INPUT', ...(argument === undefined ? {} : { argument }) },
  });
}

/** A client's value, quoted for a message and cut so that the message stays short. */
export function quoted(value: unknown): string {
  const text = JSON.stringify(value) ?? String(value);
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}
