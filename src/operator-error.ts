/** A failure that the operator can mend. Its message is printed as it is, without a stack. */
export class OperatorError extends Error {
  override name = 'OperatorError';
}
