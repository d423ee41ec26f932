import sax from 'sax';
import { LIMITS } from '../import/limits.js';
import type { Source } from './sources.js';
import { parseXml } from './workbook-sheets.js';

export type Attributes = Record<string, string | undefined>;

interface Listener {
  open: (name: string, attributes: Attributes) => void;
  /** `text` is what has stood in `<v>` and `<t>` since the last cell or shared string began. */
  close?: (name: string, text: string) => void;
}

/** Streams a part of an XLSX workbook, if it has that part. Names come without their prefixes. */
export async function readXml(part: Source | undefined, { open, close }: Listener): Promise<void> {
  if (!part) return;
  const parser = sax.parser(true);
  let [text, isValue, isPronunciation] = ['', false, false];
  parser.onopentag = (tag) => {
    const name = withoutPrefix(tag.name);
    if (name === 'c' || name === 'si') text = '';
    else if (name === 'rPh') isPronunciation = true;
    isValue = !isPronunciation && (name === 'v' || name === 't');
    open(name, (tag as sax.Tag).attributes);
  };
  parser.onclosetag = (prefixed) => {
    const name = withoutPrefix(prefixed);
    isValue = false;
    if (name === 'rPh') isPronunciation = false;
    close?.(name, text);
  };
  // Text past the limit is enough to have its row refused.
  parser.ontext = parser.oncdata = (more) => {
    if (isValue && text.length <= LIMITS.rowLength) text += more;
  };
  await parseXml(part, parser);
}

/** XML cannot hold every character, so a workbook writes some as `_x000D_`. */
export function unescapeText(text: string): string {
  if (!text.includes('_x')) return text;
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  );
}

function withoutPrefix(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}
