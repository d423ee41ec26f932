import { Ctx, Mutation, Resolver } from 'type-graphql';
import { IdArg } from '../../../editing/arguments.js';
import type { EditContext } from '../../../editing/edit-context.js';
import { lockRecord } from '../../../editing/locks.js';
import { ForEditorsOf } from '../../../editing/permission.js';
import { transact } from '../../../editing/transact.js';
import { keyOfNodeId } from '../../../graph/schema/node.js';
import { Trustee } from '../../trustee/trustee.entity.js';
import { changeBoard, checkBoard } from '../board.js';
import { markChanged } from '../charity-changes.js';
import { Charity } from '../../charity/charity.entity.js';
import { CharityPayload } from '../charity.payload.js';

@Resolver()
export class TrusteeRemove {
  @ForEditorsOf('charity')
  @Mutation(() => CharityPayload, {
    description: 'Removes one seat from a board. A trustee left with no seat is deleted.',
    nullable: true,
  })
  trusteeRemove(
    @IdArg('charityId', 'The charity.') id: string,
    @IdArg('trusteeId', 'The trustee who leaves.') trusteeId: string,
    @Ctx() context: EditContext,
  ): Promise<CharityPayload> {
    const leaver = keyOfNodeId(Trustee, trusteeId);
    return transact(context, async (edit) => {
      const found = await lockRecord(edit, Charity, { id, field: ['charityId'] });
      edit.permit({ charity: found?.id });
      const charity = edit.problems.stopIfAnyElse(found);
      const path = ['trusteeId'];
      const board = await checkBoard(edit, charity, {
        path,
        entries: [],
        unseats: (key) => key === leaver,
      });
      if (board.removed.length === 0) {
        edit.problems.add('NOT_FOUND', path, 'That trustee is not on this board. Load it again.');
      }
      edit.problems.stopIfAny();

      await changeBoard(edit, charity, board);
      markChanged(charity);
      return { charityKey: charity.id };
    });
  }
}
