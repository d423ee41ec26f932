import { keyOfNodeId } from '../../../graph/schema/node.js';
import { shown } from '../../../transfer/import/refusal.js';
import type { Client } from '../../../transfer/import/transaction.js';
import { Charity } from '../../charity/charity.entity.js';
import { loadCharities } from '../../charity/sheets/charity-index.js';
import {
  CHARITY_REFERENCE,
  resolve,
  toReference,
} from '../../charity/sheets/charity-references.js';
import { isOwnRecipient, NOT_THEIRS, type Editor } from './confinement.js';

/** A recipient as it was typed. */
export interface Named {
  kind: 'charity' | 'event';
  typed: string;
  /** An export's, which tells namesakes apart. It may be from another database, so finds nothing alone. */
  id?: string;
}

/** A charity's key, an event's with a minus sign, or a sentence that says why there is none. */
export type Recipient = number | string;

type Finder = (named: Named) => Recipient;

const AT_A_TIME = 500;

/** An editor finds only their own. */
export async function findRecipients(
  client: Client,
  all: Named[],
  editor?: Editor,
): Promise<Recipient[]> {
  const found: Recipient[] = [];
  for (let at = 0; at < all.length; at += AT_A_TIME) {
    const some = all.slice(at, at + AT_A_TIME);
    const only = (wanted: Named['kind']): Named[] => some.filter(({ kind }) => kind === wanted);
    const finders = {
      charity: await charityFinder(client, only('charity')),
      event: await eventFinder(client, only('event')),
    };
    found.push(...some.map((named) => finders[named.kind](named)));
  }
  if (!editor) return found;
  const { rows } = await client.query<{ key: number }>(
    `select key from unnest($1::int[]) key where ${isOwnRecipient(editor, 'key')}`,
    [[...new Set(found)].filter((recipient) => typeof recipient === 'number')],
  );
  const own = new Set<Recipient>(rows.map(({ key }) => key));
  return found.map((recipient) => (own.has(recipient) ? recipient : NOT_THEIRS));
}

async function charityFinder(client: Client, charities: Named[]): Promise<Finder> {
  const keyOf = (id = ''): number => keyOfNodeId(Charity, id) ?? 0;
  const { rows } = await client.query<{ id: number; reference: string }>(
    `select id, ${CHARITY_REFERENCE} reference from charity where id = any($1)`,
    [charities.map(({ id }) => keyOf(id))],
  );
  const exportedAs = new Map(rows.map(({ id, reference }) => [id, reference]));
  const index = await loadCharities(
    client,
    charities.map(({ typed }) => toReference(typed, true)),
    charities.map(({ typed }) => keyOf(typed)),
  );
  return ({ typed, id }) => {
    if (exportedAs.get(keyOf(id)) === typed) return keyOf(id);
    // An id comes first, since editors choose acronyms and could pick another's id.
    const byId = id ? undefined : index.byId.get(keyOf(typed));
    const charity = byId ?? resolve(index, toReference(typed, true));
    return typeof charity === 'string' ? charity : charity.id;
  };
}

async function eventFinder(client: Client, events: Named[]): Promise<Finder> {
  const { rows } = await client.query<{ furl: string; id: number }>(
    'select furl, id from event where furl = any($1)',
    [events.map(({ typed }) => typed.toLowerCase())],
  );
  const keys = new Map(rows.map(({ furl, id }) => [furl, -id]));
  return ({ typed }) => keys.get(typed.toLowerCase()) ?? `No event has the furl ${shown(typed)}.`;
}
