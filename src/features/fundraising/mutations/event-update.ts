import { Arg, Ctx, Mutation, Resolver } from 'type-graphql';
import { IdArg, VersionArg, type Version } from '../../../editing/arguments.js';
import type { EditContext } from '../../../editing/edit-context.js';
import { asInUse } from '../../../editing/in-use.js';
import { lockRecord } from '../../../editing/locks.js';
import { ForEditorsOf } from '../../../editing/permission.js';
import { Repeatable } from '../../../editing/repeats/repeatable.js';
import { transact } from '../../../editing/transact.js';
import { changeEvent, checkEvent, checkOrganiser, NOT_THEIR_EVENT } from '../event-changes.js';
import { FundraisingEvent } from '../event.entity.js';
import { EventUpdateInput } from '../event.inputs.js';
import { EventPayload } from '../fundraising.payloads.js';

@Resolver()
export class EventUpdate {
  @ForEditorsOf('organiser')
  @Repeatable()
  @Mutation(() => EventPayload, {
    description:
      "Changes an event. Its charities' shares follow. Changing its charities is IN_USE once it has donations.",
    nullable: true,
  })
  eventUpdate(
    @IdArg('id', 'The event.') id: string,
    @VersionArg() version: Version,
    @Arg('input', () => EventUpdateInput, { description: 'What to change.' })
    input: EventUpdateInput,
    @Ctx() context: EditContext,
  ): Promise<EventPayload> {
    return transact(context, async (edit) => {
      const organiser = await checkOrganiser(edit, input);
      const found = await lockRecord(edit, FundraisingEvent, { id, version });
      edit.permit({ organiser: found?.organiser.id }, NOT_THEIR_EVENT);
      if (input.organiserId != null) {
        edit.permit(
          { organiser: organiser?.id },
          'You can move an event only to an organiser that you are an editor of.',
        );
      }
      const changes = await checkEvent(edit, input, found);
      const event = edit.problems.stopIfAnyElse(found);

      if (changes.charities) await event.beneficiaries.load();
      if (organiser) event.organiser = organiser;
      changeEvent(edit, event, changes);
      event.version++;
      await edit.em.flush().catch((error: unknown) => {
        throw asInUse(error, ['input', 'charityIds']);
      });
      return { eventKey: event.id };
    });
  }
}
