import { Field, ID, ObjectType } from 'type-graphql';
import { UserError } from './user-error.js';

@ObjectType()
export abstract class Payload {
  @Field(() => [UserError], {
    description: 'Every problem found. If there is one, the mutation wrote nothing.',
  })
  userErrors!: UserError[];
}

@ObjectType({ description: 'The result of deleting a record.' })
export class DeletePayload extends Payload {
  @Field(() => ID, { description: 'The id that it had; null after a user error.', nullable: true })
  deletedId?: string;
}
