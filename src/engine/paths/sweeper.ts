import type { Cci } from '../../pcep/index.js';
import type { Timer } from '../../session/clock.js';
import type { Claim } from '../network/claims.js';
import type { Network } from '../network/network.js';
import type { HeldInstruction, InstructionChange } from '../peers/instruction-table.js';
import type { Peer } from '../peers/peer.js';
import type { ReportedLsp } from '../peers/reported-lsp.js';
import { attempt, together, Waiting } from '../setbacks.js';
import { SECOND } from '../settings.js';
import { HeadEnd } from './head-end.js';
import type { Holdings } from './holdings.js';
import { cleanUp } from './instructions.js';
import type { Path } from './path.js';

const RETRY = 30 * SECOND;

interface Leftovers {
  /** By CC-ID, with the claim on its label. */
  readonly instructions: Map<number, readonly Claim[]>;
  /** Only those that are ours. */
  readonly lsps: Set<ReportedLsp>;
  sweep?: Timer;
  sweeping?: boolean;
}

/**
 * Deals with what routers hold and no path wants. Its labels count as taken. It is removed only if it is provably ours,
 * so that a controller on an empty store leaves a live network alone (RFC 9050 §5.5.6).
 */
export class Sweeper {
  readonly #network: Network;
  readonly #holdings: Holdings;
  readonly #leftovers = new WeakMap<Peer, Leftovers>();

  constructor(network: Network, holdings: Holdings) {
    this.#network = network;
    this.#holdings = holdings;
    network.events.on('instruction', (peer, change) => this.#noteInstruction(peer, change));
    network.events.on('lsp', (peer, { lsp, removed }) => this.#noteLsp(peer, lsp, removed));
    network.events.on('renamed', (peer) => this.rescan(peer));
    network.events.on('synchronized', (peer) => this.#schedule(peer, 0));
  }

  isForeign(peer: Peer, { cci, lsp }: HeldInstruction): boolean {
    return !this.#ownerAt(peer, cci.id) && lsp.speakerEntityId !== this.#network.entityId;
  }

  /** After its node has changed, or layouts were dropped without their routers' word. */
  rescan(peer: Peer): void {
    for (const [id, held] of peer.instructions.byId) this.#noteInstruction(peer, { id, held, expected: false });
    for (const lsp of peer.lsps.byId.values()) this.#noteLsp(peer, lsp);
  }

  /** Removes instructions, each together with those that it was reported with. */
  async removeInstructions(peer: Peer, instructions: readonly HeldInstruction[]): Promise<void> {
    const groups = new Map(instructions.map(({ group, lsp }) => [group, lsp]));
    await together(
      Array.from(groups, ([group, lsp]) =>
        cleanUp(
          peer,
          lsp,
          group.filter(({ id }) => !this.#ownerAt(peer, id)),
        ),
      ),
    );
  }

  /** Another controller may have used one of our CC-IDs on another router. */
  #ownerAt({ node = '' }: Peer, id: number): Path | undefined {
    const owner = this.#holdings.ownerOfInstruction(id);
    return owner && this.#holdings.onNode.get(node).has(owner) ? owner : undefined;
  }

  /** A path books a label under the name that the router had at the time. */
  #isBooked(peer: Peer, { cci }: HeldInstruction, expected: boolean): boolean {
    const owner = this.#ownerAt(peer, cci.id);
    const label = inLabelOf(cci);
    if (!owner || expected || !label) return owner !== undefined;
    return owner.claims.some((claim) => claim.kind === 'label' && claim.node === peer.node && claim.label === label);
  }

  #noteInstruction(peer: Peer, { id, held, expected }: InstructionChange): void {
    const before = this.#leftovers.get(peer)?.instructions.get(id);
    const left = held && !this.#isBooked(peer, held, expected && !before) ? held : undefined;
    if (!before && !left) return;
    const { instructions } = this.#leftoversOf(peer);
    const { node } = peer;
    const inLabel = left && inLabelOf(left.cci);
    const claims: Claim[] = inLabel && node !== undefined ? [{ kind: 'label', node, label: inLabel }] : [];
    this.#network.ledger.exchange(before ?? [], claims);
    if (left) instructions.set(id, claims);
    else instructions.delete(id);
    if (left && !this.isForeign(peer, left)) this.#schedule(peer, 0);
  }

  #noteLsp(peer: Peer, lsp: ReportedLsp, removed = false): void {
    if (removed || !this.#isOursAndUnwanted(peer, lsp)) return void this.#leftovers.get(peer)?.lsps.delete(lsp);
    this.#leftoversOf(peer).lsps.add(lsp);
    this.#schedule(peer, 0);
  }

  #isOursAndUnwanted(peer: Peer, lsp: ReportedLsp): boolean {
    if (!lsp.created || this.#holdings.ownerOfLsp(peer.node, lsp.name)) return false;
    if (this.#holdings.isHeldAtFormerNode(lsp.name)) return false;
    const creator = lsp.report.lsp.speakerEntityId;
    return creator === undefined ? peer.unanswered.has(lsp.name ?? '') : creator === this.#network.entityId;
  }

  #leftoversOf(peer: Peer): Leftovers {
    let leftovers = this.#leftovers.get(peer);
    if (!leftovers) this.#leftovers.set(peer, (leftovers = { instructions: new Map(), lsps: new Set() }));
    return leftovers;
  }

  #schedule(peer: Peer, delay: number): void {
    const leftovers = this.#leftovers.get(peer);
    if (!leftovers || leftovers.sweeping || !peer.ready) return;
    leftovers.sweep ??= this.#network.clock.after(delay, () => peer.contain(() => this.#sweep(peer, leftovers)));
  }

  async #sweep(peer: Peer, leftovers: Leftovers): Promise<void> {
    leftovers.sweep = undefined;
    const lsps = [...leftovers.lsps].filter((lsp) => this.#isOursAndUnwanted(peer, lsp));
    const ours = [...leftovers.instructions.keys()]
      .flatMap((id) => peer.instructions.byId.get(id) ?? [])
      .filter((held) => !this.isForeign(peer, held));
    // What a path has under the router's former name carries traffic until the path has moved.
    const instructions = ours.filter(({ cci }) => !this.#holdings.ownerOfInstruction(cci.id));
    if (!peer.ready) return;
    if (lsps.length + instructions.length === 0) return ours.length > 0 ? this.#schedule(peer, SECOND) : undefined;

    const { log } = this.#network;
    log.info({ peer: peer.name, lsps: lsps.length, instructions: instructions.length }, 'removing what no path wants');
    leftovers.sweeping = true;
    const setback = await attempt(() =>
      together([
        ...lsps.map(async (lsp) => {
          await new HeadEnd(peer, lsp.setupType).remove(lsp);
          peer.unanswered.delete(lsp.name ?? '');
        }),
        this.removeInstructions(peer, instructions),
      ]),
    );
    leftovers.sweeping = false;
    if (setback && !(setback instanceof Waiting))
      log.warn({ peer: peer.name, reason: setback.message }, 'removal failed');
    // What arrived meanwhile is swept next, but never in a tight loop with a router that keeps what it should drop.
    this.#schedule(peer, setback ? RETRY : SECOND);
  }
}

function inLabelOf(cci: Cci): number | undefined {
  return cci.kind === 'label' && !cci.out ? cci.label : undefined;
}
