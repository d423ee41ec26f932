import { readableName } from '../../readable-name.js';
import { charityPath, eventPath } from '../../web/app/paths.js';
import { days } from '../../web/common/format.js';
import type { Execute } from '../execute.js';

/** What a shell says of its page, to readers that run no script. */
export interface Page {
  title?: string;
  description?: string;
  /** Its canonical path. */
  path?: string;
  imagePath?: string;
  /** An owner's page, for the app to show. */
  html?: string;
  isUnlisted?: boolean;
  isMissing?: boolean;
}

export const UNLISTED: Page = { isUnlisted: true };
export const MISSING: Page = { ...UNLISTED, title: 'Not found', isMissing: true };

export const LISTS = new Map<string, Page>([
  ['/', { path: '/', description: 'Find a charity by its name, its work or its place.' }],
  [
    '/events',
    { path: '/events', title: 'Events', description: 'Fundraising events, and what they raise.' },
  ],
]);

interface Charity {
  id: string;
  name: string;
  acronym: string | null;
  orgId: string | null;
  registration: string;
  isActive: boolean;
  missionStatement: string | null;
  logo: { url: string } | null;
}

interface Event {
  title: string;
  furl: string;
  description: string;
  startDate: string;
  endDate: string;
}

interface RecordKind {
  /** The names of its groups are the query's variables. */
  paths: RegExp;
  query: string;
  describe: (record: never) => Page;
  /** What holds whether or not the record can be read. */
  otherwise: Page;
}

// The shell of a person's page does not even name them.
const people = (field: string): RecordKind => ({
  paths: new RegExp(`^/${field}s/(?<id>[^/]+)$`),
  query: `query PersonShell($id: ID!) { record: ${field}(id: $id) { id } }`,
  describe: () => UNLISTED,
  otherwise: UNLISTED,
});

const KINDS: RecordKind[] = [
  {
    paths: /^\/charities\/(?:id\/(?<id>[^/]+)|org\/(?<orgId>[^/]+)|(?<acronym>[^/]+))$/,
    query: `query CharityShell($id: ID, $orgId: String, $acronym: String) {
      record: charity(id: $id, orgId: $orgId, acronym: $acronym) {
        id name acronym orgId registration isActive missionStatement logo { url } } }`,
    describe: describeCharity,
    otherwise: {},
  },
  {
    paths: /^\/events\/(?<furl>[^/]+)$/,
    query: `query EventShell($furl: String) {
      record: event(furl: $furl) { title furl description startDate endDate } }`,
    describe: (event: Event) => ({
      title: event.title,
      description: `${days(event.startDate, event.endDate)}. ${event.description}`,
      path: eventPath(event),
    }),
    otherwise: {},
  },
  people('trustee'),
  people('organiser'),
];

/** The page at one of the app's paths. `ask` gives nothing when the graph cannot answer. */
export async function describePage(
  path: string,
  ask: (query: string, variables: Record<string, unknown>) => Promise<Answer | undefined>,
): Promise<Page> {
  const kind = KINDS.find(({ paths }) => paths.test(path));
  if (!kind) {
    const isBelowList = /^\/(charities|(events|trustees|organisers)\/)/.test(path);
    return isBelowList ? MISSING : (LISTS.get(path) ?? UNLISTED);
  }
  const keys = Object.entries<string | undefined>(kind.paths.exec(path)?.groups ?? {});
  const variables = keys.flatMap(([name, key]) => (key ? [[name, decodeURIComponent(key)]] : []));
  const { data, errors } =
    (await ask(kind.query, Object.fromEntries(variables) as Record<string, string>)) ?? {};
  if (errors?.some(({ extensions }) => extensions?.code !== 'BAD_USER_INPUT') ?? !data)
    return kind.otherwise;
  const record = (data as { record?: never } | null | undefined)?.record;
  return record ? kind.describe(record) : MISSING;
}

export type Answer = Awaited<ReturnType<Execute>>;

function describeCharity(charity: Charity): Page {
  const { isActive, registration, missionStatement } = charity;
  const title = readableName(charity.name);
  const standing = `${title} is ${isActive ? 'a' : 'an inactive'} charity`;
  return {
    title,
    description:
      missionStatement?.trim() ||
      (registration ? `${standing}, with the number ${registration}.` : `${standing}.`),
    path: charityPath(charity),
    imagePath: charity.logo?.url,
  };
}
