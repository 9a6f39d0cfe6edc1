import { LSP_ERROR } from '../objects/lsp.js';

/** The words of RFC 8231 §7.3.3. */
const LSP_ERROR_MEANINGS: Partial<Record<number, string>> = {
  [LSP_ERROR.unknownReason]: 'Unknown reason',
  [LSP_ERROR.limitReached]: 'Limit reached for PCE-controlled LSPs',
  [LSP_ERROR.tooManyPendingUpdates]: 'Too many pending LSP Update Requests',
  [LSP_ERROR.unacceptableParameters]: 'Unacceptable parameters',
  [LSP_ERROR.internalError]: 'Internal error',
  [LSP_ERROR.administrativelyDown]: 'LSP administratively brought down',
  [LSP_ERROR.preempted]: 'LSP preempted',
  [LSP_ERROR.rsvpSignalingError]: 'RSVP signaling error',
};

/** For example "LSP preempted (LSP error 7)". */
export function describeLspError(code: number): string {
  return `${LSP_ERROR_MEANINGS[code] ?? 'Unknown error'} (LSP error ${code})`;
}
