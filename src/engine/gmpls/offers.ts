import { Multimap } from '../../base/multimap.js';
import type { Timer } from '../../session/clock.js';
import { sameSlots, type Claim } from '../network/claims.js';
import type { Network } from '../network/network.js';
import type { Peer } from '../peers/peer.js';
import type { ReportedLsp } from '../peers/reported-lsp.js';
import { SECOND } from '../settings.js';
import { reportedSlots } from './reported-circuit.js';

/** Time for a router to signal a path and report it. */
const OFFER_TIME = 30 * SECOND;

interface Offer {
  readonly plspId?: number;
  readonly claims: readonly Claim[];
  readonly timer: Timer;
}

/**
 * Holds the slots of each reply to a path request until its LSP is reported. Bandwidth has room to spare, but the
 * lowest free channel would go to every request that comes before the first report.
 */
export class Offers {
  readonly #open = new Multimap<Peer, Offer>();
  #made = 0;

  constructor(private readonly network: Network) {
    network.events.on('lsp', (peer, { lsp }) => this.#reported(peer, lsp));
  }

  /** Each offer is its own holder, so that the shares of one LSP get different slots. */
  newHolder(): string {
    return `offer ${++this.#made}`;
  }

  to(peer: Peer): ReadonlySet<Offer> {
    return this.#open.get(peer);
  }

  make(peer: Peer, plspId: number | undefined, claims: readonly Claim[]): void {
    if (claims.length === 0) return;
    const offer: Offer = { plspId, claims, timer: this.network.clock.after(OFFER_TIME, () => this.#end(peer, offer)) };
    this.#open.add(peer, offer);
    this.network.ledger.exchange([], claims);
  }

  withdraw(peer: Peer, which: (offer: Offer) => boolean): void {
    for (const offer of this.#open.get(peer)) if (which(offer)) this.#end(peer, offer);
  }

  #reported(peer: Peer, lsp: ReportedLsp): void {
    if (this.#open.get(peer).size === 0 || !lsp.gmpls || peer.node === undefined) return;
    const [taken] = reportedSlots(this.network.topology, peer.node, lsp.report, '');
    this.withdraw(peer, ({ plspId, claims: [offered] }) =>
      plspId === lsp.plspId
        ? lsp.isPathUp || lsp.report.lsp.errorCode !== undefined
        : offered?.kind === 'slots' && taken !== undefined && sameSlots(offered, taken),
    );
  }

  #end(peer: Peer, offer: Offer): void {
    offer.timer.cancel();
    this.#open.delete(peer, offer);
    this.network.ledger.exchange(offer.claims, []);
  }
}
