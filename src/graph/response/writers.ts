import { getNamedType, isLeafType, isNonNullType } from 'graphql';
import { cursorListOf } from '../loading/bind.js';
import { goesOn, pageAmong } from '../loading/read-result.js';
import type { Held } from '../loading/statement-result.js';
import { encodeCursor } from '../paging/cursor.js';
import { countOf } from '../planner/connection-parts.js';
import type { ListStep, Plan, Step } from '../planner/plan.js';
import type { Selected } from '../planner/selection.js';
import { asOutput } from '../resolving/declared-resolvers.js';
import type { Key } from '../schema/keys.js';
import { needOf, type ColumnsNeed, type Row } from '../schema/needs.js';
import type { Layout } from '../sql/nest-steps.js';
import { aggregateSlot, cutOffSlot, edgeSlot, SORT_KEY } from '../sql/slots.js';
import { columnOf, type Fetched } from './fetch-all.js';
import type { At, JsonIndex } from './json-index.js';
import { jsonWriter } from './json-writer.js';
import { isWrittenAlike, leafJson, NOT_WRITABLE, nullFor } from './leaves.js';
import { constantOf, type Constant, type Output } from './output.js';

// A selection becomes a tree of small functions, once. Each adds its part to the response's text,
// straight from the text of a statement's result.

export interface Writing extends Fetched {
  /** The text is given up at this length. */
  longest: number;
  /** The request's, for computed values. */
  context: unknown;
}

export const TOO_LONG = new Error('The response is longer than was allowed.');

const OPEN_LIST = constantOf('[');
const CLOSE_LIST = constantOf(']');
const COMMA = constantOf(',');
const QUOTE = constantOf('"');

export type Write = (output: Output, index: JsonIndex, at: At, writing: Writing) => void;

export interface Blueprint {
  plan: Plan;
  /** Of the statement that a root or a batched step has. */
  layoutOf: (step: Step) => Layout;
}

/** Writes a step's value, from the object that holds its slots. */
export function stepWriter(
  blueprint: Blueprint,
  selected: Selected,
  step: Step,
  holder: Layout,
): Write {
  if (step.kind === 'list' && step.gives !== 'one')
    return connectionWriter(blueprint, selected, step, holder);
  const column = columnOf(holder, step.slot);
  const record = recordWriter(blueprint, selected, step, holder[column]?.records ?? []);
  const type = step.kind === 'key' ? getNamedType(selected.field.type) : selected.field.type;
  return (output, index, at, writing) => {
    const found = index.records(at, column)[0];
    if (found === undefined) output.text(nullFor(type));
    else record(output, index, found, writing);
  };
}

export function writeHeld(
  write: Write,
  output: Output,
  { result, position }: Held,
  writing: Writing,
): void {
  write(output, result.index, result.index.holders[position] as At, writing);
}

/** `typeName` picks among the types of an interface. */
function objectWriter(
  parent: Selected,
  writerOf: (field: Selected) => Write,
  typeName?: string,
): Write {
  const [type, fields = []] =
    [...parent.childrenByType].find(([{ name }]) => name === (typeName ?? name)) ?? [];
  const keys = fields.map(({ responseKey }, n) =>
    constantOf(`${n === 0 ? '{' : ','}"${responseKey}":`),
  );
  const writers = fields.map((selected) =>
    selected.field.name === '__typename' ? constantWriter(`"${type?.name}"`) : writerOf(selected),
  );
  const end = constantOf(fields.length > 0 ? '}' : '{}');
  return (output, index, at, writing) => {
    for (let n = 0; n < writers.length; n++) {
      output.constant(keys[n] as Constant);
      (writers[n] as Write)(output, index, at, writing);
    }
    if (output.length > writing.longest) throw TOO_LONG;
    output.constant(end);
  };
}

function recordWriter(blueprint: Blueprint, parent: Selected, step: Step, layout: Layout): Write {
  const fieldWriter = (selected: Selected): Write => {
    const need = needOf(selected.field);
    if (need?.kind === 'columns') return columnsWriter(selected, need, layout, (name) => name);
    const child = blueprint.plan.relations.get(selected.node);
    if (!child) throw NOT_WRITABLE;
    if (child.via === 'POPULATE') return stepWriter(blueprint, selected, child, layout);

    const write = stepWriter(blueprint, selected, child, blueprint.layoutOf(child));
    const key = columnOf(layout, child.parentKey);
    return (output, index, at, writing) => {
      const held = writing.batches.get(child)?.get(index.json(at, key));
      if (held) writeHeld(write, output, held, writing);
      else output.text(nullFor(selected.field.type));
    };
  };
  return objectWriter(parent, fieldWriter, step.typeName);
}

function columnsWriter(
  { field }: Selected,
  { properties, expression, value, idPrefix }: ColumnsNeed,
  layout: Layout,
  slotOf: (property: string) => string,
): Write {
  if (!isLeafType(getNamedType(field.type))) throw NOT_WRITABLE;
  const column = columnOf(layout, slotOf(expression?.name ?? properties[0] ?? ''));
  const valueAt = (index: JsonIndex, at: At, each: number): unknown => {
    const json: unknown = JSON.parse(index.json(at, each));
    const read = layout[each]?.read;
    return read ? read(json) : json;
  };
  const { type, read } = layout[column] ?? {};
  if (idPrefix !== undefined && !read && /int$/.test(type ?? '')) {
    const opening = constantOf(JSON.stringify(idPrefix).slice(0, -1));
    return (output, index, at) => {
      output.constant(opening);
      output.base36(index.integer(at, column));
      output.constant(QUOTE);
    };
  }
  if (value) {
    const columns = properties.map((name) => [name, columnOf(layout, slotOf(name))] as const);
    return (output, index, at, { context }) => {
      const row: Row = {};
      for (const [name, each] of columns) row[name] = valueAt(index, at, each);
      output.text(leafJson(field.type, asOutput(value(row, context as never))));
    };
  }
  if (read || !isWrittenAlike(field.type, type)) {
    return (output, index, at) =>
      output.text(leafJson(field.type, asOutput(valueAt(index, at, column))));
  }
  const isRequired = isNonNullType(field.type);
  return (output, index, at) => {
    if (isRequired && index.isNull(at, column)) throw NOT_WRITABLE;
    index.copy(at, column, output);
  };
}

function connectionWriter(
  blueprint: Blueprint,
  parent: Selected,
  step: ListStep,
  holder: Layout,
): Write {
  const column = columnOf(holder, step.slot);
  const layout = holder[column]?.records ?? [];
  const fetchedIn = (index: JsonIndex, at: At): At[] =>
    column < 0 ? [] : index.records(at, column);

  const eachRow =
    (write: Write): Write =>
    (output, index, at, writing) => {
      const rows = pageAmong(step, fetchedIn(index, at));
      output.constant(OPEN_LIST);
      for (let n = 0; n < rows.length; n++) {
        if (n > 0) output.constant(COMMA);
        write(output, index, rows[n] as At, writing);
      }
      output.constant(CLOSE_LIST);
    };

  if (step.gives) return eachRow(recordWriter(blueprint, parent, step, layout));

  const [list, key, id] = [
    cursorListOf(step),
    columnOf(layout, SORT_KEY),
    columnOf(layout, step.key.property),
  ];
  const cursor: Write = (output, index, at) =>
    output.text(
      `"${encodeCursor(list, JSON.parse(index.json(at, key)) as string, JSON.parse(index.json(at, id)) as Key)}"`,
    );

  function edgeField(selected: Selected): Write {
    const need = needOf(selected.field);
    if (need?.kind === 'columns') return columnsWriter(selected, need, layout, edgeSlot);
    if (need?.kind !== 'part') throw NOT_WRITABLE;
    return selected.field.name === 'node'
      ? recordWriter(blueprint, selected, step, layout)
      : cursor;
  }

  function pageInfoField({ field: { name } }: Selected): Write {
    if (name.endsWith('Cursor')) {
      return (output, index, at, writing) => {
        const row = pageAmong(step, fetchedIn(index, at)).at(name === 'startCursor' ? 0 : -1);
        if (row === undefined) output.text('null');
        else cursor(output, index, row, writing);
      };
    }
    const side = name === 'hasNextPage' ? 'before' : 'after';
    const cutOff = columnOf(holder, cutOffSlot(step, side));
    return (output, index, at) => {
      const isCutOff = cutOff >= 0 && index.json(at, cutOff) === 'true';
      output.text(String(goesOn(step, side, fetchedIn(index, at).length, isCutOff)));
    };
  }

  function connectionField(selected: Selected): Write {
    const { field } = selected;
    const need = needOf(field);
    if (need?.kind === 'aggregate') {
      if (need.of === 'group') return objectWriter(selected, connectionField);
      const aggregate = need.of === 'count' ? countOf(step.listing) : need.of;
      const value = columnOf(holder, aggregateSlot(step, aggregate));
      const write = jsonWriter(selected);
      return (output, index, at) => output.text(write(JSON.parse(index.json(at, value))));
    }
    if (need?.kind !== 'part') throw NOT_WRITABLE;
    if (field.name === 'pageInfo') return objectWriter(selected, pageInfoField);
    if (field.name === 'edges') return eachRow(objectWriter(selected, edgeField));
    return eachRow(recordWriter(blueprint, selected, step, layout));
  }

  return objectWriter(parent, connectionField);
}

function constantWriter(json: string): Write {
  const encoded = constantOf(json);
  return (output) => output.constant(encoded);
}
