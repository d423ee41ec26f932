import sax from 'sax';
import { LIMITS } from '../import/limits.js';
import { decode } from './encoding.js';
import type { Source } from './sources.js';
import { damagedWorkbook } from './workbook-sheets.js';

export type Attributes = Record<string, string | undefined>;

interface Listener {
  open: (name: string, attributes: Attributes) => void;
  /** `text` is what has stood in `<v>` and `<t>` since the last cell or shared string began. */
  close?: (name: string, text: string) => void;
}

const DEEPEST = 100;

/** Streams a part of an XLSX workbook, if it has that part. Names come without their prefixes. */
export async function readXml(part: Source | undefined, { open, close }: Listener): Promise<void> {
  if (!part) return;
  const parser = sax.parser(true);
  let [text, depth, isValue, isPronunciation] = ['', 0, false, false];
  parser.onopentag = (tag) => {
    const name = withoutPrefix(tag.name);
    if (++depth > DEEPEST) throw damagedWorkbook('its tags nest too deeply');
    if (name === 'c' || name === 'si') text = '';
    else if (name === 'rPh') isPronunciation = true;
    isValue = !isPronunciation && (name === 'v' || name === 't');
    open(name, (tag as sax.Tag).attributes);
  };
  parser.onclosetag = (prefixed) => {
    const name = withoutPrefix(prefixed);
    depth--;
    isValue = false;
    if (name === 'rPh') isPronunciation = false;
    close?.(name, text);
  };
  // Text past the limit is enough to have its row refused.
  parser.ontext = parser.oncdata = (more) => {
    if (isValue && text.length <= LIMITS.rowLength) text += more;
  };
  parser.onerror = (error) => {
    throw damagedWorkbook(error.message);
  };
  for await (const piece of decode(part.read(), 'UTF-8')) parser.write(piece);
  parser.close();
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
