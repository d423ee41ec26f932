import { Arg, Ctx, Mutation, Resolver } from 'type-graphql';
import { IdArg, VersionArg, type Version } from '../../../editing/arguments.js';
import type { EditContext } from '../../../editing/edit-context.js';
import { lockRecord } from '../../../editing/locks.js';
import { ForEditorsOf } from '../../../editing/permission.js';
import { Repeatable } from '../../../editing/repeats/repeatable.js';
import { transact } from '../../../editing/transact.js';
import { OrganiserPayload } from '../fundraising.payloads.js';
import { FundraisingOrganiser } from '../organiser.entity.js';
import { checkOrganiserName, OrganiserInput } from '../organiser.input.js';

@Resolver()
export class OrganiserUpdate {
  @ForEditorsOf('organiser')
  @Repeatable()
  @Mutation(() => OrganiserPayload, { description: 'Renames an organiser.', nullable: true })
  organiserUpdate(
    @IdArg('id', 'The organiser.') id: string,
    @VersionArg() version: Version,
    @Arg('input', () => OrganiserInput, { description: 'Its new details.' }) input: OrganiserInput,
    @Ctx() context: EditContext,
  ): Promise<OrganiserPayload> {
    return transact(context, async (edit) => {
      const found = await lockRecord(edit, FundraisingOrganiser, { id, version });
      edit.permit({ organiser: found?.id });
      const name = checkOrganiserName(edit.problems, input);
      const organiser = edit.problems.stopIfAnyElse(found);

      organiser.name = edit.problems.stopIfAnyElse(name);
      organiser.version++;
      return { organiserKey: organiser.id };
    });
  }
}
