import type { GraphQLField } from 'graphql';
import { inputError } from '../input-error.js';
import { limitError } from '../limit-error.js';
import type { Condition } from '../schema/listing.js';
import type { Row } from '../schema/needs.js';
import { COMPARISONS } from './operators.js';
import type { Crossing, Member, Subject } from './subject.js';

/** A `where`, without its values. `not` has been moved inwards, to the tests themselves. */
export interface Question {
  subject: Subject;
  test: Test;
  /** Each bound value: its place in the arguments, and what converts it. */
  operands: Operand[];
}

export type Path = readonly (string | number)[];

export interface Operand {
  path: Path;
  condition: Condition;
}

export type Test = Junction | ValueTest | RelationTest;

export interface Junction {
  kind: 'and' | 'or';
  tests: Test[];
}

export interface ValueTest extends Operand {
  kind: 'value';
  isNegated: boolean;
  /** Unset for a listing's own test, such as a search. */
  property: string | undefined;
  /** How many values it is given. */
  size: number;
}

/** That some related record meets a test; with `counts`, that so many do. */
export interface RelationTest {
  kind: 'relation';
  path: Path;
  isNegated: boolean;
  crossing: Crossing;
  test: Test | undefined;
  counts?: (Operand & { symbol: string })[];
  /** Whether the counts hold of zero. */
  holdsOfNone?: boolean;
}

export interface WhereLimits {
  MAX_WHERE_DEPTH: number;
  MAX_WHERE_TESTS: number;
}

export const MOST_VALUES = 1000;

const COUNT: Condition = { type: 'int', where: () => '' };

export function nameOf(path: Path): string {
  return path.join('.');
}

/** What a field's `where` asks; undefined if it has none, or one that asks nothing. */
export function questionsOf(
  field: GraphQLField<unknown, unknown>,
  args: Row,
  limits: WhereLimits,
): Question[] {
  return field.args.flatMap(({ name, extensions }) => {
    const subject = extensions.subject as Subject | undefined;
    if (!subject || args[name] == null) return [];
    const reading = new Reading(limits);
    const test = reading.object(subject.members, args[name], [name], false, 1);
    return test.kind === 'and' && test.tests.length === 0
      ? []
      : { subject, test, operands: reading.operands };
  });
}

class Reading {
  readonly operands: Operand[] = [];
  private parts = 0;

  constructor(private readonly limits: WhereLimits) {}

  object(
    members: Subject['members'],
    given: unknown,
    path: Path,
    isNegated: boolean,
    depth: number,
  ): Test {
    const most = this.limits.MAX_WHERE_DEPTH;
    if (depth > most) {
      throw limitError(
        'MAX_WHERE_DEPTH',
        `"${nameOf(path)}" is ${depth} levels deep, and the limit is ${most}.`,
        nameOf(path),
      );
    }
    const within = (value: unknown, at: Path, negates = false): Test =>
      this.object(members, value, at, isNegated !== negates, depth + 1);
    return this.all(given, path, isNegated, (name, value, at) => {
      if (name === 'not') return within(value, at, true);
      if (name === 'and' || name === 'or') {
        const tests = (value as unknown[]).map((each, n) => within(each, [...at, n]));
        return junction(
          (name === 'and') !== isNegated ? 'and' : 'or',
          tests.length > 0 ? tests : this.counted(at, []),
        );
      }
      return this.member(members.get(name) as Member, value, at, isNegated, depth);
    });
  }

  private member(
    member: Member,
    given: unknown,
    path: Path,
    isNegated: boolean,
    depth: number,
  ): Test {
    switch (member.kind) {
      case 'group':
        return this.object(member.members, given, path, isNegated, depth);
      case 'condition':
        return this.value(member.condition, undefined, given, path, isNegated);
      case 'value':
        return this.all(given, path, isNegated, (operator, value, at) => {
          const isReversed = operator === 'isNull' && value === false;
          return this.value(
            member.operators[operator] as Condition,
            member.property,
            value,
            at,
            isNegated !== isReversed,
          );
        });
      case 'one':
        return this.related(member.crossing, given, path, isNegated, false, depth);
      case 'many': {
        const { some, count } = given as Row;
        return this.all(given, path, isNegated, (name, value, at) => {
          if (name === 'count')
            return this.count(member.crossing, some, value, at, isNegated, depth);
          // With a count, `some` says only what is counted.
          if (name === 'some' && count !== undefined) return junction(isNegated ? 'or' : 'and', []);
          return this.related(
            member.crossing,
            value,
            at,
            isNegated === (name === 'some'),
            name === 'every',
            depth,
          );
        });
      }
    }
  }

  private value(
    condition: Condition,
    property: string | undefined,
    given: unknown,
    path: Path,
    isNegated: boolean,
  ): Test {
    const size = Array.isArray(given) ? given.length : 1;
    if (size > MOST_VALUES) {
      throw inputError(
        `"${nameOf(path)}" takes up to ${MOST_VALUES} values, but got ${size}.`,
        nameOf(path),
      );
    }
    this.operands.push({ path, condition });
    return this.counted(path, { kind: 'value', path, condition, property, isNegated, size });
  }

  private related(
    crossing: Crossing,
    given: unknown,
    path: Path,
    isNegated: boolean,
    mustFail: boolean,
    depth: number,
  ): RelationTest {
    const test = this.object(crossing.to.members, given, path, mustFail, depth + 1);
    const isAny = test.kind === 'and' && test.tests.length === 0;
    return this.counted(path, {
      kind: 'relation',
      path,
      isNegated,
      crossing,
      test: isAny ? undefined : test,
    });
  }

  private count(
    crossing: Crossing,
    some: unknown,
    given: unknown,
    path: Path,
    isNegated: boolean,
    depth: number,
  ): Test {
    const related = this.related(
      crossing,
      some ?? {},
      [...path.slice(0, -1), 'some'],
      isNegated,
      false,
      depth,
    );
    const entries = entriesOf(given, path);
    const comparisons = entries.filter(([name]) => name in COMPARISONS) as [
      keyof typeof COMPARISONS,
      number,
    ][];
    // A count is never missing.
    const isNever = (given as Row).isNull === true;
    if (isNever || comparisons.length === 0)
      return junction(isNever === isNegated ? 'and' : 'or', []);
    const counts = comparisons.map(([name]) => ({
      path: [...path, name],
      condition: COUNT,
      symbol: COMPARISONS[name],
    }));
    this.operands.push(...counts);
    const holdsOfNone = comparisons.every(
      ([name, n]) => ({ eq: n === 0, gt: n < 0, gte: n <= 0, lt: n > 0, lte: n >= 0 })[name],
    );
    return { ...related, path, counts, holdsOfNone };
  }

  /** That every field of an object holds. */
  private all(
    given: unknown,
    path: Path,
    isNegated: boolean,
    read: (name: string, value: unknown, path: Path) => Test,
  ): Test {
    const tests = entriesOf(given, path).map(([name, value]) => read(name, value, [...path, name]));
    return junction(isNegated ? 'or' : 'and', tests.length > 0 ? tests : this.counted(path, []));
  }

  /** Empty objects count too, or any number of them could be sent. */
  private counted<T>(path: Path, part: T): T {
    const most = this.limits.MAX_WHERE_TESTS;
    if (++this.parts <= most) return part;
    throw limitError(
      'MAX_WHERE_TESTS',
      `"${path[0]}" has more than ${most} tests, from "${nameOf(path)}" on. Use "in" for a list of values.`,
      nameOf(path),
    );
  }
}

function entriesOf(given: unknown, path: Path): [string, unknown][] {
  const entries = Object.entries(given as Row).filter(([, value]) => value !== undefined);
  const [missing] = entries.find(([, value]) => value === null) ?? [];
  if (missing === undefined) return entries;
  const argument = nameOf([...path, missing]);
  throw inputError(
    `"${argument}" is null. Leave it out, or ask for a missing value with "isNull: true".`,
    argument,
  );
}

function junction(kind: Junction['kind'], parts: Test[]): Test {
  const tests = parts.flatMap((part) => (part.kind === kind ? part.tests : [part]));
  return tests.length === 1 ? (tests[0] as Test) : { kind, tests };
}

/** Everything that a test's SQL depends on, given its subject. */
export function shapeOfTest(test: Test | undefined): unknown {
  if (!test) return 0;
  if ('tests' in test) return [test.kind, test.tests.map(shapeOfTest)];
  const own = [nameOf(test.path), test.isNegated];
  return test.kind === 'value'
    ? own
    : [...own, shapeOfTest(test.test), test.counts?.map(({ symbol }) => symbol), test.holdsOfNone];
}
