import { Multimap } from '../../base/multimap.js';
import type { Graph } from '../../routing/index.js';
import { shareClaims, type Claim } from '../network/claims.js';
import type { Network } from '../network/network.js';
import type { Layout, Path } from './path.js';

/** 0 and 0xFFFFFFFF are reserved (RFC 9050 §7.3). */
const LAST_CC_ID = 0xfffffffe;

/** Which path holds what: claims in the ledger, CC-IDs, LSP names, and the nodes and links that it depends on. */
export class Holdings {
  readonly onNode = new Multimap<string, Path>();
  readonly onLink = new Multimap<string, Path>();
  readonly #ccIds = new Map<number, Path>();
  readonly #exclusive = new Map<string, Path>();
  readonly #lsps = new Map<string, Map<string, Path>>();
  readonly #network: Network;
  /** By LSP name, the head ends that a topology lacks. */
  readonly #formerHeads = new WeakMap<Graph, Multimap<string, string>>();
  #lastCcId: number;

  constructor(network: Network) {
    this.#network = network;
    this.#lastCcId = Math.floor(network.random() * LAST_CC_ID);
  }

  ownerOfInstruction(ccId: number): Path | undefined {
    return this.#ccIds.get(ccId);
  }

  ownerOf(exclusive: string): Path | undefined {
    return this.#exclusive.get(exclusive);
  }

  ownerOfLsp(node: string | undefined, name: string | undefined): Path | undefined {
    return node === undefined || name === undefined ? undefined : this.#lsps.get(node)?.get(name);
  }

  /** Whether a path has an LSP of this name at a node that has left the topology, as one that was renamed has. */
  isHeldAtFormerNode(name: string | undefined): boolean {
    const { graph } = this.#network.topology;
    let heads = this.#formerHeads.get(graph);
    if (!heads) {
      this.#formerHeads.set(graph, (heads = new Multimap()));
      for (const [node, names] of this.#lsps)
        if (!graph.has(node)) for (const each of names.keys()) heads.add(each, node);
    }
    return [...heads.get(name ?? '')].some((node) => this.ownerOfLsp(node, name));
  }

  /** Unique among our paths, and among what other controllers left on that router. */
  newCcId(node: string): number {
    const onRouter = this.#network.peers.ofNode(node)?.instructions.byId;
    do this.#lastCcId = (this.#lastCcId % LAST_CC_ID) + 1;
    while (this.#ccIds.has(this.#lastCcId) || onRouter?.has(this.#lastCcId));
    return this.#lastCcId;
  }

  /** Makes the path hold exactly what these layouts need. */
  hold(path: Path, layouts: readonly Layout[]): void {
    const before = path.held;
    path.held = layouts;
    if (before.length === layouts.length && before.every((layout, i) => holdsTheSame(layout, layouts[i]))) return;

    const claimsBefore = path.claims;
    path.claims = shareClaims(layouts.map((layout) => claimsOf(path, layout)));
    this.#index(path, before, claimsBefore, 'delete');
    this.#index(path, layouts, path.claims, 'add');
    this.#network.ledger.exchange(claimsBefore, path.claims);
  }

  #index(path: Path, layouts: readonly Layout[], claims: readonly Claim[], action: 'add' | 'delete'): void {
    const note = <Key>(map: Map<Key, Path>, key: Key): unknown =>
      action === 'add' ? map.set(key, path) : map.delete(key);
    for (const claim of claims) if (claim.kind === 'bandwidth') this.onLink[action](claim.link, path);
    for (const layout of layouts) {
      const { lsps, instructions } = path.plan(layout);
      for (const each of path.technology.exclusive?.(layout.design) ?? []) note(this.#exclusive, each);
      for (const node of layout.design.nodes) this.onNode[action](node, path);
      for (const { node, ccis } of instructions) {
        this.onNode[action](node, path);
        for (const { id } of ccis) note(this.#ccIds, id);
      }
      for (const { node, name, ours } of lsps) {
        const names = this.#lsps.get(node) ?? new Map<string, Path>();
        // A head end can come back with an LSP of its own under one of our names, and the name is then that LSP's.
        if ((names.get(name) ?? path) === path || (action === 'add' && !ours)) note(names, name);
        if (names.size > 0) this.#lsps.set(node, names);
        else this.#lsps.delete(node);
      }
    }
  }
}

function holdsTheSame(a: Layout, b: Layout | undefined): boolean {
  return a.design === b?.design && (a.phase === 'replaced') === (b.phase === 'replaced');
}

/** A replaced layout keeps its labels until the routers have let go of them, but it carries no traffic. */
function claimsOf(path: Path, { design, phase }: Layout): Claim[] {
  const claims = path.technology.claims(design);
  return phase === 'replaced' ? claims.filter((claim) => claim.kind !== 'bandwidth') : claims;
}
