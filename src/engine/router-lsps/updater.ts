import type { Binding, Hop } from '../../pcep/index.js';
import type { Arc, Placement } from '../../routing/index.js';
import type { Timer } from '../../session/clock.js';
import type { Claim } from '../network/claims.js';
import { Ledger } from '../network/ledger.js';
import type { Network } from '../network/network.js';
import { linkOf } from '../network/topology.js';
import { HeadEnd } from '../paths/head-end.js';
import { SECOND } from '../settings.js';
import type { Reading } from './reading.js';
import type { OwnLsp, Usage } from './usage.js';

/** An update holds all that the LSP is to have (RFC 8231 §6.2), so what is not given here is repeated. */
export function sendUpdate(
  { peer, setupType, entry }: Reading,
  change: { readonly hops?: readonly Hop[]; readonly bindings?: readonly Binding[] },
): Promise<unknown> {
  const {
    attributes,
    lsp: { plspId, administrative },
  } = entry;
  const { hops = entry.ero?.hops ?? [], bindings } = change;
  return new HeadEnd(peer, setupType).send('the update', {
    lsp: { plspId, delegate: true, administrative, bindings, pceAllocation: bindings && true },
    ero: { hops },
    attributes: { ...attributes, bandwidth: attributes?.bandwidth ?? entry.actual?.bandwidth },
  });
}

/** Moves delegated LSPs. The new route is held from the moment that it is sent, so that no two are given one gap. */
export class Updater {
  readonly #moves = new Map<OwnLsp, { readonly leaving: readonly Claim[]; readonly timer: Timer }>();
  /** What the moves under way will free. */
  readonly #leaving = new Ledger(() => undefined);

  constructor(
    private readonly network: Network,
    private readonly usage: Usage,
    private readonly timedOut: (own: OwnLsp) => void,
  ) {}

  /** What will be free for an LSP once the others have moved: only as many must leave a full link as do not fit. */
  freeAfterMoves(own: OwnLsp): (arc: Arc) => number {
    const { ledger } = this.network;
    return (arc) => {
      const { name, bandwidth } = linkOf(arc);
      const others = ledger.reserved(name, arc.from) - this.#leaving.reserved(name, arc.from);
      const mine = own.claims.find((each) => each.kind === 'bandwidth' && each.link === name && each.from === arc.from);
      return bandwidth - Number(others) + (mine?.kind === 'bandwidth' ? mine.amount : 0);
    };
  }

  /** With no placement, the ERO is empty: there is no path (RFC 8231 §6.2). */
  async move(own: OwnLsp, reading: Reading, placement: Placement | undefined, bandwidth: number): Promise<void> {
    const { network } = this;
    const { kind, claims } = reading;
    const hops = placement ? kind.hops(reading, placement, network) : [];
    const path = { route: placement?.route ?? [], spread: [], elastic: false };
    const promised = { hops, claims: kind.held(reading, path, hops, bandwidth, network) };
    this.settle(own);
    const kept = new Set(path.route.map((arc) => arc.link.name));
    const leaving = claims.filter((claim) => claim.kind === 'bandwidth' && !kept.has(claim.link));
    const timer = network.clock.after(network.settings.speaker.requestTimeout * SECOND, () => {
      this.settle(own);
      this.timedOut(own);
    });
    this.#moves.set(own, { leaving, timer });
    this.#leaving.exchange([], leaving);
    own.promised = promised;
    this.usage.refresh(own);
    try {
      await sendUpdate(reading, { hops });
    } catch (error) {
      if (own.promised === promised) this.settle(own);
      throw error;
    }
  }

  /** Ends a move: it is done, or has failed, or the LSP is gone. */
  settle(own: OwnLsp): void {
    const move = this.#moves.get(own);
    if (!move) return;
    move.timer.cancel();
    this.#moves.delete(own);
    this.#leaving.exchange(move.leaving, []);
    own.promised = undefined;
    if (this.usage.has(own)) this.usage.refresh(own);
  }
}
