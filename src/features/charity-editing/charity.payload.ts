import { ObjectType } from 'type-graphql';
import { Payload } from '../../editing/payload.js';
import { ReloadedField } from '../../graph/schema/fields.js';
import { Trustee } from '../trustee/trustee.entity.js';
import { Charity } from '../charity/charity.entity.js';

@ObjectType({ description: 'The result of changing a charity or its board.' })
export class CharityPayload extends Payload {
  @ReloadedField(() => Charity, 'The charity as it now is; null after a user error.', {
    name: 'charity',
  })
  charityKey?: number;

  @ReloadedField(
    () => Trustee,
    'Whom `trusteeAppoint` seated; null for any other mutation, and after a user error.',
    { name: 'trustee' },
  )
  trusteeKey?: number;
}
