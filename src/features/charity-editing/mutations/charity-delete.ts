import { Ctx, Mutation, Resolver } from 'type-graphql';
import { IdArg, VersionArg, type Version } from '../../../editing/arguments.js';
import type { EditContext } from '../../../editing/edit-context.js';
import { lockRecord } from '../../../editing/locks.js';
import { DeletePayload } from '../../../editing/payload.js';
import { transact } from '../../../editing/transact.js';
import { logosOf } from '../../logo/logos.js';
import { Beneficiary } from '../../fundraising/beneficiary.entity.js';
import { changeBoard, checkBoard, wholeBoard } from '../board.js';
import { Charity } from '../../charity/charity.entity.js';

@Resolver()
export class CharityDelete {
  @Mutation(() => DeletePayload, {
    description:
      'Deletes a charity, its logo, and its trustees who have no other seat. IN_USE while it has donations, or while an event benefits it, as that would change the shares of others.',
    nullable: true,
  })
  charityDelete(
    @IdArg('id', 'The charity.') id: string,
    @VersionArg() version: Version,
    @Ctx() context: EditContext,
  ): Promise<DeletePayload> {
    return transact(context, async (edit) => {
      const { em, problems } = edit;
      const found = await lockRecord(edit, Charity, { id, version });
      const events = found ? await em.count(Beneficiary, { charity: found }) : 0;
      if (events > 0) {
        const message = `This charity benefits from ${events === 1 ? 'an event' : `${events} events`}. Take it off each event first, or mark it inactive.`;
        problems.add('IN_USE', ['id'], message);
      }
      const charity = problems.stopIfAnyElse(found);

      await changeBoard(edit, charity, await checkBoard(edit, charity, wholeBoard([], ['id'])));
      if (charity.logo) await logosOf(context).remove(edit, charity.logo);
      em.remove(charity);
      return { deletedId: id };
    });
  }
}
