import 'reflect-metadata';
import { raw, type FilterQuery } from '@mikro-orm/core';
import { getArgumentValues, type GraphQLArgument } from 'graphql';
import { Args, ArgsType, createParameterDecorator, Extensions, Field } from 'type-graphql';
import { runOf, type ResolverContext } from '../execution/graph-context.js';
import { bindQuestion } from '../loading/bind.js';
import { nodeOf } from '../resolving/declared-resolvers.js';
import type { EntityClass } from '../schema/needs.js';
import { StatementBuilder } from '../sql/statement-builder.js';
import { filterOf } from './write-where.js';

type ParameterDecorator = ReturnType<typeof createParameterDecorator>;

/** What `@Where()` gives. */
export type WhereFilter<Entity> = FilterQuery<Entity>;

/** Stands in a parameter list after the real ones, where TypeGraphQL finds the argument. */
const SPARE_PLACE = 30;

/** Gives a resolver the argument `where`, as a filter for `em.find`. It is priced as a root list's. */
export function Where(entity: () => EntityClass): ParameterDecorator {
  @ArgsType()
  class Argument {
    // The schema gives it its real type, once that has been derived.
    @Extensions({ whereOf: entity })
    @Field(() => Boolean, { nullable: true, description: 'Keeps the records of which this holds.' })
    where?: unknown;
  }
  const give = createParameterDecorator<ResolverContext>(async ({ context, info }) => {
    const { prepared, variables, visibility } = runOf(context).options;
    const [node, field] = [nodeOf(info), info.parentType.getFields()[info.fieldName]];
    const question = prepared.plan.questions.get(node);
    if (!question || !field) return {};

    const { subject, test } = question;
    const builder = new StatementBuilder(context.em, [question]);
    const select = builder.from(subject.meta.class as EntityClass);
    const column = (property: string): string => select.column(property);
    select.addSql(column(subject.key.property));
    select.where(filterOf(test, { builder, owner: question, subject, column, areInHand: false }));
    const sql = builder.withClause() + select.toSql();

    const bound = bindQuestion(question, getArgumentValues(field, node, variables));
    const values = builder.parameters.map(({ name }) => bound[name]);
    const fragment = withValues((await visibility?.narrow(sql)) ?? sql, values);
    return { [subject.key.property]: { $in: fragment } };
  });
  return (prototype, method, index) => {
    give(prototype, method, index);
    Args(() => Argument)(prototype, method, SPARE_PLACE);
  };
}

export function entityAskedOf({ extensions }: GraphQLArgument): EntityClass | undefined {
  return (extensions.whereOf as (() => EntityClass) | undefined)?.();
}

/** A text, be it in quotes or between dollars; or else a placeholder. */
const TEXT_OR_PLACEHOLDER = /(E?)'((?:[^']|'')*)'|(\$[a-z]*\$)[^]*?\3|\$(\d+)/g;

/** MikroORM's placeholder is any "?", so a text that has one becomes a value too. */
function withValues(sql: string, bound: readonly unknown[]): unknown {
  const values: string[] = [];
  const text = sql.replace(
    TEXT_OR_PLACEHOLDER,
    (found, isEscaped, inner?: string, _tag?, place?: string) => {
      if (place) values.push(literalOf(bound[Number(place) - 1]));
      else if (!inner?.includes('?')) return found;
      else values.push(inner.replace(isEscaped ? /(['\\])\1/g : /(')'/g, '$1'));
      return '?';
    },
  );
  return raw(`(${text})`, values);
}

function literalOf(value: unknown): string {
  if (!Array.isArray(value)) return String(value);
  return `{${value.map((each) => `"${String(each).replace(/["\\]/g, '\\$&')}"`).join()}}`;
}
