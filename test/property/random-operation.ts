import { getNamedType, isLeafType, isObjectType, type GraphQLField } from 'graphql';
import { AUDIENCES, CAUSES } from '../../src/features/charity/classification.js';
import type { Seeded } from '../support/seeded.js';
import { AMOUNTS, DAYS } from '../support/tangled-graph.js';
import { idOf, TYPES, type Reference, type TypeName } from './naive-reference.js';

export const SEARCHES = [
  'river',
  'bees',
  'ECLAIR tru',
  'medow fund',
  'harb trsut',
  'river fund',
  'the rivers',
  'trust',
  'meadow (fund)',
  'river side',
  'harbour meadow eclair',
  'meadow zzzz trust',
  'meadow harbour zzzz yyyy xxxx',
  '%',
  '200003',
  'zzz',
  '',
];
const ROOT_LISTS: string[] = Object.values(TYPES).map(({ root }) => root);
// Every plain object already has these.
const ODD_NAMES = ['constructor', 'toString', 'valueOf', 'hasOwnProperty', 'toJSON', 'then'];
const ROOTS = ['node', 'nodes', 'charity', 'trustee', 'event', 'organiser', ...ROOT_LISTS];
const RELATIONS = [
  'trustees',
  'charities',
  'events',
  'organiser',
  'logo',
  'areas',
  'financialYears',
  'parent',
  'linkedCharities',
  'otherRegistrations',
  'connectedCharities',
  'donations',
  'charity',
  'event',
];
// restricted.test.ts has these.
const RESTRICTED = ['details', 'history'];
// It depends on the rest of its list. registrations.test.ts has it.
const OF_THE_LIST = 'isRepeat';
const DEEPEST = 3;

type Field = GraphQLField<unknown, unknown>;

/** A valid query, and a maker of variables for it that differ in shape and in value. */
export async function randomOperation(reference: Reference, random: Seeded) {
  const { pick, some, chance, below } = random;
  const { schema, all } = reference;
  const variables: { definition: string; name: string; value: () => unknown }[] = [];
  const fragments: { name: string; type: string; depth: number; text: string }[] = [];
  const argumentSets = new Map<string, string>();

  function variable(type: string, value: () => unknown, fallback = '') {
    const oddName = chance(0.3) && ODD_NAMES[variables.length];
    const name = oddName || `v${variables.length}`;
    variables.push({ name, value, definition: `$${name}: ${type}${fallback && ` = ${fallback}`}` });
    return `$${name}`;
  }

  const anyId = (type: TypeName) =>
    chance(0.1) ? `${TYPES[type].prefix}_zz` : idOf(pick(all[type]));

  const filterValues: Record<string, () => unknown> = {
    search: () => pick(SEARCHES),
    registration: () => ` 200 00${2 + below(5)}`,
    regulator: () => pick(['CCEW', 'OSCR', 'CCNI']),
    isActive: () => chance(0.6),
    minIncome: () => pick(AMOUNTS),
    maxIncome: () => pick(AMOUNTS),
    about: () => pick(['bee', 'BEES keep', 'fictional missions', 'wasps', 'zzz', '']),
    causes: () => some([...CAUSES], below(4)),
    audiences: () => some([...AUDIENCES], below(3)),
    areaId: () => anyId('Area'),
    postcode: () => pick(['C', 'cf', 'CF1', 'cf10', 'cf103at', 'W1', 'W1A', '%', '']),
    isLinked: () => chance(0.5),
    isMainRegistration: () => chance(0.7),
    trusteeId: () => anyId('Trustee'),
    charityId: () => anyId('Charity'),
    organiserId: () => anyId('FundraisingOrganiser'),
  };

  async function listArguments(field: Field, isRoot: boolean) {
    if (field.name === 'financialYears') return [`${pick(['first', 'last'])}: ${below(5)}`];
    const typeOfArgument = (name: string): any => field.args.find((a) => a.name === name)?.type;
    const listed = getNamedType((getNamedType(field.type) as any).getFields().nodes.type);
    const [filterType, orderType] = [typeOfArgument('filter'), typeOfArgument('orderBy')];
    const filter = () =>
      Object.fromEntries(
        some(
          Object.keys(filterType.getFields()).filter((name) => name !== OF_THE_LIST),
          below(3),
        ).map((name) => [name, chance(0.1) ? null : (filterValues[name] ?? (() => pick(DAYS)))()]),
      );
    const size = () => (isRoot && chance(0.04) ? 101 : pick([0, 1, 2, 3, 3, 5]));

    const args = [
      `${pick(['first', 'first', 'last'])}: ${chance(0.3) ? variable('Int!', size) : size()}`,
    ];
    if (chance(0.4)) args.push(`filter: ${variable(filterType.name, filter)}`);
    if (!orderType) return args;
    const orders: string[] = orderType.getValues().map(({ name }: any) => name);
    if (chance(0.35)) {
      const order = pick(orders.filter((name) => name !== 'RELEVANCE'));
      const cursors = [...(await reference.cursors(listed.name as TypeName, order)).values()];
      const cursor = () => (isRoot && chance(0.05) ? 'bWFkZSB1cA' : pick([null, ...cursors]));
      args.push(`orderBy: ${order}`);
      for (const side of some(['after', 'before'], pick([1, 1, 2]))) {
        args.push(`${side}: ${variable('String', cursor)}`);
      }
    } else if (chance(0.5)) {
      args.push(`orderBy: ${variable(orderType.name, () => pick([undefined, ...orders]))}`);
    }
    return args;
  }

  function lookupArguments(field: Field) {
    const type = getNamedType(field.type).name as TypeName | 'Node';
    const anyType = () => pick(Object.keys(TYPES) as TypeName[]);
    if (field.name === 'nodes') {
      const id = () => (chance(0.05) ? 'made-up' : anyId(anyType()));
      return [`ids: ${variable('[ID!]!', () => Array.from({ length: below(5) }, id))}`];
    }
    if (chance(0.15)) {
      // A default lets a variable stand where null may not, and null can still be sent for it.
      const id = () => anyId(type === 'Node' ? anyType() : type);
      return [`id: ${variable('ID', () => pick([undefined, null, id()]), `"${id()}"`)}`];
    }
    return some(field.args, chance(0.05) ? 2 : 1).map(({ name }) => {
      const value = () =>
        name === 'id'
          ? anyId(type === 'Node' ? anyType() : type)
          : pick(all[type as TypeName])[name];
      return `${name}: ${variable(name === 'id' ? 'ID!' : 'String', value)}`;
    });
  }

  const oddKeys = new Map<string, string>();
  function keyFor({ name }: Field, suffix: string) {
    const odd = ['__proto__', ...ODD_NAMES][oddKeys.size];
    if (suffix === 'B' && odd && !oddKeys.has(name)) oddKeys.set(name, odd);
    return (suffix === 'B' && oddKeys.get(name)) || name + suffix;
  }

  // One response key always has the same arguments, so that repeats of it can merge.
  async function fieldHead(field: Field, isRoot: boolean) {
    // Under `node`, it could not merge with a trustee's kind.
    if (getNamedType(field.type).name === 'AreaKind') return 'areaKind: kind';
    const suffix = pick(['', '', '', 'A', 'B']);
    const key = keyFor(field, suffix);
    const where = `${isRoot} ${key}`;
    if (field.args.length > 0 && !argumentSets.has(where)) {
      const isList = field.args.some(({ name }) => name === 'first');
      const args = isList ? await listArguments(field, isRoot) : lookupArguments(field);
      argumentSets.set(where, `(${args.join(', ')})`);
    }
    const args = field.args.length > 0 ? argumentSets.get(where) : '';
    return `${suffix && `${key}: `}${field.name}${args}`;
  }

  function condition() {
    if (!chance(0.15)) return '';
    const value = pick([
      () => String(chance(0.5)),
      () => variable('Boolean!', () => chance(0.5)),
      () => variable('Boolean', () => pick([undefined, true, false]), String(chance(0.5))),
    ])();
    return ` @${pick(['skip', 'include'])}(if: ${value})`;
  }

  function load() {
    const via = () => pick(['POPULATE', 'DATALOADER']);
    return chance(0.3) ? ` @load(via: ${chance(0.3) ? variable('LoadVia!', via) : via()})` : '';
  }

  async function fragment(type: string, depth: number) {
    const reusable = fragments.filter((each) => each.type === type && each.depth >= depth);
    if (reusable.length > 0 && chance(0.6)) return `...${pick(reusable).name}${condition()}`;
    const text = await selectionSet(type, depth);
    if (chance(0.4)) return `... on ${type}${condition()} ${text}`;
    const name = `F${fragments.length}`;
    fragments.push({ name, type, depth, text });
    return `...${name}${condition()}`;
  }

  async function selection(typeName: string, depth: number): Promise<string> {
    const type = schema.getType(typeName);
    if (!isObjectType(type)) return fragment(pick(Object.keys(TYPES)), depth);
    if (chance(0.15)) return fragment(typeName, depth);
    if (chance(0.05)) return typeName in TYPES ? '... on Node { id }' : '__typename';

    const isRoot = typeName === 'Query';
    const isRelation = ({ name }: Field) => !isRoot && RELATIONS.includes(name);
    const fields = Object.values(type.getFields())
      .filter((field) =>
        isRoot ? ROOTS.includes(field.name) : depth < DEEPEST || !isRelation(field),
      )
      .filter(({ name }) => !RESTRICTED.includes(name));
    const branches = fields.filter((field) => !isLeafType(getNamedType(field.type)));
    const field = pick(branches.length > 0 && chance(0.45) ? branches : fields);
    const head = (await fieldHead(field, isRoot)) + condition();
    if (!branches.includes(field)) return head;
    const inner = await selectionSet(getNamedType(field.type).name, depth + +isRelation(field));
    return `${head}${isRelation(field) ? load() : ''} ${inner}`;
  }

  async function selectionSet(type: string, depth: number): Promise<string> {
    const parts = [];
    const count = 1 + below(type === 'Query' || depth === DEEPEST ? 2 : 3);
    for (let made = 0; made < count; made++) parts.push(await selection(type, depth));
    return `{ ${parts.join(' ')} }`;
  }

  const body = await selectionSet('Query', 0);
  const directive = load();
  const definitions = variables.map(({ definition }) => definition).join(', ');
  return {
    text: [
      `query${definitions && `(${definitions})`}${directive} ${body}`,
      ...fragments.map(({ name, type, text }) => `fragment ${name} on ${type} ${text}`),
    ].join('\n'),
    makeVariables: () =>
      JSON.parse(
        JSON.stringify(Object.fromEntries(variables.map(({ name, value }) => [name, value()]))),
      ),
  };
}
