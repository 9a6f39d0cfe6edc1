import { EXCLUDE, METRIC_TYPE, type Exclusion, type Hop, type StateReport } from '../../pcep/index.js';
import type { Measure, Query, Waypoint } from '../../routing/index.js';
import { addressBook } from './address-book.js';
import type { Constraints } from './constraints.js';
import type { Topology } from './topology.js';
import { toBitsPerSecond } from './wire.js';

export const MEASURES: Partial<Record<number, Measure>> = {
  [METRIC_TYPE.igp]: 'metric',
  [METRIC_TYPE.te]: 'metric',
  [METRIC_TYPE.hopCount]: 'hops',
  [METRIC_TYPE.delay]: 'delay',
};

export type Excluded = Pick<Query, 'excludeNodes' | 'excludeLinks' | 'excludeSrlgs'>;

/** A report or a path request. */
type Asking = Pick<StateReport, 'attributes' | 'actual'>;

/** An EXRS: what to avoid between the waypoints before and after it (RFC 5521 §2.2). */
export interface LegExclusion {
  /** How many waypoints come before it. */
  readonly leg: number;
  readonly exclusions: readonly Exclusion[];
}

/** All that a router insists on, as plain constraints. These cannot tie an EXRS to its leg, so it holds all along. */
export function constraintsOf(entry: Asking, topology: Topology): Constraints {
  const { legs } = itineraryOf(entry.attributes?.iro?.hops, topology);
  const insisted = legs.flatMap(({ exclusions }) => exclusions).filter(({ desired }) => !desired);
  return excluding(overallConstraintsOf(entry, topology), insisted, topology);
}

/** What holds for the whole route: the intended attributes, or for bandwidth else the actual (RFC 8231 §6.1). */
export function overallConstraintsOf({ attributes = {}, actual }: Asking, topology: Topology): Constraints {
  const { lspa, metrics = [], iro, xro } = attributes;
  const bound = (measure: Measure): number | undefined => {
    const bounds = metrics.filter((metric) => metric.bound && MEASURES[metric.type] === measure);
    return bounds.length > 0 ? Math.min(...bounds.map(({ value }) => value)) : undefined;
  };
  const objective = metrics.find((metric) => !metric.bound && MEASURES[metric.type]);
  const constraints: Constraints = {
    bandwidth: toBitsPerSecond((attributes.bandwidth ?? actual?.bandwidth)?.bytesPerSecond ?? 0),
    optimize: objective && MEASURES[objective.type],
    maxMetric: bound('metric'),
    maxDelay: bound('delay'),
    maxHops: bound('hops'),
    excludeAny: lspa?.excludeAny,
    includeAny: lspa?.includeAny,
    includeAll: lspa?.includeAll,
    via: iro && itineraryOf(iro.hops, topology).via,
  };
  return excluding(
    constraints,
    withoutLabels(xro?.exclusions).filter(({ desired }) => !desired),
    topology,
  );
}

/** An IRO's hops, in order (RFC 7896). One that names no single place becomes a node that no topology has. */
export function itineraryOf(hops: readonly Hop[] = [], topology: Topology): { via: Waypoint[]; legs: LegExclusion[] } {
  const via: Exclude<Waypoint, string>[] = [];
  const legs: LegExclusion[] = [];
  for (const hop of hops) {
    if (hop.kind === 'exclude') legs.push({ leg: via.length, exclusions: hop.exclusions });
    if (hop.kind === 'exclude' || hop.kind === 'label') continue;
    // A node SID is reached by the IGP, whatever its L bit says.
    const strict = !hop.loose && hop.kind !== 'segment';
    const places = addressBook(topology).named(hop);
    const [node, otherNode] = new Set(places.map((place) => place.node));
    const [link, otherLink] = new Set(places.map(({ exit }) => exit?.link.name ?? ''));
    const last = via.at(-1);
    if (link && otherLink === undefined) {
      if (!(last && 'link' in last && last.link === link)) via.push({ link, strict });
    } else if (node !== undefined && otherNode === undefined) via.push({ node, strict });
    else via.push({ node: hop.kind === 'address' ? hop.address : `the IRO's ${hop.kind} hop` });
  }
  return { via, legs };
}

/** With a label after it, an interface is only where that label is excluded (RFC 8779 §2.7). */
export function withoutLabels(exclusions: readonly Exclusion[] = []): Exclusion[] {
  return exclusions.filter(({ kind }, i) => kind !== 'label' && exclusions[i + 1]?.kind !== 'label');
}

/** Adds the subobjects of an XRO or EXRS (RFC 5521 §2.1.1). What the topology lacks is avoided already. */
export function excluding<T extends Excluded>(base: T, exclusions: readonly Exclusion[], topology: Topology): T {
  if (exclusions.length === 0) return base;
  const [nodes, links, srlgs] = [new Set(base.excludeNodes), new Set(base.excludeLinks), new Set(base.excludeSrlgs)];
  for (const exclusion of withoutLabels(exclusions)) {
    if (exclusion.kind === 'srlg') srlgs.add(exclusion.srlg);
    const attribute = 'attribute' in exclusion ? exclusion.attribute : EXCLUDE.node;
    for (const { node, exit } of addressBook(topology).named(exclusion)) {
      if (attribute === EXCLUDE.srlg) {
        const arcs = exit ? [exit] : topology.graph.arcsFrom(node);
        for (const srlg of arcs.flatMap(({ link }) => link.srlgs ?? [])) srlgs.add(srlg);
      } else if (attribute === EXCLUDE.interface && exit) links.add(exit.link.name);
      else nodes.add(node);
    }
  }
  return { ...base, excludeNodes: [...nodes], excludeLinks: [...links], excludeSrlgs: [...srlgs] };
}
