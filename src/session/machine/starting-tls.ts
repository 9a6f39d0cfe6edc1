import { decodeMessage, ERROR, sameError } from '../../pcep/index.js';
import type { Timer } from '../clock.js';
import { SETUP_WAIT_MS, type Context, type Phase } from './phase.js';
import { codesOf, describeErrorMessage } from './wording.js';

interface TlsOutcomes {
  /** Both StartTLS messages have passed. */
  agreed(): void;
  /** The PCC began with this Open, and the PCE allows that. */
  plain(open: Uint8Array): void;
  /** The PCE will not do TLS, and might take a connection without it. */
  declined(): void;
}

/** From the TCP connection to the end of the TLS handshake (RFC 8253 §3.2). The PCC speaks first. */
export class StartingTls implements Phase {
  readonly #session: Context;
  readonly #canSecure: boolean;
  readonly #outcomes: TlsOutcomes;
  readonly #timer: Timer;
  #agreed = false;

  constructor(session: Context, canSecure: boolean, outcomes: TlsOutcomes) {
    this.#session = session;
    this.#canSecure = canSecure;
    this.#outcomes = outcomes;
    this.#timer = session.clock.after(SETUP_WAIT_MS, () => {
      if (this.#agreed) session.drop('the TLS handshake did not finish in time');
      else session.fail({ code: ERROR.startTlsWaitExpired, cause: 'the peer sent no StartTLS' });
    });
    if (session.role === 'pcc') session.wire.send({ kind: 'start-tls' });
  }

  receive(bytes: Uint8Array): void {
    const session = this.#session;
    const message = decodeMessage(bytes);
    const optional = session.settings.tls?.policy === 'optional';
    switch (message.kind) {
      case 'start-tls':
        if (!this.#canSecure) {
          const code = optional ? ERROR.tlsFailedPlainPossible : ERROR.tlsRequired;
          return session.fail({ code, cause: 'the peer asks for TLS, and no certificate is configured' });
        }
        if (session.role === 'pce') session.wire.send({ kind: 'start-tls' });
        this.#agreed = true;
        return this.#outcomes.agreed();
      case 'open':
        if (optional && session.role === 'pce') return this.#outcomes.plain(bytes);
        if (optional) this.#outcomes.declined();
        return session.fail({ code: ERROR.invalidOpen, cause: 'the peer sent an Open where StartTLS was due' });
      case 'error':
        session.wire.countErrors('received', message);
        if (optional && !codesOf(message).some((code) => sameError(code, ERROR.tlsRequired))) this.#outcomes.declined();
        return session.drop(`the peer refused TLS: ${describeErrorMessage(message)}`);
      default:
        return session.fail({
          code: ERROR.unexpectedBeforeStartTls,
          cause: `the peer began with a ${message.kind} message`,
        });
    }
  }

  leave(): void {
    this.#timer.cancel();
  }
}
