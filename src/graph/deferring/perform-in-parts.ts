import { Kind, locatedError } from 'graphql';
import type { OperationRequest, Result, Variables } from '../execution/executor.js';
import type { Operation } from '../execution/operations.js';
import { Explanation } from '../loading/explain.js';
import { deliverAfter, type Runner } from './deliver.js';
import { IDS, type Piece } from './split.js';

/** The executor's two halves. */
interface Performer {
  operationOf: (request: OperationRequest, variables: Variables) => Operation | Promise<Operation>;
  perform: (
    operation: Operation,
    request: OperationRequest,
    variables: Variables,
    explanation: Explanation | undefined,
  ) => Promise<Result>;
}

/** Runs the first piece, and readies the others. */
export async function performInParts(
  { operationOf, perform }: Performer,
  whole: Operation,
  first: Piece,
  request: OperationRequest,
  variables: Variables,
  explanation: Explanation | undefined,
): Promise<Result> {
  const { allowance } = request.context;
  const pay = allowance.prepaid(whole.cost);
  const fragments = request.document.definitions.filter(
    ({ kind }) => kind === Kind.FRAGMENT_DEFINITION,
  );

  async function runPiece(
    { number, operation }: Piece,
    ids: string[],
    label?: string,
  ): Promise<Result> {
    const own: OperationRequest = {
      ...request,
      documentKey: `${whole.key} ${number}`,
      document: { kind: Kind.DOCUMENT, definitions: [operation, ...fragments] },
      operation,
      variables: { ...request.variables, [IDS]: ids },
      // Parts run side by side, and see the data of different moments.
      context: { ...request.context },
    };
    const coerced = Object.assign(Object.create(null) as Variables, variables, { [IDS]: ids });
    const prepared = await operationOf(own, coerced);
    const refusal = pay(prepared.cost);
    if (refusal) throw refusal;
    const ran = explanation && new Explanation(prepared.cost.priced);
    const result = await perform(prepared, own, coerced, ran);
    if (ran)
      explanation.addPart(ran, number > 0 ? { part: number, label: label ?? null } : undefined);
    return result;
  }

  const result = await runPiece(first, []);
  const run: Runner['run'] = ({ piece }, label, ids) =>
    runPiece(piece, ids, label).catch((error: unknown) => ({
      errors: [locatedError(error, undefined)],
    }));
  const later = deliverAfter(first, result, { run, variables, allowance });
  const extensions = (): object | undefined =>
    explanation && { loadPlan: explanation.toLoadPlan() };
  return later ? { ...result, later: { ...later, extensions } } : result;
}
