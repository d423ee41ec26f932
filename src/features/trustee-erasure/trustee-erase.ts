import { Ctx, Mutation, Resolver } from 'type-graphql';
import { IMPORT_WRITING } from '../../db/advisory-key.js';
import { transactionClient } from '../../db/transaction-client.js';
import { IdArg } from '../../editing/arguments.js';
import type { Edit, EditContext } from '../../editing/edit-context.js';
import { lockRows, noteMissing } from '../../editing/locks.js';
import { DeletePayload } from '../../editing/payload.js';
import { transact } from '../../editing/transact.js';
import { keyOfNodeId, toNodeId } from '../../graph/schema/node.js';
import { RegisterSeat, RegisterTrustee } from '../registers/entities.js';
import { markBoardsChanged } from '../trustee/trustee-changes.js';
import { Trustee } from '../trustee/trustee.entity.js';
import { Trusteeship } from '../trustee/trusteeship.entity.js';
import { eraseFromHistory } from '../history/erase-from-history.js';
import { FormerTrustee } from './former-trustee.entity.js';

/** One trustee, whom imports may have created again after each deletion. */
interface Subject {
  present: Trustee[];
  keys: number[];
  registerKey: string | null;
}

@Resolver()
export class TrusteeErase {
  @Mutation(() => DeletePayload, {
    description:
      "Removes a trustee from every board, and their name from the history and the registers' copy. No import of a register brings them back. For admins only.",
    nullable: true,
  })
  trusteeErase(
    @IdArg('id', 'The trustee, who may have been deleted already.') id: string,
    @Ctx() context: EditContext,
  ): Promise<DeletePayload> {
    return transact(context, async (edit) => {
      const { em, problems } = edit;
      // An import that is writing may be bringing the trustee back, in rows that cannot be seen yet.
      await em.execute(`select pg_advisory_xact_lock_shared(${IMPORT_WRITING})`);
      const found = await lockSubject(edit, keyOfNodeId(Trustee, id));
      if (!found) noteMissing(edit, Trustee, id, ['id']);
      const { present, keys, registerKey } = problems.stopIfAnyElse(found);

      await markBoardsChanged(edit, await em.find(Trusteeship, { trustee: present }));
      await em.nativeDelete(Trusteeship, { trustee: keys });
      await em.nativeDelete(Trustee, keys);
      await em.nativeUpdate(FormerTrustee, keys, { isErased: true });
      if (registerKey !== null) {
        await em.nativeDelete(RegisterSeat, { trusteeKey: registerKey });
        await em.nativeDelete(RegisterTrustee, { key: registerKey });
      }
      // Last, since the deletions above have just been recorded with the name.
      const ids = keys.map((key) => toNodeId(Trustee, key));
      await eraseFromHistory(await transactionClient(em), ids, 'name');
      return { deletedId: id };
    });
  }
}

/** The first lock also waits for an import that is writing, and keeps the next from starting. */
async function lockSubject({ em }: Edit, key: number | undefined): Promise<Subject | undefined> {
  if (key === undefined) return undefined;
  const known =
    (await lockRows(em, Trustee, [key])).get(key) ?? (await em.findOne(FormerTrustee, key));
  if (!known) return undefined;
  const { registerKey } = known;
  const same = registerKey === null ? { id: key } : { registerKey };
  const listed = await em.find(Trustee, same);
  const present = await lockRows(
    em,
    Trustee,
    listed.map(({ id }) => id),
  );
  const former = await em.find(FormerTrustee, same);
  const keys = [...new Set([...listed, ...former].map(({ id }) => id))];
  return { present: [...present.values()], keys, registerKey };
}
