import type { Admits } from './dijkstra.js';
import type { Arc, Graph } from './graph.js';
import type { Query } from './query.js';

export type ArcFault = 'unusable' | 'exclusions' | 'admin-groups' | 'bandwidth';

/** Judges an arc by the constraints that do not depend on the rest of the route. */
export function arcFaults(graph: Graph, query: Query): (arc: Arc) => ArcFault | undefined {
  const { usable, freeBandwidth, bandwidth = 0, reverseBandwidth = 0 } = query;
  const { excludeAny = 0, includeAny = 0, includeAll = 0 } = query;
  const nodes = setOf(query.excludeNodes);
  const links = setOf(query.excludeLinks);
  const srlgs = setOf(query.excludeSrlgs);
  return (arc) => {
    const { link } = arc;
    if (usable && !usable(arc)) return 'unusable';
    if (nodes?.has(arc.to) || nodes?.has(arc.from) || links?.has(link.name)) return 'exclusions';
    if (srlgs && link.srlgs?.some((srlg) => srlgs.has(srlg))) return 'exclusions';
    const groups = link.adminGroups ?? 0;
    if (groups & excludeAny || ~groups & includeAll || (includeAny && !(groups & includeAny))) return 'admin-groups';
    if (!freeBandwidth) return undefined;
    if (bandwidth > 0 && freeBandwidth(arc) < bandwidth) return 'bandwidth';
    return reverseBandwidth > 0 && freeBandwidth(graph.opposite(arc)) < reverseBandwidth ? 'bandwidth' : undefined;
  };
}

export function admittedArcs(graph: Graph, query: Query): Admits {
  const faultOf = arcFaults(graph, query);
  return (arc) => faultOf(arc) === undefined;
}

/** The query, kept to the arcs that also pass a further test. */
export function restricted(query: Query, admits: Admits): Query {
  const { usable } = query;
  return { ...query, usable: usable ? (arc) => admits(arc) && usable(arc) : admits };
}

function setOf<T>(items: readonly T[] | undefined): ReadonlySet<T> | undefined {
  return items?.length ? new Set(items) : undefined;
}
