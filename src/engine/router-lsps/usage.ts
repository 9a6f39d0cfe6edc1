import { PATH_SETUP_TYPE, type Hop } from '../../pcep/index.js';
import type { TopologyChange } from '../events.js';
import { shareClaims, type Claim } from '../network/claims.js';
import type { Network } from '../network/network.js';
import type { Holdings } from '../paths/holdings.js';
import { mayBeOurs } from '../paths/ownership.js';
import type { Peer } from '../peers/peer.js';
import type { ReportedLsp } from '../peers/reported-lsp.js';
import type { LspKind } from './kind.js';
import { read, type Reading } from './reading.js';

const NOTHING: readonly Claim[] = [];

/** A router's own LSP that holds something, or is delegated. Any other has no such record. */
export class OwnLsp {
  claims = NOTHING;
  elastic = true;
  /** What an update has promised it, until its reports show that. */
  promised: { readonly claims: readonly Claim[]; readonly hops: readonly Hop[] } | undefined;
  /** Whether it met its constraints when they were last checked, and whether the topology has changed since. */
  wasMet = false;
  disturbed = false;
  /** The last update that it was sent in this session, which is not sent twice. */
  lastUpdate: string | undefined;
  /** Where it ends, for an SR LSP that tells so only by a route that it no longer has. */
  destination: string | undefined;

  constructor(
    readonly peer: Peer,
    readonly lsp: ReportedLsp,
  ) {}
}

/** Keeps the ledger equal to what the LSPs of no path hold. */
export class Usage {
  readonly all = new Map<ReportedLsp, OwnLsp>();

  constructor(
    private readonly network: Network,
    private readonly holdings: Holdings,
    private readonly kinds: readonly LspKind[],
  ) {}

  /** Call after each report. It decodes only an LSP that needs a record. */
  note(peer: Peer, lsp: ReportedLsp, removed = false): OwnLsp | undefined {
    let own = this.all.get(lsp);
    if (removed || !this.#matters(peer, lsp)) {
      if (own) this.#hold(own, NOTHING);
      this.all.delete(lsp);
      return undefined;
    }
    if (!own) this.all.set(lsp, (own = new OwnLsp(peer, lsp)));
    this.refresh(own);
    return own;
  }

  has(own: OwnLsp): boolean {
    return this.all.get(own.lsp) === own;
  }

  /** Reads the LSP against today's topology. */
  refresh(own: OwnLsp): Reading | undefined {
    const { peer, lsp, promised } = own;
    const reading = lsp.delegated || reserves(lsp) ? read(this.network, this.kinds, peer, lsp) : undefined;
    const { node } = peer;
    const routed = reading?.claims ?? NOTHING;
    const held = promised ? shareClaims([routed, promised.claims]) : routed;
    const labels =
      node === undefined ? undefined : lsp.bindingLabels?.map((label): Claim => ({ kind: 'label', node, label }));
    own.elastic = reading?.elastic ?? false;
    own.destination = reading?.destination ?? own.destination;
    this.#hold(own, labels ? [...held, ...labels] : held);
    return reading;
  }

  /** An index by link would cost more memory than the LSPs do, so this looks at each record's few claims. */
  *touchedBy({ nodes, links }: TopologyChange): Iterable<OwnLsp> {
    const changed = new Set(links);
    const isChanged = (claim: Claim): boolean => 'link' in claim && changed.has(claim.link);
    for (const own of this.all.values()) if (nodes.length > 0 || own.elastic || own.claims.some(isChanged)) yield own;
  }

  #matters(peer: Peer, lsp: ReportedLsp): boolean {
    if (peer.node === undefined || !(lsp.delegated || lsp.bindingLabels?.length || reserves(lsp))) return false;
    const becomesPath = lsp.setupType === PATH_SETUP_TYPE.pcecc && lsp.delegated && !lsp.created;
    const owner = this.holdings.ownerOfLsp(peer.node, lsp.name);
    if (becomesPath || owner?.delegatedBy !== undefined) return false;
    return !(lsp.created && (owner || this.holdings.isHeldAtFormerNode(lsp.name)) && mayBeOurs(this.network, lsp));
  }

  #hold(own: OwnLsp, claims: readonly Claim[]): void {
    const before = own.claims;
    if (before.length === claims.length && before.every((claim, i) => claim === claims[i])) return;
    own.claims = claims;
    this.network.ledger.exchange(before, claims);
  }
}

function reserves(lsp: ReportedLsp): boolean {
  return lsp.gmpls || lsp.bytesPerSecond > 0 || (lsp.otherPaths?.some((path) => path.bytesPerSecond > 0) ?? false);
}
