import { Arg, Ctx, Mutation, Resolver } from 'type-graphql';
import type { EditContext } from '../../../editing/edit-context.js';
import { Repeatable } from '../../../editing/repeats/repeatable.js';
import { transact } from '../../../editing/transact.js';
import { OrganiserPayload } from '../fundraising.payloads.js';
import { FundraisingOrganiser } from '../organiser.entity.js';
import { checkOrganiserName, OrganiserInput } from '../organiser.input.js';

@Resolver()
export class OrganiserCreate {
  @Repeatable()
  @Mutation(() => OrganiserPayload, { description: 'Adds an organiser of events.', nullable: true })
  organiserCreate(
    @Arg('input', () => OrganiserInput, { description: 'The new organiser.' })
    input: OrganiserInput,
    @Ctx() context: EditContext,
  ): Promise<OrganiserPayload> {
    return transact(context, async ({ em, problems }) => {
      const name = problems.stopIfAnyElse(checkOrganiserName(problems, input));
      const organiser = em.create(FundraisingOrganiser, { name });
      await em.flush();
      return { organiserKey: organiser.id };
    });
  }
}
