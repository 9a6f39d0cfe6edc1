import { CLOSE_REASON, describeError, type ErrorCode, type ErrorMessage } from '../../pcep/index.js';
import type { SentError } from '../info.js';

const CLOSE_WORDS: Partial<Record<number, string>> = {
  [CLOSE_REASON.noExplanation]: 'no explanation provided',
  [CLOSE_REASON.deadTimerExpired]: 'DeadTimer expired',
  [CLOSE_REASON.malformedMessage]: 'reception of a malformed PCEP message',
  [CLOSE_REASON.tooManyUnknownRequests]: 'too many unknown requests or replies',
  [CLOSE_REASON.tooManyUnknownMessages]: 'too many unrecognized PCEP messages',
};

export function codesOf({ errors }: ErrorMessage): ErrorCode[] {
  return errors.flatMap(({ codes }) => codes);
}

/** The first error's words. A message can hold thousands. */
export function describeErrorMessage(message: ErrorMessage): string {
  const [first] = codesOf(message);
  return first ? describeError(first) : 'an empty PCErr';
}

export function describeBreach({ code, cause }: SentError): string {
  return `${cause}: ${describeError(code)}`;
}

export function describeClose(reason: number): string {
  return `the peer sent a Close: ${CLOSE_WORDS[reason] ?? `reason ${reason}`}`;
}

/** The warning that RFC 8253 §3.2 asks for. */
export const UNPROTECTED = 'the session runs without TLS, so it is not protected';
