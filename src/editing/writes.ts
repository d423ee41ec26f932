import type { EntityManager } from '@mikro-orm/postgresql';
import { defaultFieldResolver, type GraphQLSchema } from 'graphql';
import type { EditContext } from './edit-context.js';
import { addKeyArgument, keyedRequestOf, type KeyedRequest } from './repeats/repeatable.js';
import type { Viewer } from './viewer.js';
import { forkForWrites, type WriteHook } from './write-hooks.js';

/** What one request has saved, so that no later failure of it invites a retry. */
export class Writes {
  mayHaveSaved = false;
  /** The running field, if it was sent with a key. */
  keyed: KeyedRequest | undefined;
  private current: string | number | undefined;
  private action = 'route';
  private saved: Set<unknown> | undefined;

  constructor(
    private readonly hooks: readonly WriteHook[],
    /** Whether the global `orm.em` must stand for the transaction's, as a host's feature may expect. */
    readonly bindsGlobalManager: boolean,
  ) {}

  /** The operations of a batch run one after another, and may use the same response keys. */
  startOperation(): void {
    this.saved = undefined;
  }

  /** Mutation fields run one after another. */
  startField(responseKey: string | number, name: string, keyed?: KeyedRequest): void {
    this.current = responseKey;
    this.action = name;
    this.keyed = keyed;
  }

  /** Runs the features' hooks in a transaction that has just begun. */
  async prepare(em: EntityManager, viewer: Viewer | undefined): Promise<void> {
    for (const hook of this.hooks) await hook({ em, action: this.action, viewer });
  }

  noteCommit(): void {
    this.mayHaveSaved = true;
    (this.saved ??= new Set()).add(this.current);
  }

  /** Whether the mutation field with this response key has committed; without a key, any. */
  hasSaved(responseKey: unknown): boolean {
    return this.saved !== undefined && (responseKey === undefined || this.saved.has(responseKey));
  }
}

/** Tells each request's `Writes` which mutation field is running. */
export function trackMutations(schema: GraphQLSchema): void {
  for (const field of Object.values(schema.getMutationType()?.getFields() ?? {})) {
    const resolve = field.resolve ?? defaultFieldResolver;
    addKeyArgument(field);
    field.resolve = (
      root,
      args: Record<string, unknown>,
      context: EditContext & { em?: EntityManager },
      info,
    ) => {
      const { database, identify, writes } = context;
      writes.startField(info.path.key, info.fieldName, keyedRequestOf(field, args));
      // For a mutation that writes with its context's entity manager, and not with `transact`.
      context.em = forkForWrites(database.orm.em, async (em) =>
        writes.prepare(em, (await identify()).viewer),
      );
      return resolve(root, args, context, info);
    };
  }
}
