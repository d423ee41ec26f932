import type { FileFormat, ImportFlags } from '../../../transfer/import/file-format.js';
import { shown, UsageError } from '../../../transfer/import/refusal.js';
import { checkSource } from '../donation-rules.js';
import { CONFINED_TO, type Editor } from './confinement.js';
import type { Named } from './recipients.js';
import { plainWords } from './row-words.js';
import type { Order } from './times.js';

export interface GiftOptions {
  recipient?: Named;
  source?: string;
  order?: Order;
  /** In lower case. */
  giftTypes: string[];
  /** Whose upload it is, unless an admin's. */
  editor?: Editor;
}

export const OPTIONS: FileFormat['options'] = [
  ['--charity <key>', 'the charity that donations were made to: its acronym, number, org id or id'],
  ['--event <furl>', 'the event that donations were made to'],
  ['--source <name>', 'who took the donations in a sheet of your own, such as "bank"'],
  ['--date-order <order>', "day-first or month-first, where donations' dates do not show it"],
  ['--gift-types <types>', 'further types and statuses that are gifts, with commas between'],
].map(([flags = '', description = '']) => ({
  flags,
  description,
  ifUnused: `${flags.split(' ')[0]} was not used: it is for files of donations.`,
}));

const ORDERS: Record<string, Order> = { 'day-first': 'day first', 'month-first': 'month first' };

export function readOptions(flags: ImportFlags): GiftOptions {
  const { charity, event, source, dateOrder, giftTypes } = flags as Record<
    string,
    string | undefined
  >;
  if (charity !== undefined && event !== undefined) {
    throw new UsageError('A donation is to a charity or to an event. Give --charity or --event.');
  }
  if (dateOrder !== undefined && !Object.hasOwn(ORDERS, dateOrder)) {
    throw new UsageError(`--date-order is day-first or month-first, not ${shown(dateOrder)}.`);
  }
  const checked = source === undefined ? undefined : checkSource(source);
  if (checked?.problem) throw new UsageError(`--source: ${checked.problem.message}`);
  const typed = (event ?? charity)?.trim();
  const kind = event === undefined ? 'charity' : 'event';
  return {
    recipient: typed === undefined ? undefined : { kind, typed },
    source: checked?.value,
    order: ORDERS[dateOrder ?? ''],
    giftTypes: giftTypes?.split(',').map((type) => plainWords(type.trim())) ?? [],
    editor: flags[CONFINED_TO] as Editor | undefined,
  };
}
