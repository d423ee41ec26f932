import { setImmediate } from 'node:timers/promises';
import { getNullableType, GraphQLError, isListType } from 'graphql';
import { FREE_BYTES } from '../execution/allowance.js';
import type { PlanRun } from '../loading/plan-run.js';
import type { Selected } from '../planner/selection.js';
import { fetchAll } from './fetch-all.js';
import { NOT_WRITABLE } from './leaves.js';
import { Output } from './output.js';
import { stepWriter, TOO_LONG, writeHeld } from './writers.js';
import type { Blueprint, Write, Writing } from './writers.js';

/** A response's `data`, already as JSON. */
export class WrittenData {
  constructor(readonly json: string) {}

  toJSON(): Record<string, unknown> {
    return JSON.parse(this.json) as Record<string, unknown>;
  }
}

type RootWriter = (output: Output, writing: Writing) => void;

// One serves every request, since nothing waits between writing to it and taking its text.
const sharedOutput = new Output();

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
      return (output, writing) => {
        output.text(key);
        write(output, writing);
      };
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
    unpausedBytes += part.length;
    json += part;
    if (unpausedBytes < FREE_BYTES) continue;
    unpausedBytes = 0;
    await setImmediate();
  }
  return json;
}

function unlessTooLong(roots: DataWriter, writing: Writing, start: string): string | undefined {
  try {
    sharedOutput.text(start);
    for (const write of roots) write(sharedOutput, writing);
    return sharedOutput.take();
  } catch (error) {
    sharedOutput.take();
    if (error === TOO_LONG) return undefined;
    throw error;
  }
}

function rootWriter(blueprint: Blueprint, typeName: string, selected: Selected): RootWriter {
  const { field, node } = selected;
  if (field.name === '__typename') return (output) => output.text(`"${typeName}"`);
  const steps = blueprint.plan.entries.get(node);
  if (!steps || steps instanceof GraphQLError) throw NOT_WRITABLE;
  const writers = new Map(
    steps.map((step) => [step, stepWriter(blueprint, selected, step, blueprint.layoutOf(step))]),
  );
  const isList = isListType(getNullableType(field.type));
  return (output, writing) => {
    if (isList) output.text('[');
    writing.roots.get(node)?.forEach(({ step, held }, n) => {
      if (n > 0) output.text(',');
      writeHeld(writers.get(step) as Write, output, held, writing);
    });
    if (isList) output.text(']');
  };
}
