import type { ErrorCode } from '../pcep/index.js';

/** Why work could not be done now. The message is the `reason` that the user reads; the class says when to try again. */
export abstract class Setback extends Error {
  constructor(
    reason: string,
    /** The router whose next synchronisation is worth another try. */
    readonly node?: string,
  ) {
    // These are routine, and come by the thousand when a router leaves. Nobody reads their stack.
    const limit = Error.stackTraceLimit;
    Error.stackTraceLimit = 0;
    super(reason);
    Error.stackTraceLimit = limit;
  }
}

/** Nothing is wrong: a router has yet to connect, synchronise or report. */
export class Waiting extends Setback {}

/** The network has no room for it. Tried again when the topology changes or something is freed. */
export class Blocked extends Setback {}

/** It was tried and went wrong, with an unknown outcome. Tried again with back-off. */
export class Failure extends Setback {}

/** A router said no, so nothing changed there. */
export class Refusal extends Failure {
  constructor(
    reason: string,
    node?: string,
    readonly code?: ErrorCode,
  ) {
    super(reason, node);
  }
}

/** What the routers hold has drifted from a layout in a way that only a new layout mends. */
export class Unfit extends Failure {}

/** Runs work, and returns its setback if it has one. Any other error is a bug, and is thrown. */
export async function attempt(work: () => Promise<unknown>): Promise<Setback | undefined> {
  try {
    await work();
    return undefined;
  } catch (error) {
    if (error instanceof Setback) return error;
    throw error;
  }
}

/** A failure outranks a wait, since only it brings a retry. */
export function worstOf<E extends Error>(errors: readonly E[]): E | undefined {
  return errors.find((error) => !(error instanceof Waiting)) ?? errors[0];
}

/** Waits for all of the work even if some fails, so that nothing is in flight afterwards. */
export async function together(work: readonly Promise<unknown>[]): Promise<void> {
  const rejected = (await Promise.allSettled(work)).filter((result) => result.status === 'rejected');
  const worst = worstOf(rejected.map(({ reason }) => reason as Error));
  if (worst) throw worst;
}

/** An operator's request that cannot be carried out as given. */
export class OperationError extends Error {
  constructor(
    readonly kind: 'not-found' | 'not-possible',
    message: string,
  ) {
    super(message);
  }
}
