import type { ErrorCode } from '../pcep/index.js';
import { reasonOf } from './forwarding.js';

/** A request that is answered with a PCErr. The message is for the router's log. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(
    readonly code: ErrorCode,
    reason: string,
  ) {
    super(reason);
  }
}

/** For `catch`: gives a failure of the data plane or the store the error that the request's RFC has for it. */
export function refuseWith(code: ErrorCode): (error: unknown) => never {
  return (error) => {
    throw error instanceof Refusal ? error : new Refusal(code, reasonOf(error));
  };
}
