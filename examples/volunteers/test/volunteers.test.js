import { createTestGraph } from 'charity-graph/testing';
import { volunteers } from '../dist/index.js';

let graph;

function signUp(name, hours, { eventId = 'evt_1', viewer = 'admin' } = {}) {
  const mutation = `mutation ($eventId: ID!, $name: String!, $hours: Int!) {
    volunteerSignUp(eventId: $eventId, name: $name, hours: $hours) {
      volunteer { name event { title } } userErrors { code field } } }`;
  return graph.execute(mutation, { viewer, variables: { eventId, name, hours } });
}

beforeAll(async () => {
  graph = await createTestGraph({ features: [volunteers], sample: true });
  for (const [name, hours] of Object.entries({ Cleo: 2, Ada: 5, Ben: 9 }))
    await signUp(name, hours);
});
afterAll(() => graph.close());

test("an event's volunteers come in pages", async () => {
  const query = `query ($after: String) { event(id: "evt_1") {
    volunteers(first: 2, after: $after) { nodes { name } pageInfo { endCursor } } } }`;
  const page = async (after) =>
    (await graph.execute(query, { variables: { after } })).data.event.volunteers;
  const first = await page();
  expect(first.nodes).toEqual([{ name: 'Ada' }, { name: 'Ben' }]);
  expect((await page(first.pageInfo.endCursor)).nodes).toEqual([{ name: 'Cleo' }]);
});

test('a charity has the hours of its events', async () => {
  const { data } = await graph.execute('{ charity(acronym: "cruk") { volunteerHours } }');
  expect(data.charity.volunteerHours).toBe(16);
});

test('charities are filtered by who helps them', async () => {
  const { data } = await graph.execute(`{
    helped: charities(filter: { volunteerName: "Ada" }) { nodes { acronym } }
    others: charities(filter: { volunteerName: "Nobody" }) { totalCount } }`);
  expect(data).toEqual({
    helped: { nodes: [{ acronym: 'cruk' }, { acronym: 'crw' }] },
    others: { totalCount: 0 },
  });
});

test('the hints load what is selected, and no more', async () => {
  const sent = await graph.statementsOf(async () => {
    const { data } = await graph.execute('{ busiestVolunteers { name event { title } } }');
    expect(data.busiestVolunteers[0]).toEqual({ name: 'Ben', event: { title: 'Race for Life' } });
  });
  expect(sent).toHaveLength(1);
  expect(sent[0]).not.toContain('description');
});

test('a sign-up gives the new volunteer', async () => {
  const { data } = await signUp(' Dev ', 1, { eventId: 'evt_3' });
  expect(data.volunteerSignUp.volunteer).toMatchObject({ name: 'Dev' });
});

test('every problem is reported at once', async () => {
  expect((await signUp('Ada', 0)).data.volunteerSignUp.userErrors).toEqual([
    { code: 'TAKEN', field: ['name'] },
    { code: 'INVALID', field: ['hours'] },
  ]);
});

test('only an admin may sign someone up', async () => {
  const { errors } = await signUp('Eve', 1, { viewer: { charities: ['chr_1'] } });
  expect(errors).toMatchObject([{ extensions: { code: 'FORBIDDEN' } }]);
});
