import { JsonIndex } from '../response/json-index.js';
import type { Row } from '../schema/needs.js';
import type { Layout } from '../sql/nest-steps.js';

/** A statement's JSON. The writer reads it through an index, and graphql-js as parsed rows. */
export class StatementResult {
  private parsed: Row[] | undefined;
  private indexed: JsonIndex | undefined;

  constructor(
    private readonly text: string,
    readonly layout: Layout,
  ) {}

  /** The objects that hold the step's slots: one for a root step, one for each key for a batch. */
  get holders(): Row[] {
    return (this.parsed ??= readRows(JSON.parse(this.text), this.layout));
  }

  get index(): JsonIndex {
    return (this.indexed ??= new JsonIndex(this.text, this.layout));
  }
}

/** Gives the objects in some JSON, with each value in them turned into its property's. */
function readRows(json: unknown, layout: Layout): Row[] {
  const rows = (Array.isArray(json) ? json : json ? [json] : []) as Row[];
  for (const { name, read, records } of layout) {
    if (read) for (const row of rows) row[name] = read(row[name]);
    if (records) for (const row of rows) readRows(row[name], records);
  }
  return rows;
}

/** One holder of a result. */
export interface Held {
  result: StatementResult;
  position: number;
}

export function holderOf({ result, position }: Held): Row {
  return result.holders[position] ?? {};
}
