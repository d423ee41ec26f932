import { resolve } from 'node:path';
import envPaths from 'env-paths';
import { z } from 'zod';
import { OperatorError } from './operator-error.js';

function wholeNumber(fallback: number, least: number, most = 2 ** 31 - 1): z.ZodType<number> {
  const error = `must be a whole number from ${least} to ${most}`;
  return z.coerce
    .number({ error })
    .refine((value) => Number.isInteger(value) && value >= least && value <= most, { error })
    .default(fallback);
}

function commaList(item: z.ZodType<string, string>): z.ZodType<string[]> {
  return z
    .string()
    .transform((text) => text.split(',').flatMap((part) => part.trim() || []))
    .pipe(z.array(item))
    .default([]);
}

// Messages never repeat the value, which may hold a password.
const databaseUrl = z
  .string()
  .regex(/^postgres(ql)?:\/\//, { error: 'must look like postgres://user:password@host/database' })
  .optional();

const webUrl = z.url({ protocol: /^https?$/, error: 'must be an http or https URL' }).optional();

const folder = z.string().transform((path) => resolve(path));

const flag = z.stringbool({ error: 'must be true or false' }).default(false);

const origin = z.string().refine((text) => text === '*' || URL.parse(text)?.origin === text, {
  error: 'must list origins such as https://app.example.org, with no path, or be *',
});

const proxyAddress = z.union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()], {
  error: 'must list the addresses or CIDR ranges of your proxies',
});

const environment = z.object({
  HOST: z.string().default('127.0.0.1'),
  PORT: wholeNumber(4000, 0, 65535),
  LOG_LEVEL: z
    .enum(['silent', 'fatal', 'error', 'warn', 'info', 'debug', 'trace'], {
      error: 'must be silent, fatal, error, warn, info, debug or trace',
    })
    .default('info'),

  DATA_DIR: folder.default(envPaths('charity-graph', { suffix: '' }).data),
  DATABASE_URL: databaseUrl,
  DATABASE_READ_URL: databaseUrl,
  DATABASE_POOL_SIZE: wholeNumber(10, 2, 1000),
  RESULT_CACHE_MB: wholeNumber(32, 0, 65_536),
  IGNORED_FEATURES: commaList(z.string()),
  LOGO_DIR: folder.optional(),
  HISTORY_DAYS: wholeNumber(0, 0, 365_000),

  ADMIN_TOKEN: z.string().regex(/^\S+$/, { error: 'must not hold spaces' }).optional(),
  OIDC_ISSUER: webUrl,
  OIDC_AUDIENCE: z.string().optional(),
  OIDC_AUDIENCE_CLAIM: z.string().default('aud'),
  OIDC_REQUIRED_CLAIMS: commaList(
    z
      .string()
      .regex(/^[^=\s]+=\S/, { error: 'must list claims and values, as in token_use=access' }),
  ),
  OIDC_JWKS_URL: webUrl,
  OIDC_ROLE_CLAIM: z.string().default('roles'),
  OIDC_ROLE: z.string().default('editor'),
  OIDC_EDITOR_CLAIM: z.string().optional(),
  OIDC_CLIENT_ID: z.string().optional(),
  OIDC_SCOPE: z
    .string()
    .regex(/(^| )openid( |$)/, { error: 'must list scopes with spaces between, openid among them' })
    .default('openid profile'),
  CORS_ORIGINS: commaList(origin),
  TRUSTED_PROXIES: commaList(proxyAddress),
  TRUSTED_DOCUMENTS: commaList(z.string()),
  ONLY_TRUSTED_DOCUMENTS: flag,
  FEDERATION: flag,

  SITE_NAME: z.string().trim().default('Charity Graph'),
  SITE_URL: webUrl,
  SITE_LOGO: folder.optional(),
  SITE_COLOUR: z
    .string()
    .regex(/^#([\da-f]{3}){1,2}$/i, { error: 'must be a colour such as #1d5c96' })
    .optional(),
  SITE_PAGES: folder.optional(),
  SITE_HIDES_EXPLORER: flag,

  FETCH_DAILY: commaList(
    z.enum(['ccew', 'oscr', 'ccni'], { error: 'must list some of ccew, oscr and ccni' }),
  ),
  FETCH_KNOWN_ONLY: flag,
  FETCH_PRUNE: flag,
  FETCH_WITHOUT_TRUSTEES: flag,
  FETCH_CCEW_URL: webUrl,
  FETCH_OSCR_URL: webUrl,
  FETCH_OSCR_FORMER_URL: webUrl,
  FETCH_CCNI_URL: webUrl,

  RATE_LIMIT: wholeNumber(1200, 0),
  MAX_IMPORT_BYTES: wholeNumber(10 * 1024 * 1024, 1),
  MAX_BODY_BYTES: wholeNumber(1024 * 1024, 1),
  MAX_TOKENS: wholeNumber(10_000, 1),
  MAX_ALIASES: wholeNumber(200, 0),
  MAX_DEPTH: wholeNumber(25, 1),
  MAX_FIELDS: wholeNumber(3000, 1),
  MAX_REPEATS: wholeNumber(500, 1),
  MAX_NODES: wholeNumber(100_000, 1),
  MAX_WORK: wholeNumber(100_000, 1),
  MAX_WHERE_DEPTH: wholeNumber(10, 1, 50),
  MAX_WHERE_TESTS: wholeNumber(60, 1),
  MAX_RESPONSE_BYTES: wholeNumber(20_000_000, 1000, 250_000_000),
  MAX_BATCH: wholeNumber(10, 1),
  MAX_CONCURRENT_REQUESTS: wholeNumber(200, 1),
  STATEMENT_TIMEOUT_MS: wholeNumber(10_000, 1),
  REQUEST_TIMEOUT_MS: wholeNumber(30_000, 1),

  MAX_SOCKETS: wholeNumber(2000, 0),
  MAX_CLIENT_SOCKETS: wholeNumber(50, 1),
  MAX_SUBSCRIPTIONS: wholeNumber(20, 1),
  MAX_MESSAGE_BYTES: wholeNumber(65_536, 1000),
  MAX_WATCHED_BYTES: wholeNumber(500_000, 1000),
  SUBSCRIBE_LIMIT: wholeNumber(600, 0),
});

export type Settings = z.infer<typeof environment>;

/** Reads the settings, or throws with every problem listed. An empty value counts as unset. */
export function readSettings(env: Record<string, string | undefined> = process.env): Settings {
  const given = Object.fromEntries(Object.entries(env).filter(([, value]) => value?.trim()));
  const parsed = environment.safeParse(given);
  const problems = [
    ...(parsed.error?.issues.map(({ path, message }) => `${String(path[0])} ${message}`) ?? []),
    ...needs(given, 'OIDC_ISSUER', 'OIDC_AUDIENCE'),
    ...needs(given, 'OIDC_AUDIENCE', 'OIDC_ISSUER'),
    ...needs(given, 'OIDC_AUDIENCE_CLAIM', 'OIDC_ISSUER'),
    ...needs(given, 'OIDC_REQUIRED_CLAIMS', 'OIDC_ISSUER'),
    ...needs(given, 'OIDC_EDITOR_CLAIM', 'OIDC_ISSUER'),
    ...needs(given, 'OIDC_CLIENT_ID', 'OIDC_ISSUER'),
    ...needs(given, 'OIDC_SCOPE', 'OIDC_CLIENT_ID'),
    ...needs(given, 'OIDC_JWKS_URL', 'OIDC_ISSUER'),
    ...needs(given, 'DATABASE_READ_URL', 'DATABASE_URL'),
  ];
  if (parsed.success && problems.length === 0) return parsed.data;
  throw new OperatorError(['These settings are wrong:', ...new Set(problems)].join('\n  '));
}

/** Only `serve` reads these. In a host's environment the same names are the host's own. */
const SERVER_ONLY: readonly (keyof Settings)[] = [
  'HOST',
  'PORT',
  'CORS_ORIGINS',
  'TRUSTED_PROXIES',
  'RATE_LIMIT',
  'OIDC_CLIENT_ID',
  'OIDC_SCOPE',
  'SITE_NAME',
  'SITE_URL',
  'SITE_LOGO',
  'SITE_COLOUR',
  'SITE_PAGES',
  'SITE_HIDES_EXPLORER',
];

/** The settings of a graph inside another program: those given, and then the environment's. */
export function readEmbeddedSettings(
  given: Partial<Record<keyof Settings, string | number | boolean>> = {},
): Settings {
  const env = { ...process.env };
  for (const [name, value] of Object.entries(given)) {
    if (value !== undefined) env[name] = String(value);
  }
  for (const name of SERVER_ONLY) env[name] = undefined;
  return readSettings(env);
}

function needs(given: Record<string, unknown>, setting: string, other: string): string[] {
  return setting in given && !(other in given) ? [`${setting} needs ${other} as well`] : [];
}
