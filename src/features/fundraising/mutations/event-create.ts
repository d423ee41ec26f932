import { Arg, Ctx, Mutation, Resolver } from 'type-graphql';
import type { EditContext } from '../../../editing/edit-context.js';
import { ForEditorsOf } from '../../../editing/permission.js';
import { Repeatable } from '../../../editing/repeats/repeatable.js';
import { transact } from '../../../editing/transact.js';
import { changeEvent, checkEvent, checkOrganiser } from '../event-changes.js';
import { FundraisingEvent } from '../event.entity.js';
import { EventCreateInput } from '../event.inputs.js';
import { freeFurl } from '../free-furl.js';
import { EventPayload } from '../fundraising.payloads.js';

@Resolver()
export class EventCreate {
  @ForEditorsOf('organiser')
  @Repeatable()
  @Mutation(() => EventPayload, {
    description: 'Adds an event, which benefits one charity or several.',
    nullable: true,
  })
  eventCreate(
    @Arg('input', () => EventCreateInput, { description: 'The new event.' })
    input: EventCreateInput,
    @Ctx() context: EditContext,
  ): Promise<EventPayload> {
    const furl = input.furl?.trim() || undefined;
    const proceeds = input.proceeds ?? '0.00';
    return transact(context, async (edit) => {
      const organiser = await checkOrganiser(edit, input);
      edit.permit({ organiser: organiser?.id });
      const changes = await checkEvent(edit, { ...input, furl, proceeds });

      const event = new FundraisingEvent();
      event.organiser = edit.problems.stopIfAnyElse(organiser);
      changeEvent(edit, event, changes);
      if (!furl) event.furl = await freeFurl(edit.em, event);
      await edit.em.persist(event).flush();
      return { eventKey: event.id };
    });
  }
}
