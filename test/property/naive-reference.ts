import { readFileSync } from 'node:fs';
import { buildSchema, graphql } from 'graphql';
import type { TestApi } from '../support/api.js';
import { DONATION_FIELDS, netOf, totalsOf } from './naive-donations.js';
import { aggregatesOf } from './naive-facets.js';
import { comparator, isLinked, passes, pence, pounds } from './naive-rules.js';

export const TYPES = {
  Charity: { prefix: 'chr', root: 'charities' },
  Trustee: { prefix: 'tru', root: 'trustees' },
  FundraisingEvent: { prefix: 'evt', root: 'events' },
  FundraisingOrganiser: { prefix: 'org', root: 'organisers' },
  Area: { prefix: 'are', root: 'areas' },
} as const;
export type TypeName = keyof typeof TYPES;

const typeOf = (record: any) => record.constructor.name as TypeName;
export const idOf = (record: any) =>
  `${TYPES[typeOf(record)]?.prefix ?? 'don'}_${record.id.toString(36)}`;
type Listed = TypeName | 'Donation';

function share({ event, position }: any, amount: 'proceeds' | 'targetAmount' | 'raised') {
  const [total, sharers] = [pence(event[amount]), BigInt(event.beneficiaries.length)];
  return total / sharers + (BigInt(position) < total % sharers ? 1n : 0n);
}

/** A page from one end of a list. */
function endOf(list: any[], { first, last }: any) {
  const edges = last == null ? list.slice(0, first) : list.slice(Math.max(0, list.length - last));
  const hasMore = list.length > edges.length;
  return {
    edges,
    nodes: edges.map(({ node }) => node),
    totalCount: list.length,
    pageInfo: {
      hasNextPage: hasMore && last == null,
      hasPreviousPage: hasMore && last != null,
      startCursor: edges[0]?.cursor,
      endCursor: edges.at(-1)?.cursor,
    },
  };
}

export type Reference = Awaited<ReturnType<typeof naiveReference>>;

/** Answers queries with stock graphql-js, from whole entities that `em.find` has loaded. */
export async function naiveReference(api: TestApi) {
  const em = api.database.orm.em.fork();
  const all = {} as Record<Listed, any[]>;
  for (const type of Object.keys(TYPES) as TypeName[]) {
    const populate = { Charity: ['seats', 'benefits', 'logo'], Trustee: ['seats'], Area: [] }[
      type as string
    ];
    const own = type === 'FundraisingEvent' ? ['beneficiaries'] : ['events'];
    all[type] = await em.find(type, {}, { populate: (populate ?? own) as never[] });
  }
  const links: any[] = await em.find('CharityArea', {});
  const years: any[] = await em.find('FinancialYear', {});
  for (const charity of all.Charity) {
    charity.places = links.filter((link) => link.charity === charity).map(({ area }) => area);
  }
  const pairs = await em.execute('select array[org_id_a, org_id_b] ids from registration_pair');
  for (const charity of all.Charity) {
    charity.otherRegistrations = all.Charity.filter(
      (other) =>
        other !== charity &&
        pairs.some(({ ids }) => ids.includes(charity.orgId) && ids.includes(other.orgId)),
    );
  }
  all.Donation = await em.find('Donation', {});
  const giftsTo = (owner: any) =>
    all.Donation.filter(({ charity, event }) => (charity ?? event) === owner);
  for (const event of all.FundraisingEvent) {
    event.raised = pounds(pence(event.proceeds) + netOf(giftsTo(event)));
  }
  for (const charity of all.Charity) {
    const shares = charity.benefits.reduce(
      (sum: bigint, link: any) => sum + share(link, 'raised'),
      0n,
    );
    charity.totalRaised = pounds(shares + netOf(giftsTo(charity)));
  }
  const parentOf = ({ orgId }: any) =>
    all.Charity.find((each) => orgId.startsWith(`${each.orgId}-`));

  // Cursors are opaque, so the reference learns each record's from the API, and nothing else.
  const known = new Map<string, Promise<Map<string, string>>>();
  async function donationCursors(order: string) {
    const each = `(first: 100) { nodes { donations(first: 100, orderBy: ${order}) { edges { cursor node { id } } } } }`;
    const { charities, events } = await api.query(`{ charities${each} events${each} }`);
    const edges = [...charities.nodes, ...events.nodes].flatMap(({ donations }) => donations.edges);
    return new Map<string, string>(edges.map(({ cursor, node }) => [node.id, cursor]));
  }
  function cursors(type: Listed, order: string, search?: string) {
    if (type === 'Donation') {
      if (!known.has(order)) known.set(order, donationCursors(order));
      return known.get(order)!;
    }
    const filter = order === 'RELEVANCE' ? `filter: {search: ${JSON.stringify(search)}}` : '';
    const query = `{ list: ${TYPES[type].root}(first: 100, orderBy: ${order} ${filter}) { edges { cursor node { id } } } }`;
    if (!known.has(query)) {
      const learn = async () => (await api.query(query)).list.edges as any[];
      known.set(
        query,
        learn().then((edges) => new Map(edges.map((e) => [e.node.id, e.cursor]))),
      );
    }
    return known.get(query)!;
  }

  async function connection(type: Listed, given: any[], args: any) {
    const { first, last, after, before } = args;
    if ((first ?? last) > 100) throw new Error('too many');
    const search = args.filter?.search;
    const fallback =
      { FundraisingEvent: 'START_ASC', Donation: 'RECEIVED_DESC' }[type] ?? 'NAME_ASC';
    const asked = args.orderBy ?? (type === 'Charity' ? 'RELEVANCE' : fallback);
    const order = asked === 'RELEVANCE' && !search ? fallback : asked;
    const compare = comparator(order, search, all[type]);
    const cursorOf = await cursors(type, order, search);
    const recordAt = (cursor: string) => {
      const record = all[type].find((each) => cursorOf.get(idOf(each)) === cursor);
      if (!record) throw new Error('no such cursor');
      return record;
    };
    const [from, to] = [after && recordAt(after), before && recordAt(before)];

    const list = given
      .filter(({ node }) => passes(node, args.filter ?? {}, all[type]))
      .sort((a, b) => compare(a.node, b.node))
      .map((edge) => ({ ...edge, cursor: cursorOf.get(idOf(edge.node)) }));
    const isCutAtStart = ({ node }: any) => Boolean(from) && compare(node, from) <= 0;
    const isCutAtEnd = ({ node }: any) => Boolean(to) && compare(node, to) >= 0;
    const range = list.filter((edge) => !isCutAtStart(edge) && !isCutAtEnd(edge));
    const size = first ?? last ?? 20;
    const isBackward = last != null || (first == null && Boolean(to) && !from);
    const edges = isBackward ? range.slice(Math.max(0, range.length - size)) : range.slice(0, size);
    const hasMore = range.length > size;
    return {
      edges,
      nodes: edges.map(({ node }) => node),
      totalCount: list.length,
      ...(type === 'Donation' && totalsOf(list.map(({ node }) => node))),
      ...(type === 'Charity' &&
        aggregatesOf(
          list.map(({ node }) => node),
          args.filter ?? {},
        )),
      pageInfo: {
        hasNextPage: (hasMore && !isBackward) || list.some(isCutAtEnd),
        hasPreviousPage: (hasMore && isBackward) || list.some(isCutAtStart),
        startCursor: edges[0]?.cursor,
        endCursor: edges.at(-1)?.cursor,
      },
    };
  }

  // These have cursors only under their charity.
  const { charities } = await api.query(`{ charities(first: 100) { nodes {
    id financialYears { edges { cursor node { endsOn } } } connectedCharities(first: 100) { edges { cursor node { id } } }
  } } }`);
  const listedUnder = (charity: any) => charities.nodes.find(({ id }: any) => id === idOf(charity));

  function financialYears(charity: any, args: any) {
    const listed = listedUnder(charity).financialYears.edges;
    const list = years
      .filter((year) => year.charity === charity)
      .sort(comparator('END_DESC', ''))
      .map((node) => ({
        node,
        cursor: listed.find((edge: any) => edge.node.endsOn === node.endsOn).cursor,
      }));
    return endOf(list, args);
  }

  function connectedCharities(charity: any, args: any) {
    const listed = listedUnder(charity).connectedCharities.edges;
    const ours = charity.seats.map(({ trustee }: any) => trustee);
    const byName = comparator('NAME_ASC', '');
    const list = all.Charity.filter(
      (node) => node !== charity && passes(node, args.filter ?? {}, all.Charity),
    )
      .map((node) => ({
        node,
        sharedTrusteeCount: node.seats.filter(({ trustee }: any) => ours.includes(trustee)).length,
        cursor: listed.find((edge: any) => edge.node.id === idOf(node))?.cursor,
      }))
      .filter(({ sharedTrusteeCount }) => sharedTrusteeCount > 0)
      .sort((a, b) => b.sharedTrusteeCount - a.sharedTrusteeCount || byName(a.node, b.node));
    return endOf(list, args);
  }

  const plain = (records: any[]) => records.map((node) => ({ node }));
  const seats = (owner: any, end: string) =>
    owner.seats.map((seat: any) => ({ ...seat, node: seat[end] }));
  const shares = (links: any, end: string) =>
    links.map((link: any) => ({
      node: link[end],
      position: link.position,
      proceedsShare: pounds(share(link, 'proceeds')),
      raisedShare: pounds(share(link, 'raised')),
      targetShare: pounds(share(link, 'targetAmount')),
    }));
  const lookUp = (records: any[]) => (_: any, args: any) => {
    const keys = Object.entries(args).filter(([, value]) => value != null);
    if (keys.length !== 1) throw new Error('one key');
    const [[key, value]] = keys as [[string, string]];
    return records.find((each) => (key === 'id' ? idOf(each) : each[key]) === value);
  };

  const resolvers: Record<string, (source: any, args: any) => unknown> = {
    'Query.node': lookUp(Object.values(all).flat()),
    'Query.nodes': (_, { ids }) =>
      ids.map((id: string) =>
        id === 'made-up' ? new Error('no id') : lookUp(Object.values(all).flat())(_, { id }),
      ),
    'Query.charity': lookUp(all.Charity),
    'Query.trustee': lookUp(all.Trustee),
    'Query.event': lookUp(all.FundraisingEvent),
    'Query.organiser': lookUp(all.FundraisingOrganiser),
    'Charity.trustees': (each, args) => connection('Trustee', seats(each, 'trustee'), args),
    'Trustee.charities': (each, args) => connection('Charity', seats(each, 'charity'), args),
    'Charity.events': ({ benefits }, args) =>
      connection('FundraisingEvent', shares(benefits, 'event'), args),
    'FundraisingEvent.charities': ({ beneficiaries }, args) =>
      connection('Charity', shares(beneficiaries, 'charity'), args),
    'FundraisingOrganiser.events': ({ events }, args) =>
      connection('FundraisingEvent', plain(events.getItems()), args),
    'Charity.totalProceeds': ({ benefits }) =>
      pounds(benefits.reduce((sum: bigint, link: any) => sum + share(link, 'proceeds'), 0n)),
    ...DONATION_FIELDS,
    'Charity.donations': (each, args) => connection('Donation', plain(giftsTo(each)), args),
    'FundraisingEvent.donations': (each, args) =>
      connection('Donation', plain(giftsTo(each)), args),
    'Charity.connectedCharities': connectedCharities,
    'Charity.areas': ({ places }, args) => connection('Area', plain(places), args),
    'Area.charities': (area, args) =>
      connection('Charity', plain(all.Charity.filter(({ places }) => places.includes(area))), args),
    'Charity.financialYears': financialYears,
    'Charity.isLinked': isLinked,
    'Charity.parent': parentOf,
    'Charity.linkedCharities': (parent, args) =>
      connection('Charity', plain(all.Charity.filter((each) => parentOf(each) === parent)), args),
    'Charity.logoUrl': ({ logo }) => `/logo/${logo?.id ?? 'default'}`,
    'Logo.url': ({ id }) => `/logo/${id}`,
    'Logo.thumbnailUrl': ({ id }) => `/logo/${id}/thumbnail`,
  };
  for (const type of Object.keys(TYPES) as TypeName[]) {
    resolvers[`${type}.id`] = idOf;
    resolvers[`${type}.viewerCanEdit`] = () => false;
    resolvers[`Query.${TYPES[type].root}`] = (_, args) => connection(type, plain(all[type]), args);
  }

  const schema = buildSchema(readFileSync('schema.graphql', 'utf8'));
  async function answer(source: string, variableValues: Record<string, unknown>) {
    const result = await graphql({
      schema,
      source,
      variableValues,
      typeResolver: typeOf,
      fieldResolver: (record, args, _context, { parentType, fieldName }) => {
        const resolver = resolvers[`${parentType.name}.${fieldName}`];
        return resolver ? resolver(record, args) : record[fieldName];
      },
    });
    return JSON.parse(JSON.stringify(result));
  }

  return { schema, all, cursors, answer };
}
