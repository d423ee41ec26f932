import {
  GraphQLBoolean,
  GraphQLInputObjectType,
  GraphQLInt,
  GraphQLList,
  GraphQLNonNull,
  type GraphQLInputFieldConfigMap,
  type GraphQLInputType,
  type GraphQLLeafType,
} from 'graphql';
import { COMPARISONS, LIST_OPERATORS, OPERATOR_DESCRIPTIONS } from './operators.js';

type Fields = () => GraphQLInputFieldConfigMap;

/** The input types of one schema's wheres. Where it has a name already, the derived type gives way. */
export class InputTypes {
  private readonly made = new Map<string, GraphQLInputObjectType>();

  constructor(private readonly taken: Set<string>) {}

  ofRecord(name: string, typeName: string, members: Fields): GraphQLInputObjectType {
    const description = `A test of one ${typeName}. All of its fields must hold, and each is true or false, never unknown.`;
    const type: GraphQLInputObjectType = this.named(`${name}Where`, description, () => ({
      and: { type: listOf(type), description: 'Each of these holds. True when empty.' },
      or: { type: listOf(type), description: 'One of these holds at least. False when empty.' },
      not: { type, description: 'This does not hold.' },
      ...members(),
    }));
    return type;
  }

  ofEmbedded(typeName: string, members: Fields): GraphQLInputObjectType {
    return this.named(`${typeName}Where`, `A test of one ${typeName}.`, members);
  }

  ofRecords(type: GraphQLInputObjectType, typeName: string): GraphQLInputObjectType {
    const count = this.ofValue('Int', GraphQLInt, [...Object.keys(COMPARISONS), 'isNull']);
    const name = type.name.replace(/Where_*$/, 'ListWhere');
    return this.named(name, `Tests of related ${typeName} records.`, () => ({
      some: { type, description: 'One of them meets this at least.' },
      none: { type, description: 'None of them meets this.' },
      every: { type, description: 'Each of them meets this. It also holds when there are none.' },
      count: {
        type: count,
        description: 'How many meet `some`, when that is given; otherwise how many there are.',
      },
    }));
  }

  ofValue(name: string, operand: GraphQLLeafType, operators: string[]): GraphQLInputObjectType {
    const typeOf = (operator: string): GraphQLInputType => {
      if (operator === 'isNull') return GraphQLBoolean;
      return LIST_OPERATORS.includes(operator) ? listOf(operand) : operand;
    };
    return this.named(`${name}Test`, 'Tests of one value, all of which must hold.', () =>
      Object.fromEntries(
        operators.map((each) => [
          each,
          { type: typeOf(each), description: OPERATOR_DESCRIPTIONS[each] },
        ]),
      ),
    );
  }

  private named(wanted: string, description: string, fields: Fields): GraphQLInputObjectType {
    const known = this.made.get(wanted);
    if (known) return known;
    let name = wanted;
    while (this.taken.has(name)) name += '_';
    const type = new GraphQLInputObjectType({ name, description, fields });
    this.taken.add(name);
    this.made.set(wanted, type);
    return type;
  }
}

function listOf(type: GraphQLInputObjectType | GraphQLLeafType): GraphQLInputType {
  return new GraphQLList(new GraphQLNonNull(type));
}
