import type { ErrorCode } from './error-codes.js';

/** Bytes that cannot be used. The message gives the cause. */
export class DecodeError extends Error {
  override readonly name = 'DecodeError';
  /** Where the fault is, counted from the first byte that was given to the decoder. */
  readonly offset: number;
  /** What to answer in a PCErr. */
  readonly code: ErrorCode;
  /** True if the lengths cannot be trusted, so the session must close. Otherwise only one message or entry fails. */
  readonly framingLost: boolean;
  /** The SRP, RP and LSP objects of the entry that failed, as far as they could be read. */
  srp?: { readonly id: number; readonly pathSetupType?: number };
  rp?: { readonly id: number };
  lsp?: { readonly plspId: number };

  constructor(cause: string, offset: number, code: ErrorCode, framingLost = false) {
    // A peer can cause thousands of these with one message, and our stack says nothing about its mistake.
    const limit = Error.stackTraceLimit;
    Error.stackTraceLimit = 0;
    super(cause);
    Error.stackTraceLimit = limit;
    this.offset = offset;
    this.code = code;
    this.framingLost = framingLost;
  }
}

/** A value that does not fit its field, or a message that the wire format cannot express. */
export class EncodeError extends Error {
  override readonly name = 'EncodeError';
}
