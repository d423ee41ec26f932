import { afterAll, beforeAll, beforeEach, expect, test } from '@jest/globals';
import { context, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import {
  BasicTracerProvider,
  InMemorySpanExporter,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-base';
import fastify from 'fastify';
import { sqlWithoutValues } from '../../src/graph/tracing/without-values.js';
import { createCharityGraph, type CharityGraph } from '../../src/index.js';
import { grants } from '../property/grants-feature.js';
import { createMigratedDatabase } from '../support/database.js';
import { eventually } from '../support/eventually.js';
import { allPayloads, payloadsOf } from '../support/parts.js';
import { lockTable } from '../support/table-lock.js';

const token = 'a-token-that-only-tests-use';
const exporter = new InMemorySpanExporter();
const app = fastify({ forceCloseConnections: true });
let database: Awaited<ReturnType<typeof createMigratedDatabase>>;
let graph: CharityGraph;
let origin: string;

beforeAll(async () => {
  database = await createMigratedDatabase([grants]);
  graph = await createCharityGraph({
    sample: true,
    features: [grants],
    settings: {
      DATABASE_URL: database.url,
      ADMIN_TOKEN: token,
      RESULT_CACHE_MB: 0,
      LOG_LEVEL: 'silent',
      STATEMENT_TIMEOUT_MS: 60_000,
    },
    context: () => ({ filterParams: { tenant: { id: 424242 } } }),
  });
  await app.register(graph.plugin);
  origin = await app.listen({ host: '127.0.0.1', port: 0 });
  // This provider detects no resource.
  trace.setGlobalTracerProvider(
    new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }),
  );
  context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
});
beforeEach(() => exporter.reset());
afterAll(async () => {
  trace.disable();
  context.disable();
  await app.close();
  await graph.close();
  await database.drop();
});

/** Each operation's span and its statements', once so many have ended. */
const traces = (count = 1) =>
  eventually(() => {
    const spans = exporter.getFinishedSpans();
    const operations = spans.filter(({ kind }) => kind === SpanKind.SERVER);
    expect(operations).toHaveLength(count);
    return operations.map((operation) => {
      const own = spans.filter(
        (span) => span.parentSpanContext?.spanId === operation.spanContext().spanId,
      );
      return {
        operation,
        statements: own,
        paths: own.map(({ attributes }) => attributes['charity_graph.plan.path']),
        all: JSON.stringify(
          [operation, ...own].map(({ name, attributes, status, events }) => [
            name,
            attributes,
            status,
            events,
          ]),
        ),
      };
    });
  });

test("an operation is a span under the host's, with one for each statement", async () => {
  const query = `query Board($first: Int = 77) { # hush
    charity(acronym: "cruk") { trustees(first: $first) @load(via: DATALOADER) { totalCount } } }`;
  const host = trace.getTracer('host').startSpan('request');
  await context.with(trace.setSpan(context.active(), host), () => graph.execute(query));
  const [{ operation, statements, paths, all }] = await traces();
  expect(operation.parentSpanContext).toEqual(host.spanContext());
  expect([operation.name, operation.status.code]).toEqual(['query', SpanStatusCode.UNSET]);
  expect(operation.attributes).toEqual({
    'graphql.operation.type': 'query',
    'graphql.operation.name': 'Board',
    'graphql.document': expect.stringMatching(/\$first: Int = \?.*charity\(acronym: \?\)/s),
  });
  expect(paths).toEqual(['charity', 'charity.trustees']);
  expect(statements[1]).toMatchObject({
    name: 'SELECT',
    kind: SpanKind.CLIENT,
    attributes: {
      'db.system.name': 'postgresql',
      'db.query.text': expect.stringContaining('"trusteeship"'),
    },
  });
  expect(all).not.toMatch(/cruk|77|hush/);
});

test('operations that run together each keep their own statements', async () => {
  const aliases = Array.from({ length: 12 }, (_, n) => `a${n}`);
  await Promise.all(
    aliases.map((alias) =>
      graph.execute(`query ${alias} { ${alias}: charity(id: "chr_1") { name } }`),
    ),
  );
  for (const { operation, paths } of await traces(12))
    expect(paths).toEqual([operation.attributes['graphql.operation.name']]);
});

test("a mutation's statements are there, from begin to the payload, with no value", async () => {
  const { data } = await graph.execute(
    `mutation ($text: String) { saved: charityUpdate(id: "chr_1", input: { missionStatement: $text, latestIncome: "31337.00" }) { charity { name } } }`,
    { token, variables: { text: `hush's \\' "hush" $$ -- hush` } },
  );
  expect(data).toHaveProperty('saved.charity.name');
  const [{ operation, statements, paths, all }] = await traces();
  expect(operation.name).toBe('mutation');
  expect(statements.map(({ name }) => name).join(' ')).toMatch(/BEGIN .*UPDATE .*COMMIT SELECT$/);
  expect([...new Set(paths)]).toEqual(['saved', 'saved.charity']);
  expect(all).toContain('mission_statement');
  expect(all).not.toMatch(/hush|31337|chr_1/);
});

test("a default filter's value is in no statement", async () => {
  const { extensions } = await graph.execute('{ funders: allFunders { totalCount } }', {
    explain: true,
  });
  expect(extensions!.loadPlan!.steps[0]!.sql).toContain('424242');
  const [{ paths, all }] = await traces();
  expect([paths, all.includes('424242')]).toEqual([['funders'], false]);
});

test('a failure has its code, and not its message', async () => {
  await graph.execute('{ node(id: "hush") { id } }');
  await graph.orm.em.fork().execute('alter table trusteeship rename to hidden');
  await graph.execute('{ charity(id: "chr_1") { trustees { totalCount } } }');
  await graph.orm.em.fork().execute('alter table hidden rename to trusteeship');
  const [refused, failed] = await traces(2);
  expect(refused.operation).toMatchObject({
    status: { code: SpanStatusCode.ERROR },
    attributes: { 'error.type': 'BAD_USER_INPUT' },
  });
  expect(refused.all).not.toContain('hush');
  expect(failed.statements).toMatchObject([
    { status: { code: SpanStatusCode.ERROR }, attributes: { 'db.response.status_code': '42P01' } },
  ]);
});

const DEFERRED =
  '{ charities { nodes { name ... @defer { trustees { totalCount } } } ... @defer { totalCount } } }';

test('deferred parts belong to their operation', async () => {
  expect(await allPayloads(origin, { query: DEFERRED })).toHaveLength(3);
  const [{ paths }] = await traces();
  expect([paths, exporter.getFinishedSpans().length]).toEqual([
    ['charities', 'charities', 'charities'],
    4,
  ]);
});

test('the span ends when a client hangs up between parts', async () => {
  const lock = await lockTable(database.url, 'trusteeship');
  try {
    const gone = new AbortController();
    await payloadsOf(origin, { query: DEFERRED }, {}, gone.signal).next();
    await lock.untilWaiting(1);
    expect(exporter.getFinishedSpans().map(({ name }) => name)).not.toContain('query');
    gone.abort();
    await traces();
  } finally {
    await lock.release();
  }
});

test.each([
  [
    `select "a'1", t0.b2 from t where c = 'it''s' and d = $12`,
    `select "a'1", t0.b2 from t where c = ? and d = $12`,
  ],
  [
    String.raw`values (E'a\'b\\', 'c\', -1.5e-3, .5, TRUE, true_cost)`,
    'values (?, ?, -?, ?, ?, true_cost)',
  ],
  [`select $q$ it's $$ $q$, $$b$$ /* it's */ from t -- it's`, 'select ?, ? ? from t ?'],
  [`insert into t values (E'${'\\\\x'.repeat(1e6)}')`, 'insert into t values (?'],
])('literal %# leaves the SQL', (sql, expected) => {
  expect(sqlWithoutValues(sql)).toBe(expected);
});
