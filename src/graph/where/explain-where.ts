import type { Row } from '../schema/needs.js';
import type { Priced } from './price.js';
import { nameOf, type Path, type Test } from './question.js';

/** A step's `where`, in a load plan. */
export interface ExplainedWhere {
  /** In MikroORM's notation, with the place of each value in the arguments where the value would be. */
  filter: Row;
  tests: ExplainedTest[];
}

export interface ExplainedTest {
  path: string;
  /** The index of the test across a relation that this one stands within. */
  parent: number | null;
  /** For a test across a relation: its name, and the type that it leads to. */
  crosses?: { relation: string; type: string };
  /** Whether an index can serve it. PostgreSQL may still find another way quicker. */
  hasIndex: boolean;
  work: number;
}

export function explainWhere(test: Test, priced: readonly Priced[]): ExplainedWhere {
  const tests = priced.map(({ test: part, within, hasIndex, work }): ExplainedTest => ({
    path: nameOf(part.path),
    parent: within ? priced.findIndex((each) => each.test === within) : null,
    ...(part.kind === 'relation' && {
      crosses: { relation: part.crossing.name, type: part.crossing.to.typeName },
    }),
    hasIndex,
    work: Math.ceil(work),
  }));
  return { filter: notationOf(test), tests };
}

function notationOf(test: Test): Row {
  if ('tests' in test) return { [`$${test.kind}`]: test.tests.map(notationOf) };
  const { path, isNegated } = test;
  const operand = (at: Path): Row => ({ [`$${at.at(-1)}`]: `$${nameOf(at)}` });
  let filter: Row;
  if (test.kind === 'value') {
    filter = test.property
      ? { [test.property]: path.at(-1) === 'isNull' ? null : operand(path) }
      : operand(path);
  } else {
    const counts = test.counts && {
      $count: Object.assign({}, ...test.counts.map((each) => operand(each.path))) as Row,
    };
    filter = { [test.crossing.name]: { $some: test.test ? notationOf(test.test) : {}, ...counts } };
  }
  return isNegated ? { $not: filter } : filter;
}
