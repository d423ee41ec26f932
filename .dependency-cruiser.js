import { readdirSync } from 'node:fs';

/** The folders of src/, from the top. Each imports only those after it, even for a type. */
const LAYERS = ['server', 'features', 'search', 'transfer', 'editing', 'db'];

/** From the bottom. A feature imports only those before it, and one that is not named comes last. */
const FEATURES = [
  ...new Set([
    ...['logo', 'charity', 'area', 'trustee', 'fundraising', 'registers', 'history'],
    ...['registrations', 'matching'],
    ...readdirSync(new URL('src/features', import.meta.url)).filter((name) => !name.includes('.')),
  ]),
];

const ENTITY = '\\.entity\\.ts$';
const DONATIONS = '^src/features/donation/';

const rule = (name, comment, from, to) => ({ name, comment, severity: 'error', from, to });

function featureRules(feature, place) {
  const own = `^src/features/${feature}/`;
  const later = {
    path: '^src/features/',
    pathNot: [`^src/features/(${FEATURES.slice(0, place + 1).join('|')})/`],
  };
  const name = `${feature}-imports-earlier-features`;
  const comment = 'No two features import each other. Only an entity may import any entity.';
  return [
    rule(name, comment, { path: own, pathNot: ENTITY }, later),
    rule(name, comment, { path: own }, { ...later, pathNot: [...later.pathNot, ENTITY] }),
  ];
}

export default {
  forbidden: [
    rule(
      'graph-stands-alone',
      'The engine imports nothing else of ours.',
      { path: '^src/graph/' },
      { pathNot: '^src/graph/' },
    ),
    ...LAYERS.slice(1).map((folder, above) =>
      rule(
        `${folder}-imports-downwards`,
        `Imports point: ${LAYERS.join(', ')}, graph.`,
        { path: `^src/${folder}/` },
        {
          path: [
            `^src/(${LAYERS.slice(0, above + 1).join('|')}|cli|testing|web)/`,
            '^src/index\\.ts$',
            ...(folder === 'features' ? [] : ['^src/(authoring|feature)\\.ts$', '^migrations/']),
          ],
        },
      ),
    ),
    ...FEATURES.flatMap(featureRules),
    rule(
      'features-by-their-index',
      "The server names no feature's insides.",
      { path: '^src/(server/|testing/|index\\.ts$)' },
      {
        path: '^src/features/',
        pathNot: ['^src/features/index\\.ts$', '^src/features/[^/]+/index\\.ts$'],
      },
    ),
    rule(
      'donations-as-an-outsider',
      'Outside files/, donations prove that the public names are enough.',
      { path: DONATIONS, pathNot: `${DONATIONS}files/` },
      { pathNot: [DONATIONS, '^src/authoring\\.ts$'] },
    ),
    rule(
      'only-entities-in-circles',
      'Relations run both ways, so entities may. Imports of types alone do not count.',
      { pathNot: ENTITY },
      { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    ),
  ],
  options: {
    includeOnly: '^(src|migrations)/',
    tsPreCompilationDeps: true,
    skipAnalysisNotInRules: true,
  },
};
