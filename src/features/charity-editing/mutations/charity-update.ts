import { Arg, Ctx, Mutation, Resolver } from 'type-graphql';
import { IdArg, VersionArg, type Version } from '../../../editing/arguments.js';
import type { EditContext } from '../../../editing/edit-context.js';
import { lockRecord } from '../../../editing/locks.js';
import { ForEditorsOf, requireOwner } from '../../../editing/permission.js';
import { Repeatable } from '../../../editing/repeats/repeatable.js';
import { transact } from '../../../editing/transact.js';
import { keyOfNodeId } from '../../../graph/schema/node.js';
import { logosOf } from '../../logo/logos.js';
import { changeBoard, checkBoard, wholeBoard } from '../board.js';
import { changeCharity, checkCharity, markChanged, receiveLogo } from '../charity-changes.js';
import { Charity } from '../../charity/charity.entity.js';
import { CharityUpdateInput } from '../charity.inputs.js';
import { CharityPayload } from '../charity.payload.js';

// They say which registered charity this is, and imports match by them.
const IDENTITY = ['registration', 'regulator', 'orgId'] as const;

@Resolver()
export class CharityUpdate {
  @ForEditorsOf('charity')
  @Repeatable()
  @Mutation(() => CharityPayload, {
    description:
      "Changes a charity's details, its logo or its board. A former acronym still finds it.",
    nullable: true,
  })
  async charityUpdate(
    @IdArg('id', 'The charity.') id: string,
    @VersionArg() version: Version,
    @Arg('input', () => CharityUpdateInput, { description: 'What to change.' })
    input: CharityUpdateInput,
    @Ctx() context: EditContext,
  ): Promise<CharityPayload> {
    // Converting an image is slow, so one that would be refused is never read.
    requireOwner(await context.identify(), { charity: keyOfNodeId(Charity, id) });
    const logo = await receiveLogo(logosOf(context), input);
    return transact(context, async (edit) => {
      const found = await lockRecord(edit, Charity, { id, version });
      edit.permit({ charity: found?.id });
      const changes = await checkCharity(edit, input, logo, found);
      if (IDENTITY.some((name) => changes.details[name] !== undefined)) {
        edit.permit(
          {},
          "Only an administrator can change a charity's number, regulator or org id.",
        );
      }
      const board =
        input.trustees &&
        (await checkBoard(edit, found, wholeBoard(input.trustees, ['input', 'trustees'])));
      const charity = edit.problems.stopIfAnyElse(found);

      if (board) await changeBoard(edit, charity, board);
      await changeCharity(edit, logosOf(context), charity, changes);
      markChanged(charity);
      return { charityKey: charity.id };
    });
  }
}
