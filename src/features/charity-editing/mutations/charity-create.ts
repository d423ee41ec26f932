import { Arg, Ctx, Mutation, Resolver } from 'type-graphql';
import type { EditContext } from '../../../editing/edit-context.js';
import { Repeatable } from '../../../editing/repeats/repeatable.js';
import { transact } from '../../../editing/transact.js';
import { logosOf } from '../../logo/logos.js';
import { changeBoard, checkBoard, wholeBoard } from '../board.js';
import { changeCharity, checkCharity, receiveLogo } from '../charity-changes.js';
import { Charity } from '../../charity/charity.entity.js';
import { CharityCreateInput } from '../charity.inputs.js';
import { CharityPayload } from '../charity.payload.js';

@Resolver()
export class CharityCreate {
  @Repeatable()
  @Mutation(() => CharityPayload, {
    description: 'Adds a charity, with its board and its logo.',
    nullable: true,
  })
  async charityCreate(
    @Arg('input', () => CharityCreateInput, { description: 'The new charity.' })
    input: CharityCreateInput,
    @Ctx() context: EditContext,
  ): Promise<CharityPayload> {
    const logo = await receiveLogo(logosOf(context), input);
    return transact(context, async (edit) => {
      const changes = await checkCharity(edit, input, logo);
      const request = wholeBoard(input.trustees ?? [], ['input', 'trustees']);
      const board = await checkBoard(edit, undefined, request);
      edit.problems.stopIfAny();

      const charity = new Charity();
      await changeBoard(edit, charity, board);
      await changeCharity(edit, logosOf(context), charity, changes);
      await edit.em.persist(charity).flush();
      return { charityKey: charity.id };
    });
  }
}
