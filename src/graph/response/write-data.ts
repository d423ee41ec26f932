import { setImmediate } from 'node:timers/promises';
import { getNullableType, GraphQLError, isListType } from 'graphql';
import { FREE_BYTES } from '../execution/allowance.js';
import type { PlanRun } from '../loading/plan-run.js';
import type { Selected } from '../planner/selection.js';
import { fetchAll } from './fetch-all.js';
import { NOT_WRITABLE } from './leaves.js';
import { stepWriter, TOO_LONG, writeHeld, type Blueprint, type Writing } from './writers.js';

/** A response's `data`, already as JSON. */
export class WrittenData {
  constructor(readonly json: string) {}

  toJSON(): Record<string, unknown> {
    return JSON.parse(this.json) as Record<string, unknown>;
  }
}

type RootWriter = (text: string, writing: Writing) => string;

/** One for each root field, which it adds with its key. */
export type DataWriter = readonly RootWriter[];

/** Gives the writer of a query that needs no resolver, and undefined for any other. */
export function dataWriter(
  blueprint: Blueprint,
  typeName: string,
  selection: readonly Selected[],
): DataWriter | undefined {
  try {
    return selection.map((selected, n) => {
      const write = rootWriter(blueprint, typeName, selected);
      const key = `${n === 0 ? '' : ','}"${selected.responseKey}":`;
      return (text, writing) => write(text + key, writing);
    });
  } catch (error) {
    if (error === NOT_WRITABLE) return undefined;
    throw error;
  }
}

/**
 * Runs a plan and writes its data. After any failure it gives undefined: the run remembers what it
 * fetched, and graphql-js can then put each error in its place without fetching it again.
 */
export async function writeData(
  run: PlanRun,
  write: DataWriter,
  context: unknown,
): Promise<string | undefined> {
  const { allowance } = run.options;
  try {
    const { roots, batches } = await fetchAll(run);
    const writing = { roots, batches, context, longest: FREE_BYTES };
    let json = unlessTooLong(write, writing, '{');
    if (json === undefined) {
      await allowance.holdAsLarge();
      json = await writeWithPauses(write, { ...writing, longest: allowance.bytesLeft });
    }
    allowance.count('written', json === undefined ? Infinity : json.length + 1);
    return `${json}}`;
  } catch {
    return undefined;
  }
}

/** Lets other requests be served between the root fields of a large response. */
async function writeWithPauses(roots: DataWriter, writing: Writing): Promise<string | undefined> {
  let json = '{';
  let unpausedBytes = 0;
  for (const root of roots) {
    const part = unlessTooLong([root], { ...writing, longest: writing.longest - json.length }, '');
    if (part === undefined) return undefined;
    // Measuring also joins the part's many pieces, while they are young and cheap to collect.
    unpausedBytes += Buffer.byteLength(part);
    json += part;
    if (unpausedBytes < FREE_BYTES) continue;
    unpausedBytes = 0;
    await setImmediate();
  }
  return json;
}

function unlessTooLong(roots: DataWriter, writing: Writing, start: string): string | undefined {
  try {
    return roots.reduce((text, write) => write(text, writing), start);
  } catch (error) {
    if (error === TOO_LONG) return undefined;
    throw error;
  }
}

function rootWriter(blueprint: Blueprint, typeName: string, selected: Selected): RootWriter {
  const { field, node } = selected;
  if (field.name === '__typename') return (text) => `${text}"${typeName}"`;
  const steps = blueprint.plan.entries.get(node);
  if (!steps || steps instanceof GraphQLError) throw NOT_WRITABLE;
  const writers = new Map(
    steps.map((step) => [step, stepWriter(blueprint, selected, step, blueprint.layoutOf(step))]),
  );
  const isList = isListType(getNullableType(field.type));
  return (start, writing) => {
    let text = isList ? `${start}[` : start;
    writing.roots.get(node)?.forEach(({ step, held }, n) => {
      const write = writers.get(step);
      if (write) text = writeHeld(write, n > 0 ? `${text},` : text, held, writing);
    });
    return isList ? `${text}]` : text;
  };
}
