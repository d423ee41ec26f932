import { createHash } from 'node:crypto';
import { transactionClient } from '../../db/transaction-client.js';
import type { Edit } from '../edit-context.js';
import { Rejection } from '../problems.js';
import type { Owners } from '../viewer.js';
import { digestArguments } from './digest-arguments.js';
import { KEPT_DAYS, type KeyedRequest } from './repeatable.js';

type Work<Result> = (edit: Edit) => Promise<Result>;

interface Claim<Result> {
  input: string;
  outcome: { result: Result; permits: Owners[] } | null;
}

// A repeat that arrives meanwhile waits here, until the first has committed or rolled back.
const CLAIM = `
  insert into request_key (id, input) values ($1, $2)
  on conflict (id) do update set input = request_key.input
  returning input, outcome`;

// Each key that is added clears away several that are due, so no timer is needed.
const REMEMBER = `
  with expired as (
    delete from request_key where id = any (array(
      select id from request_key where created_at < now() - interval '${KEPT_DAYS} days'
      order by created_at limit 20 for update skip locked))
  )
  update request_key set outcome = $2 where id = $1`;

const USED =
  'An earlier request with this key was saved, with other values. Nothing more was saved.';

/** Work that runs once for a key. The key is saved with its writes, so a failure leaves it unused. */
export async function onceOnly<Result extends object>(
  request: KeyedRequest | undefined,
  work: Work<Result>,
): Promise<Work<Result>> {
  if (!request) return work;
  const { mutation, key, args } = request;
  if (key.trim() === '' || [...key].length > 255) {
    return (edit) => {
      edit.problems.add('INVALID', ['requestKey'], 'A request key is 1 to 255 characters.');
      return work(edit);
    };
  }
  const place = request.transactions++;
  const input = await digestArguments(key, args);

  return async (edit) => {
    const scope = JSON.stringify([edit.viewer?.name, mutation, key, place]);
    const id = createHash('sha256').update(scope).digest('base64url');
    const client = await transactionClient(edit.em);
    const [claim] = (await client.query<Claim<Result>>(CLAIM, [id, input])).rows;

    if (claim?.outcome) {
      const { result, permits } = claim.outcome;
      for (const owners of permits) edit.permit(owners);
      if (claim.input === input) return result;
      throw new Rejection([{ code: 'TAKEN', field: ['requestKey'], message: USED }], result);
    }

    const permits: Owners[] = [];
    const result = await work({
      ...edit,
      permit(owners, refusal) {
        edit.permit(owners, refusal);
        permits.push({ charity: owners.charity, organiser: owners.organiser });
      },
    });
    edit.problems.stopIfAny();
    requireKeysOnly(mutation, result);
    await client.query(REMEMBER, [id, JSON.stringify({ result, permits })]);
    return result;
  };
}

/** Text that was kept here would outlive its erasure, and an object would not come back as it was. */
function requireKeysOnly(mutation: string, result: object): void {
  for (const [name, value] of Object.entries(result)) {
    const kinds = ['number', 'boolean', ...(/(^key|^id|Key|Id)s?$/.test(name) ? ['string'] : [])];
    if ([value].flat().every((each) => each == null || kinds.includes(typeof each))) continue;
    throw new Error(
      `${mutation} is repeatable, so "${name}" in its payload must be a number, a boolean, or a key whose name ends in Key or Id. Give a record with @ReloadedField.`,
    );
  }
}
