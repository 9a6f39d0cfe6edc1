import { createHash } from 'node:crypto';
import { MINUTE } from '../../base/time.js';
import { metadataText } from './admission.js';
import type { Call } from './calls.js';
import { invalidArgument } from './status.js';

const KEY_HEADER = 'idempotency-key';
const KEEP_MS = 10 * MINUTE;
const MAX_CALLS = 10_000;
/** In characters of the replies as JSON. */
const MAX_SIZE = 32 * 1024 * 1024;

interface Outcome {
  readonly request: string;
  readonly reply: Promise<object>;
  readonly expires: number;
  size: number;
}

/** Answers a retried call with the first one's reply, instead of running it again. Failures are not kept. */
export class Replays {
  /** Oldest first. */
  private readonly outcomes = new Map<string, Outcome>();
  private size = 0;

  guard<Request>(
    method: string,
    handle: (request: Request, call: Call) => Promise<object>,
  ): (request: Request, call: Call) => Promise<object> {
    return async (request, call) => {
      const key = metadataText(call.metadata, KEY_HEADER);
      if (!key) return handle(request, call);
      this.trim();
      const [id, digest] = [digestOf([call.principal.name, key]), digestOf([method, request])];
      const earlier = this.outcomes.get(id);
      if (earlier && earlier.request !== digest)
        throw invalidArgument(`this ${KEY_HEADER} was used for another request`);
      if (earlier) return earlier.reply;

      // The retry shares this run, so the first caller's giving up must not end it.
      const reply = handle(request, { ...call, signal: new AbortController().signal });
      const outcome = { request: digest, reply, expires: performance.now() + KEEP_MS, size: 0 };
      this.outcomes.set(id, outcome);
      const stillKept = (): boolean => this.outcomes.get(id) === outcome;
      reply.then(
        (result) => stillKept() && (this.size += outcome.size = JSON.stringify(result).length),
        () => stillKept() && this.outcomes.delete(id),
      );
      return reply;
    };
  }

  private trim(): void {
    for (const [id, { expires, size }] of this.outcomes) {
      if (expires > performance.now() && this.outcomes.size < MAX_CALLS && this.size <= MAX_SIZE) return;
      this.outcomes.delete(id);
      this.size -= size;
    }
  }
}

function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('base64');
}
