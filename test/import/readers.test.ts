import { Readable } from 'node:stream';
import { expect, test } from '@jest/globals';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import writeWorkbook from 'write-excel-file/node';
import { readAmount } from '../../src/transfer/cells/amounts.js';
import { readDate } from '../../src/transfer/cells/dates.js';
import { delimitedRows } from '../../src/transfer/readers/delimited.js';
import { decode } from '../../src/transfer/readers/encoding.js';
import { jsonRows } from '../../src/transfer/readers/json-array.js';
import { unquotedRows } from '../../src/transfer/readers/unquoted.js';
import {
  asCsv,
  asJson,
  asTxt,
  ccewCharity,
  ccewName,
  ccewSeat,
  oscrCharity,
  zipOf,
} from '../support/extracts.js';
import { useDirectory } from '../support/importing.js';
import { runsOf } from '../support/seeded.js';

const { load } = useDirectory();
const seed = 20240910;

const textOf = (characters: string) =>
  fc.string({ unit: fc.constantFrom(...characters), maxLength: 8 });
const tableOf = (cell: fc.Arbitrary<string>) =>
  fc.array(fc.tuple(cell, cell, cell), { minLength: 1, maxLength: 6 });
const chunkSize = fc.integer({ min: 1, max: 40 });

async function* inChunks(bytes: Buffer, size: number) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function cellsOf(batches: AsyncIterable<{ cells: string[] }[]>) {
  const rows = [];
  for await (const batch of batches) rows.push(...batch.map(({ cells }) => cells));
  return rows;
}

test('CSV gives back what was written, wherever its chunks end', () =>
  fc.assert(
    fc.asyncProperty(
      tableOf(textOf('a é😀,;\t"\r\n')),
      fc.constantFrom(',', ';', '\t'),
      fc.constantFrom('\n', '\r\n', '\r'),
      fc.constantFrom('UTF-8' as const, 'UTF-16LE' as const),
      chunkSize,
      async (rows, delimiter, lineEnd, encoding, size) => {
        const csv = stringify(rows, {
          delimiter,
          record_delimiter: lineEnd,
          quoted_match: /^\s|[\r\n]/,
        });
        const text = decode(
          inChunks(iconv.encode(csv, encoding, { addBOM: true }), size),
          encoding,
        );
        expect(await cellsOf(delimitedRows(text, delimiter))).toEqual(rows);
      },
    ),
    { seed, numRuns: runsOf(300) },
  ));

test("so do CCEW's text and JSON", () =>
  fc.assert(
    fc.asyncProperty(
      tableOf(textOf('a é"{}[,\n')),
      textOf('\\"}'),
      chunkSize,
      async (table, tail, size) => {
        const read = (text: string) => decode(inChunks(Buffer.from(text), size), 'UTF-8');
        const objects = table.map(([a, b, c]) => ({ day: '2024', a, b, c: c + tail }));
        const expected = [['day', 'a', 'b', 'c'], ...objects.map(Object.values)];
        expect(await cellsOf(unquotedRows(read(asTxt(objects))))).toEqual(expected);
        expect(await cellsOf(jsonRows(read(asJson(objects))))).toEqual(expected);
      },
    ),
    { seed, numRuns: runsOf(300) },
  ));

test('any amount and any day are read as each locale writes them', () => {
  const days = fc.date({
    min: new Date('1900-01-01'),
    max: new Date('2100-01-01'),
    noInvalidDate: true,
  });
  const locales = fc.constantFrom('en-GB', 'de-DE', 'fr-FR');
  const styles = fc.constantFrom('numeric' as const, 'short' as const, 'long' as const);
  fc.assert(
    fc.property(fc.integer(), locales, days, styles, (pence, locale, day, month) => {
      const amount = (pence / 100).toLocaleString(locale, {
        style: 'currency',
        currency: 'GBP',
        currencyDisplay: 'narrowSymbol',
      });
      expect(readAmount(amount)).toEqual({ value: (pence / 100).toFixed(2) });
      const typed = day.toLocaleDateString('en-GB', {
        timeZone: 'UTC',
        day: 'numeric',
        month,
        year: 'numeric',
      });
      expect(readDate(typed)).toEqual({ value: day.toISOString().slice(0, 10) });
    }),
    { seed, numRuns: runsOf(300) },
  );
});

test('any bytes give rows or a clear refusal, never a crash', async () => {
  const sheet = [
    ['Name', 'regno', 'Acronym', 'Income', 'Date registered', 'Other names'],
    ['One', '300001', 'one', '1.50', '1/2/2003', 'Uno'],
  ];
  const samples = [
    asTxt([ccewCharity(1), ccewCharity(2)]),
    asJson([ccewCharity(1), ccewCharity(2)]),
    asTxt([ccewSeat(1, 7), ccewSeat(1, 8)]),
    asJson([ccewName(1, 'ONE')]),
    asCsv([oscrCharity('SC000001')]),
    stringify(sheet),
    iconv.encode(stringify(sheet), 'utf16'),
    'Trustee,Charity,Chair,Appointed\nAnn,300001,y,1 May 2020\n',
    'Event,Start,End,Target,Organiser,Charities\nRun,1/5/2030,2/5/2030,5,Ann,300001\n',
    await zipOf({ list: stringify(sheet) }),
    await writeWorkbook(sheet).toBuffer(),
    '',
  ].map((sample) => Buffer.from(sample));
  const splices = fc.array(
    fc.tuple(
      fc.nat(),
      fc.nat(3),
      fc.oneof(
        fc.uint8Array({ maxLength: 30 }),
        fc
          .constantFrom(...'\0",;\t\r\n\\{}[]-.', '\\u0000', '\\ud800', '9'.repeat(20), 'e+99')
          .map((text) => Buffer.from(text)),
      ),
    ),
    { minLength: 1, maxLength: 3 },
  );
  const damaged = fc.tuple(fc.constantFrom(...samples), splices).map(([sample, edits]) =>
    edits.reduce((bytes: Buffer, [place, dropped, added]) => {
      const at = place % (bytes.length + 1);
      return Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + dropped)]);
    }, sample),
  );

  await load([samples[0]!]);
  await fc.assert(
    fc.asyncProperty(fc.array(damaged, { minLength: 25, maxLength: 25 }), async (files) => {
      for (const report of await load(files, { dryRun: true })) {
        expect(report.unchanged).toBeGreaterThanOrEqual(0);
        if (report.skipped > 0 || report.format === null) expect(report.problems).not.toEqual([]);
      }
    }),
    { seed, numRuns: runsOf(30), endOnFailure: true },
  );
});

test('the quick splitter and the parser give the same rows, wherever the chunks end', async () => {
  const read = async (chunks: string[], delimiter: string) => {
    const rows = [];
    try {
      for await (const some of delimitedRows(Readable.from(chunks), delimiter)) rows.push(...some);
    } catch (error: any) {
      return [error.message, error.line];
    }
    return rows.slice(1);
  };
  const piece = fc.constantFrom(...'aé,,\t \u00a0\n\r"', '\r\n', '"a"', ',"b,\n""c",', ',""\n');
  await fc.assert(
    fc.asyncProperty(
      fc.array(piece, { maxLength: 14, size: 'max' }),
      fc.constantFrom(',', '\t'),
      async (pieces, delimiter) => {
        // The stray quote hands all that follows to the parser.
        const parsed = await read([`a"b\n${pieces.join('')}`], delimiter);
        expect(await read([`ab\n${pieces.join('')}`], delimiter)).toEqual(parsed);
        expect(await read(['ab\n', ...pieces.join('')], delimiter)).toEqual(parsed);
      },
    ),
    { seed: 15, numRuns: runsOf(1000) },
  );
});
