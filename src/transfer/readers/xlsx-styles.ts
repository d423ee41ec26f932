import type { Source } from './sources.js';
import { readXml } from './xlsx-xml.js';

// A date in a workbook is a number whose style shows it as one.

/** The formats that a workbook need not spell out: everyone's, East Asia's and Thailand's. */
const BUILT_IN_DATES = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
  [71, 81],
] as const;
const FIRST_OWN_FORMAT = 100;
const LONGEST_FORMAT = 255;
const DATE_PART = /^(?:s{1,2}|m{1,5}|h{1,2}|d{1,4}|y{1,4}|e{1,4}|a{1,5}|am|pm|p)$/;

/** Whether each of the cells' styles, by its number, shows a date. */
export async function dateStyles(part: Source | undefined): Promise<boolean[]> {
  const ownFormats = new Map<number, boolean>();
  const lists: Record<string, boolean[]> = { cellStyleXfs: [], cellXfs: [] };
  let list: boolean[] | undefined;
  const isDate = (id: number): boolean =>
    id >= FIRST_OWN_FORMAT
      ? (ownFormats.get(id) ?? false)
      : BUILT_IN_DATES.some(([first, last]) => id >= first && id <= last);

  await readXml(part, {
    open(name, { numFmtId, formatCode = '', xfId }) {
      if (name === 'numFmt' && !ownFormats.has(Number(numFmtId))) {
        ownFormats.set(Number(numFmtId), showsDate(formatCode.slice(0, LONGEST_FORMAT)));
      } else if (name === 'xf') {
        const inherited = lists.cellStyleXfs?.[Number(xfId)] ?? false;
        list?.push(numFmtId ? isDate(Number(numFmtId)) : inherited);
      } else if (Object.hasOwn(lists, name)) list = lists[name];
    },
  });
  return lists.cellXfs ?? [];
}

/** Whether one of its sections has parts of a date and nothing else, apart from literal text. */
function showsDate(format: string): boolean {
  return format
    .toLowerCase()
    .replace(/"[^"]*"|\\./g, ' ')
    .replace(/\[([hms]{1,2})\]|\[[^\]]*\]/g, ' $1')
    .replace(/([hms])[.,]0{1,3}/g, '$1')
    .split(';')
    .some((section) => section.match(/[a-z0#?%]+/g)?.every((part) => DATE_PART.test(part)));
}
