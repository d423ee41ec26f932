import { Arg, Ctx, Mutation, Resolver } from 'type-graphql';
import { IdArg } from '../../../editing/arguments.js';
import type { EditContext } from '../../../editing/edit-context.js';
import { lockRecord } from '../../../editing/locks.js';
import { ForEditorsOf } from '../../../editing/permission.js';
import { Repeatable } from '../../../editing/repeats/repeatable.js';
import { transact } from '../../../editing/transact.js';
import { changeBoard, checkBoard } from '../board.js';
import { markChanged } from '../charity-changes.js';
import { Charity } from '../../charity/charity.entity.js';
import { TrusteeSeatInput } from '../charity.inputs.js';
import { CharityPayload } from '../charity.payload.js';

@Resolver()
export class TrusteeAppoint {
  @ForEditorsOf('charity')
  @Repeatable()
  @Mutation(() => CharityPayload, {
    description: 'Adds one seat to a board, or updates it if that trustee already sits there.',
    nullable: true,
  })
  trusteeAppoint(
    @IdArg('charityId', 'The charity.') id: string,
    @Arg('input', () => TrusteeSeatInput, { description: 'The seat.' }) input: TrusteeSeatInput,
    @Ctx() context: EditContext,
  ): Promise<CharityPayload> {
    return transact(context, async (edit) => {
      const found = await lockRecord(edit, Charity, { id, field: ['charityId'] });
      edit.permit({ charity: found?.id });
      const path = ['input'];
      const entries = [{ input, path }];
      const board = await checkBoard(edit, found, { path, entries, unseats: () => false });
      const charity = edit.problems.stopIfAnyElse(found);

      const [trustee] = await changeBoard(edit, charity, board);
      markChanged(charity);
      await edit.em.flush();
      return { charityKey: charity.id, trusteeKey: trustee?.id };
    });
  }
}
