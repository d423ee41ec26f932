const LOCALE = 'en-GB';
const POUNDS = new Intl.NumberFormat(LOCALE, {
  style: 'currency',
  currency: 'GBP',
  trailingZeroDisplay: 'stripIfInteger',
});
const ROUGH_POUNDS = new Intl.NumberFormat(LOCALE, {
  style: 'currency',
  currency: 'GBP',
  notation: 'compact',
  maximumSignificantDigits: 3,
});
// A Date scalar parses as midnight UTC, which is the day before in the Americas.
const DAY = new Intl.DateTimeFormat(LOCALE, { dateStyle: 'medium', timeZone: 'UTC' });
const MONTHS = {
  long: new Intl.DateTimeFormat(LOCALE, { month: 'long', year: 'numeric', timeZone: 'UTC' }),
  short: new Intl.DateTimeFormat(LOCALE, { month: 'short', year: '2-digit', timeZone: 'UTC' }),
};
// The API's days and months of giving are London's.
const MOMENT = new Intl.DateTimeFormat(LOCALE, {
  dateStyle: 'medium',
  timeStyle: 'short',
  timeZone: 'Europe/London',
});

const LONDON_DAY = new Intl.DateTimeFormat(LOCALE, { timeZone: 'Europe/London' });

/** Today in London, as YYYY-MM-DD. */
export function today(): string {
  return londonDate(new Date());
}

function londonDate(instant: Date): string {
  return LONDON_DAY.format(instant).split('/').reverse().join('-');
}

/** Formats the API's decimal string as it is, with no float between. */
export function pounds(amount: string): string {
  return POUNDS.format(amount as `${number}`);
}

export function pence(amount: string): bigint {
  return BigInt(amount.replace('.', ''));
}

export function roughPounds(amount: number): string {
  return ROUGH_POUNDS.format(amount);
}

export function day(date: string): string {
  return DAY.format(new Date(date));
}

export function dayOf(instant: string): string {
  return day(londonDate(new Date(instant)));
}

export function days(first: string, last: string): string {
  return DAY.formatRange(new Date(first), new Date(last));
}

export function month(date: string, length: keyof typeof MONTHS = 'long'): string {
  return MONTHS[length].format(new Date(date));
}

export function moment(instant: string): string {
  return MOMENT.format(new Date(instant));
}

export function whole(count: number): string {
  return count.toLocaleString(LOCALE);
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${whole(count)} ${count === 1 ? one : many}`;
}

export function milliseconds(ms: number): string {
  return `${ms.toFixed(ms < 10 ? 2 : 1)} ms`;
}
