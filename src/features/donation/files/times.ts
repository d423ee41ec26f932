import { refused, type Checked } from '../../../editing/rules/checked.js';
import { dateOrderOf, readDate } from '../../../transfer/cells/dates.js';
import { FileRefusal, shown } from '../../../transfer/import/refusal.js';
import { checkReceivedAt } from '../donation-rules.js';
import { DONATION_ZONE } from '../donation.entity.js';
import type { GiftField, GiftRow } from './platforms/platform.js';
import { remembering } from './remembering.js';

export type Order = 'day first' | 'month first';

const CLOCK =
  /(?:^|t|,?\s+(?:at\s+)?)(\d\d?):(\d\d)(?::(\d\d)(\.\d{1,9})?)?\s*(?:([ap])\.?m\b\.?)?\s*(\S*)$/i;
const OFFSET = /^(?:gmt|utc)?([+-])(0?\d|1[0-4])(?::?([0-5]\d))?$/i;

/** By hours east of Greenwich. IST is left out, since India, Ireland and Israel all use it. */
const ABBREVIATIONS = new Map(
  Object.entries({
    '-10': 'HST',
    '-09': 'AKST',
    '-08': 'PST AKDT',
    '-07': 'PDT MST',
    '-06': 'MDT CST',
    '-05': 'CDT EST',
    '-04': 'EDT',
    '+00': 'Z UTC GMT WET',
    '+01': 'BST WEST CET MEZ',
    '+02': 'CEST MESZ EET SAST',
    '+03': 'EEST MSK',
    '+08': 'AWST HKT SGT',
    '+09': 'JST',
    '+09:30': 'ACST',
    '+10': 'AEST',
    '+10:30': 'ACDT',
    '+11': 'AEDT',
    '+12': 'NZST',
    '+13': 'NZDT',
  }).flatMap(([offset, names]) => names.split(' ').map((name) => [name, offset])),
);

/**
 * Makes the reader of one file's times, which gives them as PostgreSQL reads them. PostgreSQL
 * applies the zone, and each day and zone is worked out once, so a row costs two patterns.
 */
export function timeReader(
  order: Order | undefined,
  usualZone: string,
  takesFuture: boolean,
): (row: GiftRow) => string {
  const [today, todayFarEast] = [todayIn(DONATION_ZONE), todayIn('Pacific/Kiritimati')];
  const readZone = remembering(toZone);
  const readDay = remembering((typed) => toDay(typed, order));

  return (row) => {
    const take = (field: GiftField, checked: Checked<string>): string => {
      if (checked.problem) throw row.refusal(field, checked.problem.message);
      return checked.value;
    };
    const [typed, typedTime] = [row.text('date'), row.text('time')];
    if (typed === '') throw row.refusal('date', 'This is empty, and the row needs it.');
    const ownClock = CLOCK.exec(typed);
    const typedDay = ownClock ? typed.slice(0, ownClock.index) : typed;
    const day = readDay(typedDay);
    if (day === undefined) throw doubtAbout(row, order);
    const hasZone = Boolean(ownClock?.[6] || row.text('timeZone'));
    if (!takesFuture && take('date', day) > (hasZone ? todayFarEast : today)) {
      throw row.refusal('date', `${shown(typed)} is in the future, so no gift has come on it yet.`);
    }
    // Noon is on the same day in nearly every zone.
    if (!ownClock && typedTime === '') return `${take('date', day)} 12:00 ${usualZone}`;

    const field = typedTime === '' ? 'date' : 'time';
    const clock = typedTime === '' ? ownClock : CLOCK.exec(typedTime);
    const time = clock && toTime(clock);
    if (!time) throw row.refusal(field, `${shown(row.text(field))} has no real time of day.`);
    const typedZone = clock[6] || row.text('timeZone');
    const zone = typedZone ? take(clock[6] ? field : 'timeZone', readZone(typedZone)) : usualZone;
    return `${take('date', day)} ${time} ${zone}`;
  };
}

function todayIn(timeZone: string): string {
  // Sweden writes YYYY-MM-DD.
  return new Date().toLocaleDateString('sv', { timeZone });
}

/** Whether it is a real day in either order, with or without a time. */
export function isTime(typed: string): boolean {
  return !readIn(orderShownBy(typed), typed.replace(CLOCK, '')).problem;
}

/** The one order in which a date in figures, with or without a time, is real. */
export function orderShownBy(typed: string): Order | undefined {
  const day = typed.replace(CLOCK, '');
  const order = dateOrderOf(day);
  if (order === undefined || order === 'either') return undefined;
  return readIn(order, day).problem ? undefined : order;
}

function readIn(order: Order | undefined, typed: string): Checked<string> {
  const isSwapped = order === 'month first' && dateOrderOf(typed) !== undefined;
  return readDate(isSwapped ? typed.replace(/(\d+)(\D+)(\d+)/, '$3$2$1') : typed);
}

/** Undefined if it puts the file's dates in doubt. */
function toDay(typed: string, order: Order | undefined): Checked<string> | undefined {
  const own = orderShownBy(typed);
  if (order ? own && own !== order : dateOrderOf(typed) === 'either') return undefined;
  const day = readIn(order ?? own, typed);
  if (day.problem) {
    return refused('INVALID', `${shown(typed)} is not a real date. Write it as 2024-01-31.`);
  }
  const { problem } = checkReceivedAt(new Date(day.value));
  return problem ? { problem } : day;
}

function doubtAbout(row: GiftRow, order: Order | undefined): FileRefusal {
  const cause = order
    ? `cannot have the ${order}, as the file's dates were taken to`
    : 'could have the day or the month first, and no other date shows which';
  return new FileRefusal(
    `${shown(row.text('date'))} ${cause}. Add --date-order day-first or month-first, or write the dates as YYYY-MM-DD.`,
    row.line,
    row.heading('date'),
  );
}

function toTime(clock: RegExpExecArray): string | undefined {
  const [, hours = '', minutes = '', seconds = '00', fraction = '', half] = clock;
  if (Number(hours) > (half ? 12 : 23) || minutes > '59' || seconds > '59') return undefined;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : hours;
  return `${hour}:${minutes}:${seconds}${fraction}`;
}

function toZone(typed: string): Checked<string> {
  const [, sign, hours = '', minutes = '00'] = OFFSET.exec(typed) ?? [];
  const value = sign
    ? `${sign}${hours.padStart(2, '0')}:${minutes}`
    : (ABBREVIATIONS.get(typed.toUpperCase()) ?? (isPlace(typed) ? typed : undefined));
  if (value !== undefined) return { value };
  return refused('INVALID', `${shown(typed)} names no one time zone. Write it as +01:00.`);
}

function isPlace(zone: string): boolean {
  try {
    return zone.includes('/') && Boolean(new Intl.DateTimeFormat('en', { timeZone: zone }));
  } catch {
    return false;
  }
}
