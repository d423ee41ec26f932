import { Arg, Ctx, Mutation, Resolver } from 'type-graphql';
import { IdArg, VersionArg } from '../../../editing/arguments.js';
import type { EditContext } from '../../../editing/edit-context.js';
import { lockRecord } from '../../../editing/locks.js';
import { ForEditorsOf } from '../../../editing/permission.js';
import { Repeatable } from '../../../editing/repeats/repeatable.js';
import { transact } from '../../../editing/transact.js';
import { changeBoard, checkBoard, wholeBoard } from '../board.js';
import { markChanged } from '../charity-changes.js';
import { Charity } from '../../charity/charity.entity.js';
import { TrusteeSeatInput } from '../charity.inputs.js';
import { CharityPayload } from '../charity.payload.js';

@Resolver()
export class CharityTrusteesSet {
  @ForEditorsOf('charity')
  @Repeatable()
  @Mutation(() => CharityPayload, {
    description:
      'Makes a board match a list: seats are updated, added and removed. A trustee left with no seat is deleted.',
    nullable: true,
  })
  charityTrusteesSet(
    @IdArg('id', 'The charity.') id: string,
    @VersionArg({ nullable: false }) version: number,
    @Arg('trustees', () => [TrusteeSeatInput], { description: 'The whole board: up to 500 seats.' })
    trustees: TrusteeSeatInput[],
    @Ctx() context: EditContext,
  ): Promise<CharityPayload> {
    return transact(context, async (edit) => {
      const found = await lockRecord(edit, Charity, { id, version });
      edit.permit({ charity: found?.id });
      const board = await checkBoard(edit, found, wholeBoard(trustees, ['trustees']));
      const charity = edit.problems.stopIfAnyElse(found);

      await changeBoard(edit, charity, board);
      markChanged(charity);
      return { charityKey: charity.id };
    });
  }
}
