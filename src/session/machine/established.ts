import {
  CLOSE_REASON,
  DecodeError,
  decodeMessage,
  decodeReport,
  ERROR,
  errorReply,
  messageKind,
  splitReports,
  type ErrorMessage,
  type Message,
  type Notice,
  type StateReport,
} from '../../pcep/index.js';
import type { SessionCapabilities } from '../capabilities.js';
import type { ControllerMessage } from '../client.js';
import type { SessionInfo } from '../info.js';
import { RateLimit } from './rate-limit.js';
import type { CheckedReport } from '../report-batch.js';
import type { RouterMessage } from '../transport.js';
import {
  checkComputation,
  checkInitiate,
  checkReply,
  checkReport,
  checkUpdate,
  type Entry,
  type Rule,
} from './agreement.js';
import { hasBinding, hasStrayBinding } from './bindings.js';
import { Liveness } from './liveness.js';
import type { Breach, Context, Phase } from './phase.js';
import { codesOf, describeBreach, describeClose, describeErrorMessage } from './wording.js';

/** MAX-UNKNOWN-MESSAGES and MAX-UNKNOWN-REQUESTS, as RFC 5440 Appendix B recommends. */
const DEFAULT_MAX_UNKNOWN = 5;

/** Where what passes the checks goes. */
export interface Consumer {
  report?(report: CheckedReport): void;
  message(message: RouterMessage | ControllerMessage): void;
  /** Whether input has come that the session has not been given yet. */
  inputWaits?(): boolean;
}

type Subject = Pick<DecodeError, 'srp' | 'rp' | 'lsp'>;

/** The UP state. One unusable entry fails that entry, and the session ends only where an RFC says so. */
export class Established implements Phase {
  readonly liveness: Liveness;
  /** The peer's PCErr, if that was its last message: then it is likely the reason for a close. */
  lastWords: string | undefined;
  readonly #session: Context;
  readonly #capabilities: SessionCapabilities;
  readonly #consumer: Consumer;
  readonly #unknownMessages: RateLimit;
  readonly #unknownRequests: RateLimit;

  constructor(session: Context, { timers, capabilities }: SessionInfo, consumer: Consumer) {
    const { maxUnknown = DEFAULT_MAX_UNKNOWN } = session.settings;
    this.#session = session;
    this.#capabilities = capabilities;
    this.#consumer = consumer;
    this.#unknownMessages = new RateLimit(maxUnknown);
    this.#unknownRequests = new RateLimit(maxUnknown);
    this.liveness = new Liveness(session, timers, () => consumer.inputWaits?.() ?? false);
  }

  receive(bytes: Uint8Array): void {
    const kind = messageKind(bytes);
    if (kind !== 'close') this.lastWords = undefined;
    if (kind === 'report' && this.#session.role === 'pce') {
      for (const report of splitReports(bytes)) this.#receiveReport(report);
      return;
    }
    // However it is malformed, a Close must end the session.
    const message = kind === 'close' ? decodeMessage(bytes) : this.#decode(decodeMessage, bytes);
    if (message) this.#receiveMessage(message);
  }

  /** Whoever finds a request unknown, the session or its owner, says so with this error (RFC 5440 §7.4.2). */
  errorsSent(message: ErrorMessage): void {
    for (const { type } of codesOf(message)) {
      if (type === ERROR.unknownRequestReference.type && this.#unknownRequests.reached(this.#session.clock.now())) {
        this.#session.close('the peer sent too many unknown requests or replies', CLOSE_REASON.tooManyUnknownRequests);
      }
    }
  }

  leave(): void {
    this.liveness.stop();
  }

  #receiveReport(bytes: Uint8Array): void {
    const report = this.#decode(decodeReport, bytes);
    if (report && hasStrayBinding(report)) return this.#closeForBinding();
    if (!report || !this.#passes(report, checkReport)) return;
    const [hop] = report.ero?.hops ?? [];
    if (hop?.kind === 'segment' && hop.draft)
      this.#session.notice('the peer sends SR-ERO as subobject 5, as a draft did');
    this.#consumer.report?.({ report: this.#asAgreed(report), bytes });
  }

  /** Without agreement, a delegation is void (RFC 8231 §5.4) and a version is ignored (RFC 8232 §3.2). */
  #asAgreed(report: StateReport): StateReport {
    const { update, dbVersion } = this.#capabilities.negotiated;
    let { lsp } = report;
    if (lsp.delegate && !update) lsp = { ...lsp, delegate: false };
    if (lsp.dbVersion !== undefined && !dbVersion) lsp = { ...lsp, dbVersion: undefined };
    return lsp === report.lsp ? report : { ...report, lsp };
  }

  #receiveMessage(message: Message): void {
    const session = this.#session;
    switch (message.kind) {
      case 'keepalive':
        return;
      case 'close':
        return session.drop(describeClose(message.close.reason));
      case 'start-tls':
        return session.fail({ code: ERROR.startTlsAfterExchange, cause: 'the peer sent a late StartTLS' });
      case 'error':
        session.wire.countErrors('received', message);
        this.lastWords = describeErrorMessage(message);
        this.#checkRequestsNamed(message.errors);
        return this.#consumer.message(message);
      case 'notification':
        if (message.notifications.some(hasBinding)) return this.#closeForBinding();
        this.#checkRequestsNamed(message.notifications);
        return this.#consumer.message(message);
      default:
        return session.role === 'pce' ? this.#receiveAsPce(message) : this.#receiveAsPcc(message);
    }
  }

  #receiveAsPce(message: Message): void {
    if (message.kind !== 'request') return this.#receiveUnknown(message);
    if (message.requests.some(hasBinding)) return this.#closeForBinding();
    this.#deliver(message, message.requests, checkComputation, (requests) => ({ ...message, requests }));
  }

  #receiveAsPcc(message: Message): void {
    switch (message.kind) {
      case 'update':
        return this.#deliver(message, message.updates, checkUpdate, (updates) => ({ ...message, updates }));
      case 'initiate':
        return this.#deliver(message, message.requests, checkInitiate, (requests) => ({ ...message, requests }));
      case 'reply':
        if (message.replies.some(hasBinding)) return this.#closeForBinding();
        return this.#deliver(message, message.replies, checkReply, (replies) => ({ ...message, replies }));
      default:
        return this.#receiveUnknown(message);
    }
  }

  /** RFC 9604 §5. */
  #closeForBinding(): void {
    this.#session.close('the peer sent a TE-PATH-BINDING TLV where none may be', CLOSE_REASON.malformedMessage);
  }

  /** RFC 5440 §7.4. The notice is used all the same: like this error, it ends the request. */
  #checkRequestsNamed(notices: readonly Notice<unknown>[]): void {
    const rp = notices.flatMap(({ rps = [] }) => rps).find(({ mandatory }) => mandatory);
    if (rp) this.#refuse({ code: ERROR.pFlagNotSet, cause: 'an error or notification has an RP with P set' }, { rp });
  }

  /** RFC 5440 §6.9. A message that only the other role receives is as good as unknown. */
  #receiveUnknown(message: Message): void {
    const name = message.kind === 'unknown' ? `type ${message.type}` : `kind ${message.kind}`;
    this.#refuse({ code: ERROR.capabilityNotSupported, cause: `the peer sent an unexpected message of ${name}` }, {});
    if (this.#unknownMessages.reached(this.#session.clock.now())) {
      this.#session.close('the peer sent too many unknown messages', CLOSE_REASON.tooManyUnknownMessages);
    }
  }

  #deliver<T extends Entry>(
    { faults = [] }: { readonly faults?: readonly DecodeError[] },
    entries: readonly T[],
    rule: Rule<T>,
    rebuild: (entries: T[]) => RouterMessage | ControllerMessage,
  ): void {
    for (const fault of faults) this.#refuseFault(fault);
    const usable = entries.filter((entry) => this.#passes(entry, rule));
    if (usable.length === 0 || this.#session.ended) return;
    const message = rebuild(usable);
    this.#consumer.message(faults.length === 0 ? message : Object.assign(message, { faults: undefined }));
  }

  #passes<T extends Entry>(entry: T, rule: Rule<T>): boolean {
    const verdict = rule(entry, this.#capabilities);
    if (verdict) this.#refuse(verdict, entry);
    if (verdict?.outcome === 'close') this.#session.close(describeBreach(verdict));
    return !this.#session.ended && verdict?.outcome !== 'drop';
  }

  #decode<T>(decode: (bytes: Uint8Array) => T, bytes: Uint8Array): T | undefined {
    try {
      return decode(bytes);
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      this.#refuseFault(error);
      return undefined;
    }
  }

  #refuseFault(fault: DecodeError): void {
    if (fault.framingLost) throw fault;
    this.#refuse({ code: fault.code, cause: fault.message }, fault);
  }

  /** Only the IDs go back: the rest of the objects could make the answer longer than a message may be. */
  #refuse({ code, cause }: Breach, { srp, rp, lsp }: Subject): void {
    const session = this.#session;
    if (session.ended) return;
    const reply = errorReply(code, {
      srp: srp && { id: srp.id, pathSetupType: srp.pathSetupType },
      rp: rp && { id: rp.id },
    });
    session.wire.statistics.refused++;
    session.wire.send(reply);
    session.errorSent({ code, cause, srpId: srp?.id, plspId: lsp?.plspId });
    this.errorsSent(reply);
  }
}
