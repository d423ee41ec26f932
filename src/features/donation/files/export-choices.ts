import type pg from 'pg';
import { forbidden } from '../../../editing/viewer.js';
import { isCalendarDay } from '../../../graph/schema/scalars.js';
import type { ExportChoices } from '../../../transfer/export/listing.js';
import { shown, UsageError } from '../../../transfer/import/refusal.js';
import { DONATION_ZONE } from '../donation.entity.js';
import { isOwnGift, NOT_THEIRS, type Editor } from './confinement.js';
import { findRecipients, type Named } from './recipients.js';

/** The SQL after `from` for the gifts that meet a condition. */
export function giftsWhere(condition: string): string {
  return `donation
    left join charity on charity.id = charity_id left join event on event.id = event_id
    where ${condition} order by donation.id`;
}

/** Whose gifts are exported, and of which days. */
export const giftChoices: ExportChoices = {
  options: [
    {
      flags: '--charity <key>',
      description: 'only gifts to this charity: its acronym, number, org id or id',
    },
    { flags: '--event <furl>', description: 'only gifts to this event' },
    { flags: '--from <day>', description: 'only gifts of this UK day, as YYYY-MM-DD, or later' },
    { flags: '--to <day>', description: 'only gifts of this day or earlier' },
  ],

  async from({ charity, event, from, to }, pool, editor) {
    if (charity !== undefined && event !== undefined) {
      throw new UsageError('A donation is to a charity or to an event. Give only one.');
    }
    const conditions = [isOwnGift(editor, 'donation')];
    if (from !== undefined) conditions.push(`received_at >= ${startOf(dayOf(from))}`);
    if (to !== undefined) conditions.push(`received_at < ${startOf(`${dayOf(to)} + 1`)}`);
    if (from && to && from > to) throw new UsageError('The last day is before the first.');
    const typed = (event ?? charity)?.trim();
    if (typed !== undefined) {
      const key = await keyOf(
        pool,
        { kind: event === undefined ? 'charity' : 'event', typed },
        editor,
      );
      conditions.push(key > 0 ? `charity_id = ${key}` : `event_id = ${-key}`);
    }
    return giftsWhere(conditions.join(' and '));
  },
};

function dayOf(typed: string): string {
  if (isCalendarDay(typed)) return `date '${typed}'`;
  throw new UsageError(`A day is written YYYY-MM-DD, but got ${shown(typed)}.`);
}

function startOf(day: string): string {
  return `(${day})::timestamp at time zone '${DONATION_ZONE}'`;
}

async function keyOf(pool: pg.Pool, named: Named, editor: Editor | undefined): Promise<number> {
  const client = await pool.connect();
  const [found] = await findRecipients(client, [named], editor).finally(() => client.release());
  if (typeof found === 'number') return found;
  throw editor ? forbidden(NOT_THEIRS) : new UsageError(found);
}
