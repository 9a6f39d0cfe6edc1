import {
  componentCount,
  labelRequestOf,
  PROTECTION_TYPE,
  type Attributes,
  type ComputedPath,
  type NoPathReasons,
  type PathReply,
  type PathRequest,
  type Traffic,
  type TrafficParameters,
} from '../../pcep/index.js';
import type { Fault, Found } from '../../routing/index.js';
import type { Network } from '../network/network.js';
import { withoutLabels } from '../network/reported-demand.js';
import { noPathReply, pathReply } from '../requests/reply.js';
import type { Described, Search } from '../router-lsps/kind.js';
import { Blocked } from '../setbacks.js';
import { labelSetsOf } from './label-rules.js';
import { Offers } from './offers.js';
import { granularityOf } from './plan.js';
import { circuitOf } from './reported-circuit.js';
import { RouterCircuit } from './router-circuit.js';

type Request = Described & { readonly entry: PathRequest };

const SHORTAGES: readonly Fault[] = ['channel', 'bandwidth', 'unusable'];

/** Answers GMPLS path requests (RFC 8779). */
export class Replies {
  readonly #offers: Offers;

  constructor(private readonly network: Network) {
    this.#offers = new Offers(network);
  }

  answer(request: Request, search: Search): PathReply {
    const { peer, entry } = request;
    const circuit = circuitOf(entry);
    if (entry.lsp?.plspId) this.#offers.withdraw(peer, ({ plspId }) => plspId === entry.lsp?.plspId);
    if (
      entry.attributes?.lspa?.protection?.lspFlags === PROTECTION_TYPE.onePlusOneBidirectional &&
      !circuit.bidirectional
    ) {
      return {
        ...noPathReply(entry, 'unusable', { protectionMismatch: true }),
        attributes: { lspa: entry.attributes.lspa },
      };
    }
    const found = search(entry);
    const path = found.found ? this.#offer(request, found) : undefined;
    const fault = found.found ? 'channel' : found.fault;
    const paths = path ? [path] : SHORTAGES.includes(fault) ? this.#shares(request, search) : undefined;
    if (!paths) return refuse(entry, fault, search);
    const reply = pathReply(entry, []);
    // RFC 8779 §2.2: a granularity that we did not honour is answered with none.
    const granularity = granularityOf(circuit) === entry.rp.granularity ? entry.rp.granularity : undefined;
    return { ...reply, rp: { ...reply.rp, granularity }, paths };
  }

  /** Undefined if another request of the same set has just been given the last labels of the route. */
  #offer(request: Request, found: Found): ComputedPath | undefined {
    const { peer, entry } = request;
    try {
      const { hops, claims } = new RouterCircuit(this.network, request).place(found.route, this.#offers.newHolder());
      this.#offers.make(peer, entry.lsp?.plspId, claims);
      return pathReply({ ...entry, attributes: considered(entry.attributes) }, [{ ...found, hops }]).paths?.[0];
    } catch (error) {
      if (error instanceof Blocked) return undefined;
      throw error;
    }
  }

  /** Spreads the components of a signal over several routes, as many to each as it takes (RFC 8779 §2.4, Appendix A). */
  #shares(request: Request, search: Search): ComputedPath[] | undefined {
    const { peer, entry } = request;
    const { generalizedBandwidth: whole, generalizedLoadBalancing: least } = entry.attributes ?? {};
    if (!whole || !least || whole.reverse || !isDivisible(whole.forward) || !isDivisible(least.forward))
      return undefined;
    if (whole.forward.kind !== least.forward.kind || whole.forward.signalType !== least.forward.signalType)
      return undefined;
    const signal = whole.forward;
    const minimum = Math.max(1, componentCount(least.forward));
    const earlier = new Set(this.#offers.to(peer));
    const paths: ComputedPath[] = [];
    let left = componentCount(signal);
    for (let count = left; count >= minimum && paths.length < least.maxLsps;) {
      const share = { ...entry, attributes: { ...entry.attributes, generalizedBandwidth: partOf(signal, count) } };
      const found = count === left || left - count >= minimum ? search(share) : undefined;
      const path = found?.found && this.#offer({ ...request, entry: share }, found);
      if (path) {
        paths.push(path);
        left -= count;
      }
      count = path ? Math.min(count, left) : count - 1;
    }
    if (left === 0) return paths;
    this.#offers.withdraw(peer, (offer) => !earlier.has(offer));
    return undefined;
  }
}

type Divisible = Extract<TrafficParameters, { kind: 'sonet-sdh' | 'otn-tdm' }>;

function isDivisible(traffic: TrafficParameters): traffic is Divisible {
  return traffic.kind === 'sonet-sdh' || traffic.kind === 'otn-tdm';
}

function partOf(signal: Divisible, count: number): Traffic {
  const virtual = signal.virtualComponents > 0;
  return { forward: { ...signal, virtualComponents: virtual ? count : 0, multiplier: virtual ? 1 : count } };
}

/** RFC 8779 §2.8: the fields of PROTECTION-ATTRIBUTE that were not considered come back as 0. */
function considered(attributes: Attributes = {}): Attributes {
  const { lspa } = attributes;
  if (!lspa?.protection) return attributes;
  const { lspFlags, linkFlags, protecting } = lspa.protection;
  return { ...attributes, lspa: { ...lspa, protection: { lspFlags, linkFlags, segmentFlags: 0, protecting } } };
}

/** Blames the first restriction without which there would be a route (RFC 8779 §2.9.1). */
function refuse(request: PathRequest, fault: Fault, search: Search): PathReply {
  if (!SHORTAGES.includes(fault)) return noPathReply(request, fault);
  const { endpoints, attributes = {} } = request;
  const { iro, xro, generalizedLoadBalancing } = attributes;
  const sets = labelSetsOf(request)
    .flat()
    .filter(({ old, loose }) => !old && !loose);
  const anyEndpointLabel = { ...request, endpoints: withoutLabelSets(endpoints) };
  if (sets.length > 0 && search(anyEndpointLabel).found) {
    const reasons = sets.every(({ labels }) => labels.length === 1)
      ? { noEndpointLabel: true }
      : { noEndpointLabelInRange: true };
    return { ...noPathReply(request, fault, reasons), endpoints };
  }
  const unlabelled = {
    iro: iro && { hops: iro.hops.filter(({ kind }) => kind !== 'label') },
    xro: xro && { exclusions: withoutLabels(xro.exclusions) },
  };
  const byLabels = (iro ?? xro) && search({ ...anyEndpointLabel, attributes: { ...attributes, ...unlabelled } }).found;
  const reasons: NoPathReasons = byLabels
    ? { noLabelInRange: true }
    : { noResource: true, loadBalancingFailed: Boolean(generalizedLoadBalancing) };
  return noPathReply(request, fault, reasons);
}

function withoutLabelSets(endpoints: PathRequest['endpoints']): PathRequest['endpoints'] {
  const labelRequest = labelRequestOf(endpoints);
  return { ...endpoints, generalized: { source: { restrictions: [{ labelRequest }] } } };
}
