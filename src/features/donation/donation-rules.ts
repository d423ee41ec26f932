import { optionalText, refused, requiredText, type Checked } from '../../authoring.js';

// What a gift must be, however it arrives. The table's checks hold the same figures.

const LONGEST_SOURCE = 100;
const LONGEST_NAME = 255;
const LONGEST_MESSAGE = 10_000;
const [EARLIEST, LATEST] = [Date.UTC(1900, 0), Date.UTC(9999, 0)];

/** In lower case, so that "Stripe" and "stripe" do not count one gift twice. */
export function checkSource(typed: string): Checked<string> {
  return requiredText(typed.toLowerCase(), 'The source', LONGEST_SOURCE);
}

export function checkReference(typed: string): Checked<string> {
  return requiredText(typed, 'The reference', LONGEST_NAME);
}

/** `pounds` has two decimals. */
export function checkAmount(pounds: string): Checked<string> {
  return Number(pounds) > 0
    ? { value: pounds }
    : refused('INVALID', 'The amount must be above zero. To give money back, record a refund.');
}

export function checkReceivedAt(time: Date): Checked<Date> {
  return time.getTime() >= EARLIEST && time.getTime() < LATEST
    ? { value: time }
    : refused('INVALID', 'The time of a donation must be in the years 1900 to 9998.');
}

export function checkDonorName(typed: string): Checked<string | null> {
  return optionalText(typed, "The donor's name", LONGEST_NAME);
}

export function checkMessage(typed: string): Checked<string | null> {
  return optionalText(typed, 'The message', LONGEST_MESSAGE);
}
