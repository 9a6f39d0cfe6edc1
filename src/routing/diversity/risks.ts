import type { Route } from '../graph.js';
import type { Query } from '../query.js';

/** Node and SRLG diversity include link diversity. */
export type Diversity = 'link' | 'node' | 'srlg';

/** Something whose failure two diverse routes must not share. The prefix keeps names of different kinds apart. */
export type Risk = `link ${string}` | `node ${string}` | `srlg ${number}`;

export interface Exposure {
  readonly risks: ReadonlySet<Risk>;
  /** A node that is an end of both routes may be shared. */
  readonly ends: readonly Risk[];
}

export function exposureOf(route: Route, diversity: Diversity): Exposure {
  const risks = new Set<Risk>();
  for (const { from, to, link } of route) {
    if (diversity === 'node') risks.add(`node ${from}`).add(`node ${to}`);
    if (diversity === 'srlg') for (const srlg of link.srlgs ?? []) risks.add(`srlg ${srlg}`);
    risks.add(`link ${link.name}`);
  }
  return { risks, ends: [`node ${route[0]?.from}`, `node ${route.at(-1)?.to}`] };
}

export function sharedRisks(x: Exposure, y: Exposure): Risk[] {
  return [...x.risks].filter((risk) => y.risks.has(risk) && !(x.ends.includes(risk) && y.ends.includes(risk)));
}

/** Whether every two of the routes are diverse. */
export function areDiverse(routes: readonly Route[], diversity: Diversity): boolean {
  const exposures = routes.map((route) => exposureOf(route, diversity));
  return exposures.every((x, i) => exposures.slice(0, i).every((y) => sharedRisks(x, y).length === 0));
}

export function avoiding(query: Query, risks: readonly Risk[]): Query {
  const named = (prefix: string): string[] =>
    risks.filter((risk) => risk.startsWith(prefix)).map((risk) => risk.slice(prefix.length));
  return {
    ...query,
    excludeLinks: named('link ').concat(query.excludeLinks ?? []),
    excludeNodes: named('node ').concat(query.excludeNodes ?? []),
    excludeSrlgs: named('srlg ')
      .map(Number)
      .concat(query.excludeSrlgs ?? []),
  };
}

/** The query, kept to the routes that are diverse from the given ones. */
export function diverseFrom(query: Query, others: readonly Exposure[]): Query {
  const ownEnds: Risk[] = [`node ${query.source}`, `node ${query.destination}`];
  const risks = others.flatMap(({ risks, ends }) =>
    [...risks].filter((risk) => !(ends.includes(risk) && ownEnds.includes(risk))),
  );
  return avoiding(query, risks);
}
