import 'reflect-metadata';
import { Field, InputType, registerEnumType } from 'type-graphql';
import { bothWays } from '../graph/schema/conditions.js';
import { connectionArgs } from '../graph/schema/connection.js';
import type { Listing } from '../graph/schema/listing.js';
import type { EntityClass } from '../graph/schema/needs.js';
import { bySearch, SEARCH_RULES } from './by-search.js';
import { searchTests } from './every-word.js';

@InputType({ description: 'Narrows a list by name.' })
class NameFilter {
  @Field(() => String, { nullable: true, description: `Words of the name. ${SEARCH_RULES}` })
  search?: string;
}

enum NameOrder {
  NAME_ASC = 'NAME_ASC',
  NAME_DESC = 'NAME_DESC',
}

registerEnumType(NameOrder, {
  name: 'NameOrder',
  description: 'An order by name, without regard to case or accents.',
  valuesConfig: {
    NAME_ASC: { description: 'From A to Z.' },
    NAME_DESC: { description: 'From Z to A.' },
  },
});

const args = connectionArgs(NameFilter, NameOrder, 'NAME_ASC');

/** Lists an entity that has `sortName` and `search` columns and nothing else to filter by. */
export function nameListing(entity: EntityClass, rows?: number): Listing {
  return {
    entity,
    args,
    filters: { search: bySearch() },
    orders: bothWays('NAME', 'sortName', 'text'),
    where: { rows, tests: searchTests },
    chooseOrder: (asked) => asked ?? NameOrder.NAME_ASC,
  };
}
