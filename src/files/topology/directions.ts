import type { SketchEdge } from './sketch.js';
import type { Note, TopologyLink } from './topology.js';

export interface Drawn {
  readonly edge: SketchEdge;
  readonly link: TopologyLink;
}

/** The default of a link's metric in pcegate-topology. */
const DEFAULT_METRIC = 10;

/** Joins each directed edge with its opposite into one link. One that has none becomes a two-way link all the same. */
export function joinDirections(drawn: readonly Drawn[], note: Note): TopologyLink[] {
  const links: TopologyLink[] = [];
  const waiting = new Map<string, Set<TopologyLink>>();
  for (const { edge, link } of drawn) {
    const [from, to] = [
      [edge.source, edge.ports?.[0]],
      [edge.target, edge.ports?.[1]],
    ];
    const opposites = edge.directed ? waiting.get(JSON.stringify([to, from])) : undefined;
    const [opposite] = opposites ?? [];
    if (opposite) {
      opposites?.delete(opposite);
      absorb(opposite, link, note);
      continue;
    }
    links.push(link);
    const key = JSON.stringify([from, to]);
    if (edge.directed) waiting.set(key, (waiting.get(key) ?? new Set()).add(link));
  }
  for (const unmatched of waiting.values()) {
    for (const link of unmatched) note('made one-way edges two-way', endsOf(link));
  }
  return links;
}

export function endsOf({ a, z }: TopologyLink): string {
  return `${a.node}-${z.node}`;
}

/** Only metrics can differ by direction. For the rest, the link takes what is safe for both. */
function absorb(link: TopologyLink, back: TopologyLink, note: Note): void {
  const shared = ({ delay, bandwidth, enabled, switching, 'admin-groups': groups }: TopologyLink): string =>
    JSON.stringify([delay, bandwidth, enabled, switching, groups]);
  if (shared(link) !== shared(back)) note('merged directions that differ in more than their metric', endsOf(link));
  const both = <T>(x: T | undefined, y: T | undefined, merge: (x: T, y: T) => T): T | undefined =>
    x === undefined || y === undefined ? (x ?? y) : merge(x, y);
  link.z.metric ??= back.a.metric ?? (back.metric === link.metric ? undefined : (back.metric ?? DEFAULT_METRIC));
  for (const [end, other] of [
    [link.a, back.z],
    [link.z, back.a],
  ] as const) {
    end.address ??= other.address;
    end['interface-id'] ??= other['interface-id'];
  }
  link.delay = both(link.delay, back.delay, Math.max);
  link.bandwidth = both(link.bandwidth, back.bandwidth, Math.min);
  link['admin-groups'] = both(link['admin-groups'], back['admin-groups'], (x, y) => (x | y) >>> 0);
  link.srlg = both(link.srlg, back.srlg, (x, y) => [...new Set([...x, ...y])]);
  link.enabled = both(link.enabled, back.enabled, (x, y) => x && y);
  link.switching ??= back.switching;
}
