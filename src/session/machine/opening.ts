import { decodeMessage, ERROR, errorReply, sameError, type ErrorMessage, type Open } from '../../pcep/index.js';
import { consistent, negotiate, type Capabilities } from '../capabilities.js';
import type { Timer } from '../clock.js';
import type { SessionInfo } from '../info.js';
import { type Timers, usualDeadTimer } from '../settings.js';
import { advertise, capabilitiesOf, openBreach, openNotice } from './open.js';
import { KEEPALIVE, SETUP_WAIT_MS, type Context, type Phase } from './phase.js';
import { codesOf, describeClose, describeErrorMessage } from './wording.js';

/** Any timers will do, except those that would have an idle session expire between two keepalives. */
function workable({ keepalive, deadTimer }: Timers): boolean {
  return deadTimer === 0 || deadTimer >= keepalive;
}

function timersOf({ keepalive, deadTimer }: Timers): Timers {
  return { keepalive, deadTimer: keepalive === 0 ? 0 : deadTimer };
}

/** The OpenWait and KeepWait states of RFC 5440 Appendix A. */
export class Opening implements Phase {
  readonly #session: Context;
  readonly #sessionId: number;
  readonly #opened: (info: Omit<SessionInfo, 'tls'>) => void;
  readonly #local: Capabilities;
  readonly #dbVersion: bigint | undefined;
  #timers: Timers;
  #timer: Timer | undefined;
  /** The RFC's RemoteOK, LocalOK and OpenRetry. */
  #peerOpen: Open | undefined;
  #acknowledged = false;
  #proposed = false;
  #adjusted = false;

  constructor(session: Context, sessionId: number, opened: (info: Omit<SessionInfo, 'tls'>) => void) {
    const { capabilities, timers, dbVersion } = session.settings;
    this.#session = session;
    this.#sessionId = sessionId;
    this.#opened = opened;
    this.#local = consistent(capabilities);
    this.#dbVersion = this.#local.dbVersion && dbVersion ? dbVersion : undefined;
    this.#timers = timersOf(timers);
    this.#sendOpen();
    this.#wait('Open');
  }

  receive(bytes: Uint8Array): void {
    const session = this.#session;
    const message = decodeMessage(bytes);
    if (message.kind === 'open' && !this.#peerOpen) return this.#receiveOpen(message.open);
    if (message.kind === 'keepalive' && (this.#peerOpen || this.#proposed)) return this.#receiveKeepalive();
    if (message.kind === 'error') return this.#receiveError(message);
    if (message.kind === 'close') return session.drop(describeClose(message.close.reason));
    if (message.kind !== 'start-tls') {
      return session.fail({ code: ERROR.invalidOpen, cause: `the peer sent a ${message.kind} message out of turn` });
    }
    // Without PCEPS, a StartTLS in place of the Open is just a wrong first message (RFC 8253 Figure 3).
    const wrongFirst = !this.#peerOpen && !this.#proposed && (session.settings.tls?.policy ?? 'off') === 'off';
    if (wrongFirst) session.fail({ code: ERROR.invalidOpen, cause: 'the peer asks for TLS, which is off for it' });
    else session.fail({ code: ERROR.startTlsAfterExchange, cause: 'the peer sent a late StartTLS' });
  }

  leave(): void {
    this.#timer?.cancel();
  }

  #sendOpen(): void {
    const { wire, role, settings } = this.#session;
    const open = {
      ...this.#timers,
      sessionId: this.#sessionId,
      ...advertise(this.#local, role),
      dbVersion: this.#dbVersion,
      speakerEntityId: this.#local.stateful ? settings.entityId : undefined,
    };
    wire.send({ kind: 'open', open });
  }

  #receiveOpen(open: Open): void {
    const session = this.#session;
    const breach = openBreach(open, this.#local, session.role);
    if (breach) return session.fail(breach);
    if (!workable(open)) return this.#propose(open);
    const notice = openNotice(open);
    if (notice) session.notice(notice);
    this.#peerOpen = open;
    session.wire.send(KEEPALIVE);
    if (this.#acknowledged) this.#finish(open);
    else this.#wait('Keepalive');
  }

  #propose({ keepalive, deadTimer, sessionId }: Open): void {
    const session = this.#session;
    const cause = `the peer's dead timer of ${deadTimer} s is shorter than its keepalive of ${keepalive} s`;
    if (this.#proposed) return session.fail({ code: ERROR.secondOpenUnacceptable, cause });
    this.#proposed = true;
    const open = { keepalive, deadTimer: usualDeadTimer(keepalive), sessionId };
    session.wire.send({ ...errorReply(ERROR.negotiableSession), open });
    session.errorSent({ code: ERROR.negotiableSession, cause });
    this.#wait(this.#acknowledged ? 'Open' : 'Keepalive');
  }

  #receiveKeepalive(): void {
    if (this.#acknowledged) return;
    this.#acknowledged = true;
    if (this.#peerOpen) this.#finish(this.#peerOpen);
    else this.#wait('Open');
  }

  /** Only timers are negotiable, and only once, so that no peer can hold a connection half open for ever. */
  #receiveError(message: ErrorMessage): void {
    const session = this.#session;
    session.wire.countErrors('received', message);
    if (!codesOf(message).some((code) => sameError(code, ERROR.negotiableSession))) {
      return session.drop(`the peer refused the session: ${describeErrorMessage(message)}`);
    }
    if (!message.open || !workable(message.open) || this.#adjusted || this.#acknowledged) {
      return session.fail({ code: ERROR.unacceptableProposal, cause: 'the peer proposes no timers that we can use' });
    }
    this.#adjusted = true;
    this.#timers = timersOf(message.open);
    this.#sendOpen();
    this.#wait(this.#peerOpen ? 'Keepalive' : 'Open');
  }

  #wait(awaited: 'Open' | 'Keepalive'): void {
    const code = awaited === 'Open' ? ERROR.openWaitExpired : ERROR.keepWaitExpired;
    const expire = (): void => this.#session.fail({ code, cause: `the peer sent no ${awaited}` });
    this.#timer?.cancel();
    this.#timer = this.#session.clock.after(SETUP_WAIT_MS, expire);
  }

  #finish(peerOpen: Open): void {
    const local = this.#local;
    const peer = capabilitiesOf(peerOpen);
    const negotiated = this.#session.role === 'pce' ? negotiate(local, peer) : negotiate(peer, local);
    this.#opened({
      timers: { local: this.#timers, peer: timersOf(peerOpen) },
      capabilities: { local, peer, negotiated },
      sessionId: this.#sessionId,
      dbVersion: this.#dbVersion,
      peerOpen,
    });
  }
}
