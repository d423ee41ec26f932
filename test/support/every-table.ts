import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { ADMIN_TOKEN, type TestApi } from './api.js';
import { runCli } from './cli.js';
import { giverOf } from './giving.js';

// A fictional register, in the layout of England and Wales.
const KEY = {
  date_of_extract: '2026-01-05 00:00:00.0000000',
  organisation_number: '9000001',
  registered_charity_number: '9000001',
  linked_charity_number: '0',
};
const REGISTER = {
  charity: {
    charity_name: 'Société Fictive "des Amis"',
    charity_registration_status: 'Registered',
    date_of_registration: '1999-12-31 00:00:00.0000000',
    date_of_removal: '',
    latest_income: '21474836.48',
    latest_expenditure: '0',
    charity_contact_postcode: 'CF10 3AT',
    charity_contact_web: 'www.example.org',
    charity_activities: 'Fictional.',
  },
  trustee: {
    trustee_id: '1',
    trustee_name: 'Zoë Fictional',
    trustee_is_chair: 'True',
    individual_or_organisation: 'P',
    trustee_date_of_appointment: '2020-02-29 00:00:00.0000000',
  },
  erased: {
    trustee_id: '2',
    trustee_name: 'Erased Fictional',
    trustee_is_chair: 'False',
    individual_or_organisation: 'P',
    trustee_date_of_appointment: '',
  },
  classes: { classification_code: '111', classification_type: 'What' },
  areas: { geographic_area_type: 'Country', geographic_area_description: 'Côte d’Ivoire' },
  names: { charity_name_id: '1', charity_name_type: 'Working name', charity_name: 'Amis, {NULL}' },
};

/** Adds to the sample, as users would, until every table has a row. */
export async function fillEveryTable(api: TestApi, folder: string) {
  const files = Object.entries(REGISTER).map(([name, fields]) => {
    const row = { ...KEY, ...fields };
    const file = join(folder, `${name}.txt`);
    writeFileSync(file, `${Object.keys(row).join('\t')}\r\n${Object.values(row).join('\t')}\r\n`);
    return file;
  });
  const commands = [
    ['import', ...files],
    ['token', 'create', 'fictional-editor'],
    ['token', 'create', 'fictional-member', '--charity', 'cruk', '--organiser', 'org_1'],
  ];
  for (const run of await Promise.all(commands.map((args) => runCli(args, api.env)))) {
    assert.equal(run.status, 0, run.stdout + run.stderr);
  }

  const { charity } = await api.query('{ charity(acronym: "oxfam") { id } }');
  await updateWithLogo(api, charity.id, {
    acronym: 'oxfam_renamed',
    missionStatement: 'A tab\t, a line\n\\.\n\\N and 🌍',
  });
  const { charityCreate } = await api.mutate(
    'mutation { charityCreate(input: { name: "Gone", registration: "1", trustees: [{ name: "Gone" }] }, requestKey: "gone") { charity { id } } }',
  );
  await api.mutate(
    'mutation ($id: ID!) { charityDelete(id: $id) { deletedId } }',
    charityCreate.charity,
  );

  const { trustees } = await api.query(
    '{ trustees(filter: { search: "erased" }) { nodes { id } } }',
  );
  await api.mutate(
    'mutation ($id: ID!) { trusteeErase(id: $id) { deletedId } }',
    trustees.nodes[0],
  );

  const giver = giverOf(api);
  const [event] = (await api.query('{ events { nodes { id } } }')).events.nodes;
  await giver.give(event, { amount: '0.05', donorName: 'Zoë Fictional', showsDonor: true });
  await giver.sql('select settle_events(), rebuild_ranks()');
  await giver.give(event);
  await giver.run('donationDelete', { id: (await giver.give(charity)).id });
  await giver.sql("insert into donation_follow_up values ('paypal', 'A', 'B', 1.50, false)");
  await giver.sql("update charity set org_id = 'GB-SC-SC900001' where acronym = 'cancer_scotland'");
  await giver.sql("insert into registration_pair values ('GB-CHC-9000001', 'GB-SC-SC900001')");
}

export async function updateWithLogo(api: TestApi, id: string, input = {}) {
  const create = { width: 8, height: 8, channels: 3, background: 'teal' } as const;
  const png = await sharp({ create }).png().toBuffer();
  const query = `mutation ($id: ID!, $input: CharityUpdateInput!) {
    charityUpdate(id: $id, input: $input) { userErrors { message } }
  }`;
  const body = new FormData();
  body.set(
    'operations',
    JSON.stringify({ query, variables: { id, input: { ...input, logo: null } } }),
  );
  body.set('map', '{"0": ["variables.input.logo"]}');
  body.set('0', new File([new Uint8Array(png)], 'logo.png'));
  const headers = { authorization: `Bearer ${ADMIN_TOKEN}`, 'apollo-require-preflight': 'true' };
  const response = await fetch(`${api.origin}/graphql`, { method: 'POST', headers, body });
  assert.match(await response.text(), /"userErrors":\[\]/);
}

/** What the first tables hold. */
export const FIRST_FACTS = `{
  charities(first: 50) { nodes {
    id version name otherNames acronym registration orgId missionStatement latestIncome
    registeredOn totalProceeds updatedAt logo { url thumbnailUrl fileName }
    trustees { edges { role isChair appointedOn node { id name } } }
    events { nodes { id furl startDate proceeds organiser { id name } } }
  } }
  byFormerAcronym: charity(acronym: "oxfam") { id }
  bySearch: charities(filter: { search: "societe" }) { nodes { id } }
}`;

const EVERYTHING = `{
  ...${FIRST_FACTS}
  facts: charities(first: 50) { nodes {
    causes audiences parent { id } areas { nodes { id name kind } } financialYears { nodes { endsOn income } }
  } }
  byRaised: charities(first: 50, orderBy: RAISED_DESC) { nodes { id } }
  main: charities(first: 50, filter: { isMainRegistration: true }) { nodes { id otherRegistrations { id } } }
  byBoard: charities(first: 50, orderBy: BOARD_SIZE_DESC) { nodes { id } }
  eventsByRaised: events(first: 50, orderBy: RAISED_DESC) { nodes { id } }
  giving: charities(first: 50) { nodes { totalRaised events { nodes {
    raised donations { totalAmount nodes { id amount refunded receivedAt donorName } }
  } } } }
}`;

/** What a client sees of the data, the bytes of its logos included. */
export async function observe(api: TestApi, query = EVERYTHING) {
  const data = await api.query(query);
  const images: Record<string, string> = {};
  for (const { logo } of data.charities.nodes) {
    for (const path of logo ? [logo.url, logo.thumbnailUrl] : []) {
      const bytes = await (await fetch(api.origin + path)).arrayBuffer();
      images[path] = createHash('sha256').update(Buffer.from(bytes)).digest('hex');
    }
  }
  return { query, data, images };
}
