import { switchingOf, type Hop } from '../../pcep/index.js';
import type { Query, Route } from '../../routing/index.js';
import type { Claim, SlotClaim } from '../network/claims.js';
import type { Demand } from '../network/constraints.js';
import type { Network } from '../network/network.js';
import { nameRoute } from '../network/topology.js';
import type { ReportedLsp } from '../peers/reported-lsp.js';
import type { Described } from '../router-lsps/kind.js';
import { Assignment } from './assignment.js';
import { toHex } from './circuit.js';
import { holderOf, slotClaims } from './claims.js';
import { apartFromPartners } from './exclusions.js';
import { labelRulesOf, labelSetsOf } from './label-rules.js';
import type { Circuit } from './model.js';
import { eroOf, nameHop } from './plan.js';
import { circuitOf } from './reported-circuit.js';
import { reportedRoute, type ReportedRoute } from './reported-route.js';

/** A GMPLS LSP that a router has, or asks a path for. */
export class RouterCircuit {
  readonly circuit: Circuit;
  readonly #reported: ReportedLsp | undefined;

  constructor(
    private readonly network: Network,
    private readonly lsp: Described,
  ) {
    const { peer, entry } = lsp;
    this.circuit = circuitOf(entry);
    this.#reported = entry.lsp && peer.lsps.byId.get(entry.lsp.plspId);
  }

  /** Its name in the ledger. A request for reoptimisation with no LSP object is about whichever LSP has its labels. */
  get holder(): string | undefined {
    const { peer, entry } = this.lsp;
    if (this.#reported) return holderOf(peer.name, this.#reported.name ?? `\0${this.#reported.plspId}`);
    const [claim] = entry.rp?.reoptimization ? slotClaims(this.circuit, this.#present(), { holder: '' }) : [];
    const holder = claim && this.network.ledger.holderOf(claim);
    return holder?.startsWith(holderOf(peer.name, '')) ? holder : undefined;
  }

  query(demand: Demand, own: readonly Claim[]): Query {
    return apartFromPartners(this.network, this.lsp, this.#assignment().query(demand, own));
  }

  /** The ERO for a route, and the slots that are meant for it even if the ERO leaves the choice to the routers. */
  place(route: Route, holder: string): { hops: Hop[]; claims: SlotClaim[] } {
    const { circuit } = this;
    const labels = this.#assignment().labels(route, this.#present());
    const hops = route.map((arc, i) => ({ ...nameHop(this.network.topology, circuit, arc), ...labels[i] }));
    return { hops: eroOf(circuit, hops), claims: slotClaims(circuit, { ...nameRoute(route), hops }, { holder }) };
  }

  #assignment(): Assignment {
    return new Assignment(this.network, this.circuit, this.holder, labelRulesOf(this.network.topology, this.lsp.entry));
  }

  /** What it has now. An RRO need not record labels, since a label set can give the old one (RFC 8779 §2.5.2.5). */
  #present(): ReportedRoute {
    const { peer, entry } = this.lsp;
    const switching = switchingOf(this.circuit.labelRequest.switchingType);
    const present = reportedRoute(this.network.topology, peer.name, this.#reported?.report ?? entry, switching);
    const [old] = labelSetsOf(entry)
      .flat()
      .flatMap((set) => (set.old && !set.upstream ? set.labels : []));
    return old && switching === 'lsc'
      ? { ...present, hops: present.hops.map((hop) => ({ label: toHex(old), ...hop })) }
      : present;
  }
}
