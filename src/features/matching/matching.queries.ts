import { Arg, Ctx, Field, InputType, Int, ObjectType, Query, Resolver } from 'type-graphql';
import { Regulator } from '../../editing/rules/registration.js';
import { runOf, type GraphContext, type Reader } from '../../graph/execution/graph-context.js';
import { inputError } from '../../graph/input-error.js';
import { Priced } from '../../graph/schema/fields.js';
import type { Price } from '../../graph/schema/needs.js';
import { SEARCH_WORK } from '../../search/by-search.js';
import { Charity } from '../charity/charity.entity.js';
import { MOST_CANDIDATES, type Match } from './choose.js';
import type { Clue } from './clues.js';
import { matchCharities } from './match-charities.js';

export const MOST_CLUES = 50;

@InputType({ description: 'What you know of one charity.' })
class CharityClue implements Clue {
  @Field(() => String, { description: 'Any of its names, as someone wrote it, or its number.' })
  name!: string;

  @Field(() => String, {
    nullable: true,
    description: 'Its postcode, or the district alone. Other text is no clue.',
  })
  postcode?: string | null;

  @Field(() => String, { nullable: true, description: 'Its website. Other text is no clue.' })
  website?: string | null;

  @Field(() => Regulator, { nullable: true, description: 'Whose registration is wanted.' })
  regulator?: Regulator | null;
}

@ObjectType({ description: 'A charity that a clue may mean.' })
class CharityCandidate {
  @Field(() => Charity, { name: 'charity', description: 'The charity.' })
  id!: number;

  @Field(() => Int, {
    description: 'How well it fits, from 0 to 100. Namesakes can all have 100.',
  })
  score!: number;
}

@ObjectType({ description: 'What was found for one clue.' })
class CharityMatch {
  @Field(() => Charity, {
    name: 'charity',
    nullable: true,
    description:
      'Given only when it is safe to take with nobody looking. A namesake, a name that many bear or a clue that differs leaves it null.',
  })
  charityId!: number | null;

  @Field(() => [CharityCandidate], {
    description: `Up to ${MOST_CANDIDATES}, the best first. A safe match is the first.`,
  })
  @Priced(() => ({ items: MOST_CANDIDATES, work: 0 }))
  candidates!: CharityCandidate[];
}

/** As a search for each, since any may need one. */
function priceOf({ clues }: { clues: readonly Clue[] }): Price {
  if (clues.length <= MOST_CLUES) return { items: clues.length, work: clues.length * SEARCH_WORK };
  throw inputError(
    `"clues" takes up to ${MOST_CLUES} clues, but got ${clues.length}. Send several requests.`,
    'clues',
  );
}

@Resolver()
export class MatchingQueries {
  @Query(() => [CharityMatch], {
    description:
      'Finds the charities that a list of names means: one answer for each clue, in order.',
  })
  @Priced(priceOf)
  charityMatches(
    @Arg('clues', () => [CharityClue], { description: `Up to ${MOST_CLUES}.` }) clues: Clue[],
    @Ctx() context: GraphContext,
  ): Promise<Match[]> {
    return matchCharities(clues, readerOf(context));
  }
}

/** Reads as the request's own steps do: in its turn, and only the rows that it may see. */
function readerOf(context: GraphContext): Reader {
  const { read, visibility, allowance } = runOf(context).options;
  return async (whole, values) => {
    const statement = visibility ? await visibility.narrowStatement(whole) : whole;
    return allowance.inTurn(() => read(statement, values));
  };
}
