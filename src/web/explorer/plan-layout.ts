import { carrierOf, edgeOf, type LoadPlan, type Step, type Test } from './load-plan.js';

export interface Point {
  x: number;
  y: number;
}

export interface Placed extends Point {
  /** The centre of its parent. */
  from: Point | undefined;
}

export interface PlacedStep extends Placed {
  step: Step;
  /** What ran the statement that fetches it. */
  runBy: ReturnType<typeof edgeOf>;
}

/** The tests of one type of record: a step's own, or one that its `where` crosses to. */
interface Tested {
  /** The index of its step. */
  owner: number;
  relation: string | undefined;
  type: string;
  tests: Test[];
}

export type PlacedTests = Tested & Placed;

export interface Layout {
  /** In the order of the plan's steps. */
  placed: PlacedStep[];
  tested: PlacedTests[];
  width: number;
  height: number;
}

/** A tree from the top down: each leaf has a column, and a parent stands midway over its own. */
export function layOut(plan: LoadPlan, column: number, row: number, withTests = false): Layout {
  const tested: PlacedTests[] = [];
  const placed = plan.steps.map((step): PlacedStep => {
    return { x: 0, y: 0, from: undefined, step, runBy: edgeOf(carrierOf(plan, step)) };
  });
  let columns = 0;
  let rows = 0;

  function place(card: Placed, depth: number, below: Placed[]): Placed {
    const xs = below.map(({ x }) => x);
    card.x = xs.length ? (Math.min(...xs) + Math.max(...xs)) / 2 : (columns++ + 0.5) * column;
    card.y = (depth + 0.5) * row;
    for (const child of below) child.from = card;
    rows = Math.max(rows, depth + 1);
    return card;
  }

  function placeTests(group: Tested, depth: number, below: Placed[]): Placed {
    const card = { ...group, x: 0, y: 0, from: undefined };
    tested.push(card);
    return place(card, depth, below);
  }

  function placeCrossings(
    owner: number,
    all: Test[],
    parent: number | null,
    depth: number,
  ): Placed[] {
    return all.flatMap((test, index) => {
      if (test.parent !== parent || !test.crosses) return [];
      const tests = [test, ...valueTestsIn(all, index)];
      const below = placeCrossings(owner, all, index, depth + 1);
      return placeTests({ owner, tests, ...test.crosses }, depth, below);
    });
  }

  function placeWhere(owner: number, { where, type }: Step, depth: number): Placed[] {
    if (!where || !withTests) return [];
    const tests = valueTestsIn(where.tests, null);
    const own = tests.length
      ? [placeTests({ owner, relation: undefined, type, tests }, depth, [])]
      : [];
    return [...own, ...placeCrossings(owner, where.tests, null, depth)];
  }

  function placeSteps(parent: number | null, depth: number): Placed[] {
    return placed.flatMap((card, index) =>
      card.step.parent === parent
        ? place(card, depth, [
            ...placeWhere(index, card.step, depth + 1),
            ...placeSteps(index, depth + 1),
          ])
        : [],
    );
  }

  placeSteps(null, 0);
  return { placed, tested, width: columns * column, height: rows * row };
}

function valueTestsIn(tests: Test[], parent: number | null): Test[] {
  return tests.filter((test) => test.parent === parent && !test.crosses);
}

/** An SVG path down from `from`, across at the height `turn`, and down to `to`. */
export function elbow(from: Point, turn: number, to: Point): string {
  const across = to.x - from.x;
  const radius = Math.min(10, Math.abs(across) / 2);
  const bend = Math.sign(across) * radius;
  return [
    `M${from.x} ${from.y}V${turn - radius}`,
    `q0 ${radius} ${bend} ${radius}H${to.x - bend}`,
    `q${bend} 0 ${bend} ${radius}V${to.y}`,
  ].join('');
}
