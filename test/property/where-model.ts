import { getNamedType, isEnumType, isLeafType, type GraphQLSchema } from 'graphql';
import type { Seeded } from '../support/seeded.js';

// Random `where` trees for any schema, and a plain evaluator of them over records held in memory.

type Ask = (text: string, variables?: object) => Promise<any>;

const JUNCTIONS = ['and', 'or', 'not'];
const isValueTest = (type: any) => /Test_*$/.test(type.name);
const isListTest = (type: any) => 'every' in type.getFields();

export async function whereModel(schema: GraphQLSchema, ask: Ask, roots: string[]) {
  const fieldsOf = (type: any) => (getNamedType(type) as any).getFields();
  const recordTypeOf = (field: any) =>
    getNamedType(fieldsOf(field.type).nodes?.type ?? field.type) as any;
  const whereOf = (field: any) => field.args.find(({ name }: any) => name === 'where').type;
  const membersOf = (where: any) =>
    Object.values<any>(where.getFields()).filter(
      ({ name }) => !JUNCTIONS.includes(name) && name !== 'search',
    );
  const innerOf = ({ type }: any) => (isListTest(type) ? type.getFields().some.type : type);
  const isNode = (type: any) => type.getInterfaces().length > 0;

  /** Selects all that can be tested of a record. Related nodes come by their ids. */
  function selectionOf(type: any, where: any): string {
    const parts = membersOf(where).map((member) => {
      const field = type.getFields()[member.name];
      if (isLeafType(getNamedType(field.type))) return member.name;
      const target = recordTypeOf(field);
      const below = isNode(target) ? '{ id }' : selectionOf(target, innerOf(member));
      return fieldsOf(field.type).nodes
        ? `${member.name}(first: 100) { nodes ${below} }`
        : `${member.name} ${below}`;
    });
    return `{ ${parts.join(' ')} }`;
  }

  const records = new Map<string, any>();
  const byWhere = new Map<any, any[]>();
  const related = (value: any) =>
    [value?.nodes ?? value ?? []].flat().map((each) => records.get(each.id) ?? each);

  async function gather(type: any, where: any, found: any[]) {
    let fresh = found;
    if (isNode(type)) {
      const ids = [...new Set(found.map(({ id }) => id))].filter((id) => !records.has(id));
      for (fresh = []; ids.length > 0;) {
        const text = `query ($ids: [ID!]!) { nodes(ids: $ids) { ... on ${type.name} ${selectionOf(type, where)} } }`;
        fresh.push(...(await ask(text, { ids: ids.splice(0, 100) })).nodes);
      }
      for (const record of fresh) records.set(record.id, record);
    }
    byWhere.set(where, [...(byWhere.get(where) ?? []), ...fresh]);
    if (fresh.length === 0) return;
    for (const member of membersOf(where).filter(({ type: each }) => !isValueTest(each))) {
      const below = fresh.flatMap((record) => related(record[member.name]));
      await gather(recordTypeOf(type.getFields()[member.name]), innerOf(member), below);
    }
  }
  for (const name of roots) {
    const field = schema.getQueryType()!.getFields()[name];
    const { list } = await ask(`{ list: ${name}(first: 100) { nodes { id } } }`);
    await gather(recordTypeOf(field), whereOf(field), list.nodes);
  }

  function randomWhere(random: Seeded, where: any, depth: number): any {
    const { pick, below, chance, some } = random;
    const known = byWhere.get(where) ?? [];
    const entries = Array.from({ length: pick([0, 1, 1, 1, 1, 1, 2, 2]) }, () => {
      if (depth > 0 && chance(0.35)) {
        const name = pick(JUNCTIONS);
        const inner = () => randomWhere(random, where, depth - 1);
        return [
          name,
          name === 'not' ? inner() : Array.from({ length: pick([0, 1, 2, 2, 2]) }, inner),
        ];
      }
      if (where.getFields().search && chance(0.05))
        return ['search', pick(['meadow', 'fund MEADOW', 'eclair trust', 'meadoww'])];
      const [tests, relations] = [true, false].map((wanted) =>
        membersOf(where).filter(({ type }) => isValueTest(type) === wanted),
      );
      const member = pick(depth > 0 && relations.length > 0 && chance(0.5) ? relations : tests);
      if (isValueTest(member.type)) {
        const values = known.flatMap((record) => record[member.name] ?? []);
        return [member.name, randomTest(random, member.type, values)];
      }
      const inner = () => randomWhere(random, innerOf(member), depth - 1);
      if (!isListTest(member.type)) return [member.name, inner()];
      const count = () => randomTest(random, member.type.getFields().count.type, [0, 1, 2, 3, 5]);
      const asked = some(['some', 'none', 'every', 'count'], 1 + below(2));
      return [
        member.name,
        Object.fromEntries(asked.map((name) => [name, name === 'count' ? count() : inner()])),
      ];
    });
    return Object.fromEntries(entries);
  }

  function holds(where: any, given: any, record: any): boolean {
    return Object.entries<any>(given).every(([name, test]) => {
      if (name === 'not') return !holds(where, test, record);
      if (name === 'and') return test.every((each: any) => holds(where, each, record));
      if (name === 'or') return test.some((each: any) => holds(where, each, record));
      if (name === 'search') return hasEveryWord(record, test);
      const member = where.getFields()[name];
      if (isValueTest(member.type)) return passes(member.type.name, test, record[name]);
      const all = related(record[name]);
      const meeting = (inner: any) =>
        all.filter((each) => holds(innerOf(member), inner, each)).length;
      if (!isListTest(member.type)) return meeting(test) > 0;
      const { some, none, every, count } = test;
      return (
        (count ? passes('IntTest', count, meeting(some ?? {})) : !some || meeting(some) > 0) &&
        (!none || meeting(none) === 0) &&
        (!every || meeting(every) === all.length)
      );
    });
  }

  return { whereOf, recordTypeOf, records, randomWhere, holds };
}

function randomTest({ pick, some, below, chance }: Seeded, type: any, values: any[]) {
  const entries = some(Object.values<any>(type.getFields()), pick([1, 1, 1, 2])).map(
    ({ name, type: operand }) => {
      if (name === 'isNull') return [name, chance(0.5)];
      const named = getNamedType(operand);
      const pool = isEnumType(named) && values.length === 0 ? [named.getValues()[0].name] : values;
      if (/^(in|has)/.test(name)) return [name, some(pool, below(4))];
      const value = pick(pool);
      if (value === undefined || !/^(startsWith|contains)$/.test(name)) return [name, value];
      const start = name === 'contains' ? below(value.length) : 0;
      const part = value.slice(start, start + 1 + below(8));
      return [name, pick([part, part.toUpperCase(), part.toLowerCase(), '%', '_', '.'])];
    },
  );
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

function passes(typeName: string, test: object, value: any): boolean {
  const ordered = (each: any) => (typeName === 'MoneyTest' ? Number(each) : each);
  return Object.entries(test).every(([name, operand]) => {
    if (name === 'isNull') return (value === null) === operand;
    if (value === null) return false;
    const [own, given] = [ordered(value), ordered(operand)];
    return {
      eq: () => own === given,
      gt: () => own > given,
      gte: () => own >= given,
      lt: () => own < given,
      lte: () => own <= given,
      in: () => operand.includes(value),
      startsWith: () => value.toLowerCase().startsWith(operand.toLowerCase()),
      contains: () => value.toLowerCase().includes(operand.toLowerCase()),
      hasAny: () => operand.some((each: any) => value.includes(each)),
      hasAll: () => operand.every((each: any) => value.includes(each)),
    }[name]!();
  });
}

function hasEveryWord({ name, title, otherNames = [] }: any, typed: string) {
  const wordsOf = (text: string) =>
    text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase().split(' ');
  const own = [name ?? title, ...otherNames].flatMap(wordsOf);
  return wordsOf(typed).every((word) => own.includes(word));
}
