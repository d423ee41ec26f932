// A comma only parts thousands: "5,00" may mean five pounds, and is not guessed at.
const POUNDS = String.raw`(\d{1,12}|[1-9]\d{0,2}(,\d{3}){1,3})`;

// A Money scalar that is malformed fails the whole request, with no field to blame.
export const AMOUNT_INPUT = {
  inputMode: 'decimal',
  pattern: String.raw`\s*£?\s*(${POUNDS}(\.\d{0,2})?|\.\d{1,2})\s*`,
  title: 'An amount in pounds, such as 1250 or £1,250.50',
  required: true,
} as const;

/** What `AMOUNT_INPUT` let through, as the API takes it. */
export function amountOf(typed: string): string {
  return typed
    .replace(/[£,\s]/g, '')
    .replace(/^\./, '0.')
    .replace(/\.$/, '');
}
