import type { EntityManager } from '@mikro-orm/postgresql';
import { GraphQLInt, type GraphQLArgument, type GraphQLObjectType } from 'graphql';
import { LARGEST_OFFSET } from '../paging/page-shape.js';
import { inputOf } from '../schema/list-additions.js';
import { needOf, type EntityClass } from '../schema/needs.js';
import { InputTypes } from './input-types.js';
import { Subjects, takesWhere } from './subjects.js';
import { entityAskedOf } from './where-argument.js';

const WHERE = 'Keeps the rows of which this holds, beside any `filter`.';
const OFFSET = `How many rows to pass over first: ${LARGEST_OFFSET} at most. It does not go with \`last\`.`;

/** Gives each list `where` and `offset`, and each `@Where()` its type. Returns what is wrong. */
export function addWheres(
  types: readonly GraphQLObjectType[],
  taken: Set<string>,
  em: EntityManager,
): string[] {
  const fields = types.flatMap((type) => Object.values(type.getFields()));
  const lists = fields.map(needOf).filter((need) => need?.kind === 'list');
  const subjects = new Subjects(types, lists, new InputTypes(taken), em);
  const problems: string[] = [];

  for (const field of fields) {
    const whereOf = (entity: EntityClass, description: string): GraphQLArgument[] => {
      const { subject, type } = subjects.of(entity) ?? {};
      if (type) return [{ ...inputOf('where', type, description), extensions: { subject } }];
      problems.push(`${field.name} takes a where of ${entity.name}, which no field gives.`);
      return [];
    };
    const need = needOf(field);
    const hasOwn = field.args.some(({ name }) => name === 'where' || name === 'offset');
    field.args = field.args.flatMap((argument) => {
      const entity = entityAskedOf(argument);
      return entity ? whereOf(entity, argument.description ?? '') : argument;
    });
    if (need?.kind !== 'list' || need.gives || hasOwn || !takesWhere(field, need)) continue;
    field.args = [
      ...field.args,
      ...whereOf(need.listing.entity, WHERE),
      inputOf('offset', GraphQLInt, OFFSET),
    ];
  }
  return problems;
}
