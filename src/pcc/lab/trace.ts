import type { Port, Wiring } from './wiring.js';

/** Equal-cost branches multiply, so a trace stops with an error at this many. */
const MAX_BRANCHES = 10_000;
/** A packet's time to live, which ends a loop that grows its label stack. */
const MAX_STEPS = 255;

/** A link that the packet crossed, and its labels there, top first. */
export interface TraceHop {
  readonly from: string;
  readonly to: string;
  readonly link: string;
  readonly labels: readonly number[];
}

export interface Branch {
  readonly outcome: 'delivered' | 'dropped' | 'looped';
  /** The node where the packet ended. */
  readonly at: string;
  /** Why it was dropped. */
  readonly reason?: string;
  /** Node names, source first. */
  readonly route: readonly string[];
  readonly hops: readonly TraceHop[];
}

/** The first branch that was not delivered, or else the first, and beside it all of them. */
export interface Trace extends Branch {
  readonly branches: readonly Branch[];
}

interface Packet {
  readonly labels?: readonly number[];
}

/** A copy of the packet leaves on a port or, without one, is looked up again. */
export interface Move<P> {
  readonly packet: P;
  readonly port?: Port;
}

export type Verdict<P> = 'delivered' | { readonly dropped: string } | readonly [Move<P>, ...Move<P>[]];

/** One copy of the packet on each port. */
export function spread<P>(packet: P, ports: readonly Port[], otherwise: string): Verdict<P> {
  const [first, ...others] = ports.map((port) => ({ packet, port }));
  return first ? [first, ...others] : { dropped: otherwise };
}

/** Follows a packet, and every copy of it, asking `forward` what each node does. */
export function follow<P extends Packet>(
  wiring: Wiring,
  source: string,
  first: P,
  forward: (node: string, packet: P) => Verdict<P>,
): Trace {
  const branches: Branch[] = [];
  const visit = (at: string, packet: P, hops: readonly TraceHop[], seen: readonly string[]): void => {
    const end = (outcome: Branch['outcome'], reason?: string): void => {
      if (branches.length >= MAX_BRANCHES) throw new Error(`the trace has more than ${MAX_BRANCHES} branches`);
      branches.push({ outcome, at, ...(reason && { reason }), route: [source, ...hops.map((hop) => hop.to)], hops });
    };
    const state = JSON.stringify([at, packet]);
    if (seen.includes(state) || hops.length > MAX_STEPS || (packet.labels?.length ?? 0) > MAX_STEPS) {
      return end('looped');
    }
    const verdict = forward(at, packet);
    if (verdict === 'delivered') return end(verdict);
    if ('dropped' in verdict) return end('dropped', verdict.dropped);
    for (const { port, packet: next } of verdict) {
      const hop = port && { from: at, to: port.far.node, link: port.link, labels: next.labels ?? [] };
      if (port && wiring.isCut(port)) end('dropped', `link ${port.link} is cut`);
      else visit(hop?.to ?? at, next, hop ? [...hops, hop] : hops, [...seen, state]);
    }
  };
  visit(source, first, [], []);
  const worst = branches.reduce((kept, branch) =>
    kept.outcome === 'delivered' && branch.outcome !== 'delivered' ? branch : kept,
  );
  return { ...worst, branches };
}
