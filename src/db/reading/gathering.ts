import { LRUCache } from 'lru-cache';
import type { Statement } from '../../graph/execution/graph-context.js';
import { isDatabaseUnavailable } from '../errors.js';
import { DISPLACED, type Answer, type Sending } from './line.js';

/** Gathering more would leave the database idle meanwhile, and then the server. */
const MOST_GATHERED = 3;

/** Merging saves a statement's start-up, which is little of one that takes longer than this. */
const WORTH_MERGING_MS = 2;

/** A statement whose merged form failed or stalled is not merged for this long. */
const APART_MS = 5000;

type Send = (sending: Sending) => Promise<Answer>;

interface Waiting {
  sending: Sending;
  settle: (answer: Answer) => void;
  fail: (error: unknown) => void;
}

type Group = [Waiting, ...Waiting[]];

/**
 * Holds the statements of one turn of the event loop, and sends them together. Where several
 * requests want the same quick statement, it runs once, over all their values.
 */
export function gathering(send: Send): Send {
  const keptApart = new LRUCache<string, true>({ max: 1000, ttl: APART_MS });
  let groups: Group[] = [];
  let gathered = 0;

  function flush(): void {
    const due = groups;
    [groups, gathered] = [[], 0];
    for (const group of due) {
      const [{ sending, settle, fail }] = group;
      if (group.length === 1) send(sending).then(settle, fail);
      else void sendMerged(group);
    }
  }

  /** If it fails or stalls, each is sent again alone: one request's values must cost no other its answer. */
  async function sendMerged(group: Group): Promise<void> {
    const { statement, values, expectedMs } = group[0].sending;
    const asker = { isGone: false };
    const giveUp = (): void => {
      asker.isGone = true;
      keptApart.set(statement.text, true);
      for (const { settle } of group) settle(DISPLACED);
    };
    try {
      const answer = await send({
        statement: mergedFormOf(statement),
        values: values.map((_value, n) => group.map(({ sending }) => sending.values[n])),
        asker,
        expectedMs: expectedMs * group.length,
        onStuck: giveUp,
      });
      group.forEach(({ settle }, n) => {
        if (answer === DISPLACED) settle(answer);
        // A shared run's time is no measure of the statement's own.
        else settle({ rows: [answer.rows[n] ?? []], ms: answer.ms, wasFirst: false });
      });
    } catch (error) {
      if (!isDatabaseUnavailable(error)) giveUp();
      else for (const { fail } of group) fail(error);
    }
  }

  function groupFor(sending: Sending): Group | undefined {
    const { statement } = sending;
    if (!mayMerge(sending) || keptApart.has(statement.text)) return undefined;
    // A request's own statements stay as its load plan shows them.
    const fits = ({ sending: other }: Waiting): boolean =>
      other.statement === statement && other.asker !== sending.asker && mayMerge(other);
    return groups.find((group) => group.every(fits));
  }

  return (sending) =>
    new Promise((settle, fail) => {
      const group = groupFor(sending);
      if (group) group.push({ sending, settle, fail });
      else groups.push([{ sending, settle, fail }]);
      if (++gathered === MOST_GATHERED) flush();
      else if (gathered === 1) setImmediate(flush);
    });
}

function mayMerge({ statement, values, asker, expectedMs }: Sending): boolean {
  if (!statement.valueTypes || !asker || expectedMs >= WORTH_MERGING_MS) return false;
  // A list among the values would take several places in their array.
  return !values.some(Array.isArray);
}

const mergedForms = new WeakMap<Statement, Statement>();

/** Takes an array in place of each value, and gives a row for each place in those arrays. */
function mergedFormOf(statement: Statement): Statement {
  const known = mergedForms.get(statement);
  if (known) return known;
  const { text, name, valueTypes = [] } = statement;
  const each = valueTypes.reduce(
    (sql, type, n) => sql.replaceAll(`$${n + 1}::${type}`, `given.v${n}`),
    text,
  );
  // The subqueries hide the arrays' length, or PostgreSQL would plan again for every call.
  const arrays = valueTypes.map((type, n) => `(select $${n + 1}::${type}[])`);
  const columns = valueTypes.map((_type, n) => `v${n}`);
  const merged = {
    name: `${name} merged`,
    text: `select (${each}) from unnest(${arrays.join(', ')}) with ordinality given (${columns.join(', ')}, place) order by place`,
  };
  mergedForms.set(statement, merged);
  return merged;
}
