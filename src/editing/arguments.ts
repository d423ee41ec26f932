import { Arg, ID, Int } from 'type-graphql';

export function IdArg(name: string, description: string): ReturnType<typeof Arg> {
  return Arg(name, () => ID, { description });
}

/** The value of an optional `version` argument. */
export type Version = number | null | undefined;

export function VersionArg({ nullable = true } = {}): ReturnType<typeof Arg> {
  return Arg('version', () => Int, {
    description: 'The version that was read. Any but the current one is STALE_VERSION.',
    nullable,
  });
}
