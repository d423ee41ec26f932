import { FREE_BYTES } from '../execution/allowance.js';
import type { Layout } from '../sql/nest-steps.js';
import type { Output } from './output.js';

const [QUOTE, COMMA, MINUS, ZERO, BACKSLASH, LETTER_N] = [34, 44, 45, 48, 92, 110];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [91, 93, 123, 125];

/** A guess, by which marks are reserved: that is cheaper than adding them one by one. */
const CHARACTERS_PER_MARK = 8;

/** A record, by where its marks begin. */
export type At = number;

/**
 * Finds the values in a statement's JSON without parsing them. The layout says which keys each
 * object has, so one pass notes two numbers for each: where a value starts and ends, or where its
 * first record's marks are and how many records there are. Each record also points at the next.
 */
export class JsonIndex {
  readonly holders: At[];
  private readonly marks: number[];
  private markCount = 2;

  constructor(
    private readonly text: string,
    layout: Layout,
  ) {
    this.marks = new Array<number>(
      Math.ceil(Math.min(text.length, FREE_BYTES) / CHARACTERS_PER_MARK),
    );
    this.markRecords(0, layout, 0);
    this.holders = this.follow(0);
  }

  /** A value's own text. */
  json(at: At, column: number): string {
    const mark = at + 1 + column * 2;
    return this.text.slice(this.marks[mark], this.marks[mark + 1]);
  }

  /** Writes that text without making a string of it. */
  copy(at: At, column: number, output: Output): void {
    const mark = at + 1 + column * 2;
    output.text(this.text, this.marks[mark], this.marks[mark + 1]);
  }

  isNull(at: At, column: number): boolean {
    return this.text.charCodeAt(this.marks[at + 1 + column * 2] as number) === LETTER_N;
  }

  integer(at: At, column: number): number {
    const { text, marks } = this;
    const mark = at + 1 + column * 2;
    let position = marks[mark] as number;
    if (text.charCodeAt(position) === MINUS) return Number(this.json(at, column));
    let value = 0;
    while (position < (marks[mark + 1] as number)) {
      value = value * 10 + (text.charCodeAt(position++) - ZERO);
    }
    return value;
  }

  hasRecords(at: At, column: number): boolean {
    return this.marks[at + 2 + column * 2] !== 0;
  }

  /** The records in a column: a list's, or the one related record, or none. */
  records(at: At, column: number): At[] {
    return this.follow(at + 1 + column * 2);
  }

  private follow(mark: number): At[] {
    const { marks } = this;
    const records = new Array<At>(marks[mark + 1] as number);
    for (let n = 0, pointer = mark; n < records.length; n++) {
      pointer = records[n] = marks[pointer] as At;
    }
    return records;
  }

  /** Marks an array of objects, one object or null. Like the others, it gives where that ends. */
  private markRecords(start: number, layout: Layout, mark: number): number {
    const { text, marks } = this;
    const isList = text.charCodeAt(start) === OPEN_LIST;
    let position = isList ? start + 1 : start;
    let pointer = mark;
    marks[mark + 1] = 0;
    while (text.charCodeAt(position) === OPEN_OBJECT) {
      pointer = marks[pointer] = this.markCount;
      (marks[mark + 1] as number)++;
      position = this.markRecord(position, layout);
      if (!isList) return position;
      if (text.charCodeAt(position) === COMMA) position++;
    }
    return position + (isList ? ']' : 'null').length;
  }

  private markRecord(start: number, layout: Layout): number {
    const { marks } = this;
    let mark = this.markCount + 1;
    this.markCount = mark + layout.length * 2;
    while (marks.length < this.markCount) marks.push(0);
    let position = layout.length > 0 ? start : start + 1;
    for (const { name, records } of layout) {
      position += name.length + ',"":'.length;
      if (records) {
        position = this.markRecords(position, records, mark);
      } else {
        marks[mark] = position;
        marks[mark + 1] = position = this.endOfValue(position);
      }
      mark += 2;
    }
    return position + 1;
  }

  private endOfValue(start: number): number {
    const { text } = this;
    for (let position = start, depth = 0; position < text.length; position++) {
      const code = text.charCodeAt(position);
      if (code === QUOTE) position = this.closingQuote(position);
      else if (code === OPEN_LIST || code === OPEN_OBJECT) depth++;
      else if (code === CLOSE_LIST || code === CLOSE_OBJECT) depth--;
      if (depth < 0 || (depth === 0 && code === COMMA)) return position;
    }
    throw new Error("Expected a statement's JSON to have its layout.");
  }

  private closingQuote(opening: number): number {
    const { text } = this;
    for (let end = text.indexOf('"', opening + 1); end > 0; end = text.indexOf('"', end + 1)) {
      let escapes = 0;
      while (text.charCodeAt(end - escapes - 1) === BACKSLASH) escapes++;
      if (escapes % 2 === 0) return end;
    }
    return text.length;
  }
}
