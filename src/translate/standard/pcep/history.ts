import { addStatistics, emptyStatistics, type SessionStatistics } from '../../../engine/beneath.js';
import type { Peer } from '../../../engine/peers/peer.js';

const MILLISECONDS_PER_TICK = 10;
/** Both a timestamp and a counter32 wrap here (RFC 6991 §3). */
export const WRAP = 2 ** 32;

/** What RFC 9826 remembers of a peer's sessions, and the engine does not. Times are hundredths of a second of uptime. */
export class History {
  readonly knownSince: number;
  upTime: number | undefined;
  failTime: number | undefined;
  failUpTime: number | undefined;
  setups = 0;
  failedSetups = 0;
  /** The sum over the connections that have ended. */
  readonly ended = emptyStatistics();
  #up = false;
  #lastEnded: SessionStatistics | undefined;

  constructor(
    private readonly startedAt: number,
    { since }: Peer,
  ) {
    this.knownSince = this.#ticks(since);
  }

  /** Call at each `session` event. Returns what has become of the session, if it came or went. */
  follow({ connected, finalStatistics, since }: Peer, now: number): 'up' | 'down' | undefined {
    const wasUp = this.#up;
    this.#up = connected;
    if (finalStatistics && finalStatistics !== this.#lastEnded) {
      addStatistics(this.ended, (this.#lastEnded = finalStatistics));
      if (!wasUp) {
        this.failedSetups++;
        this.failTime = this.#ticks(now);
      }
    }
    if (connected === wasUp) return undefined;
    if (!connected) {
      this.failUpTime = this.#ticks(since);
      return 'down';
    }
    this.setups++;
    this.upTime = this.#ticks(since);
    return 'up';
  }

  #ticks(time: number): number {
    return Math.floor((time - this.startedAt) / MILLISECONDS_PER_TICK) % WRAP;
  }
}

/** Each is forgotten with its peer. */
export class Histories {
  readonly #byPeer = new WeakMap<Peer, History>();

  constructor(private readonly startedAt: number) {}

  of(peer: Peer): History {
    const history = this.#byPeer.get(peer) ?? new History(this.startedAt, peer);
    this.#byPeer.set(peer, history);
    return history;
  }
}
