import { expect } from '@jest/globals';
import { Regulator } from '../../src/editing/rules/registration.js';
import {
  Beneficiary,
  Charity,
  FundraisingEvent,
  FundraisingOrganiser,
  toNodeId,
  Trustee,
  Trusteeship,
} from '../../src/index.js';
import type { TestApi } from './api.js';
import { AS_ADMIN, editorOf, EVENT_FACTS, formOf } from './editing.js';

export type World = Awaited<ReturnType<typeof addWorld>> & Record<string, any>;

let count = 0;

/**
 * Two fictional charities and two organisers. Each has a trustee or an event of its own, and one
 * trustee sits on both boards. `event` benefits `otherCharity`, and `otherEvent` benefits `charity`.
 */
export async function addWorld(api: TestApi) {
  const em = api.database.orm.em.fork();
  const [own, other] = [0, 1].map(() => {
    const number = ++count;
    const charity = em.create(Charity, {
      name: `Fictional Aid ${number}`,
      acronym: `aid${number}`,
      registration: '200002',
      regulator: Regulator.CCEW,
      orgId: `GB-CHC-${300000 + number}`,
    });
    const trustee = em.create(Trustee, { name: 'Fictional Trustee' });
    em.create(Trusteeship, { charity, trustee });
    const organiser = em.create(FundraisingOrganiser, { name: 'Fictional Events' });
    const event = em.create(FundraisingEvent, {
      ...EVENT_FACTS,
      furl: `run${number}`,
      proceeds: '0.00',
      organiser,
    });
    return { charity, trustee, organiser, event };
  });
  const shared = em.create(Trustee, { name: 'Fictional Trustee' });
  for (const { charity } of [own, other]) em.create(Trusteeship, { charity, trustee: shared });
  em.create(Beneficiary, { event: own.event, charity: other.charity, position: 0 });
  em.create(Beneficiary, { event: other.event, charity: own.charity, position: 0 });
  await em.flush();

  const idOf = (record: any) => toNodeId(record.constructor, record.id);
  return {
    charity: idOf(own.charity),
    acronym: own.charity.acronym,
    orgId: own.charity.orgId,
    trustee: idOf(own.trustee),
    organiser: idOf(own.organiser),
    event: idOf(own.event),
    otherCharity: idOf(other.charity),
    otherTrustee: idOf(other.trustee),
    otherOrganiser: idOf(other.organiser),
    otherEvent: idOf(other.event),
    sharedTrustee: idOf(shared),
    /** Runs a mutation as the admin, and gives its payload. */
    async run(name: string, args: object, selection = '') {
      const { data, errors } = await sendMutation(api, name, args, AS_ADMIN, selection);
      expect([errors, data.result?.userErrors]).toEqual([undefined, []]);
      return data.result;
    },
  };
}

/** The whole response of any mutation, with its payload as `result`. */
export function sendMutation(
  api: TestApi,
  name: string,
  args: object,
  headers: object,
  selection = '',
) {
  const mutations = api.schema.getMutationType().getFields();
  const given = mutations[name].args.filter((arg) => arg.name in args);
  const declared = given.map(({ name, type }) => `$${name}: ${type}`);
  const passed = given.map(({ name }) => `${name}: $${name}`);
  const payload = `{ ${selection} userErrors { code message } }`;
  const query = `mutation (${declared}) { result: ${name}(${passed}) ${payload} }`;
  const file = (args as any).input?.file;
  if (!file) return api.send(query, args, headers);
  const form = formOf({ query, variables: args }, [['variables.input.file']], [file]);
  return editorOf(api).post(form, { ...headers, 'apollo-require-preflight': 'true' });
}
