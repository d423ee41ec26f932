import { adminTokenFile } from '../../features/access/index.js';
import { SANDBOX_ORIGIN } from '../http/client-policy.js';
import type { Services } from '../../feature.js';

const FIRST_QUERY = '{ charities(first: 3) { nodes { name trustees { nodes { name } } } } }';

/** What `serve` prints once it is listening. */
export function banner(origin: string, { database, settings }: Services): string {
  const endpoint = `${origin}/graphql`;
  const adminToken = settings.ADMIN_TOKEN ? 'set by ADMIN_TOKEN' : `in ${adminTokenFile(settings)}`;
  return `
charity-graph is ready.

  GraphQL         ${endpoint}
  Directory       ${origin}/
  Explorer        ${origin}/explorer
  Apollo Sandbox  ${SANDBOX_ORIGIN}/sandbox/explorer?endpoint=${endpoint}
  Database        ${database.location}
  Data folder     ${settings.DATA_DIR}
  Admin token     ${adminToken}

Try a query, and see its load plan:

  curl ${endpoint} -H 'Content-Type: application/json' -H 'X-Explain: true' \\
    -d '${JSON.stringify({ query: FIRST_QUERY })}'
`;
}
