import { randomUUID } from 'node:crypto';

/** With `WRITES` set, a peer serves default mutations, and has the product's history record them. */
export const isWriting = Boolean(process.env.WRITES);

export const schema = isWriting ? 'peer_writes' : 'peer';

export const pgSettings = isWriting
  ? () => ({
      'charity_graph.history_batch': randomUUID(),
      'charity_graph.history_actor': 'admin',
      'charity_graph.history_action': 'peer',
      'charity_graph.history_last_keys': 'null',
    })
  : undefined;
