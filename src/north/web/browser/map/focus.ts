import type { Question, Route, View } from '../../view.js';
import type { Network } from '../network.js';
import { carriedOn } from '../panel/hops.js';
import { besideRoute, endsOf } from '../panel/path.js';

/** One node or link that the map sets off. */
export interface Mark {
  readonly id: string;
  readonly classes: string;
  readonly note?: string;
}

/** Nodes and links have separate names, but share the map's identifiers. */
export const nodeId = (name: string): string => `node ${name}`;
export const linkId = (name: string): string => `link ${name}`;

/** What the map shows of the picked thing. */
export function focusOf({ path, session }: View, question: Question, network: Network): Mark[] {
  if (path) {
    const ends = endsOf(path).map((name) => ({ id: nodeId(name), classes: 'route picked' }));
    return [
      ...routeMarks(path.state?.protecting, 'route protecting', network),
      ...routeMarks(path.state, 'route', network),
      ...besideRoute(path.state ?? {}).map((name) => ({ id: nodeId(name), classes: 'route' })),
      ...ends,
    ];
  }
  const node = question.node ?? session?.node;
  if (node !== undefined) return [{ id: nodeId(node), classes: 'picked' }];
  return question.link === undefined ? [] : [{ id: linkId(question.link), classes: 'picked' }];
}

function routeMarks(route: Route | undefined, classes: string, network: Network): Mark[] {
  if (!route?.route) return [];
  const nodes = route.route;
  const links = (route.link ?? []).map((name, index) => {
    const direction = network.links.get(name)?.a.node === nodes[index] ? 'forward' : 'backward';
    return { id: linkId(name), classes: `${classes} ${direction}`, note: carriedOn(route, index, network) };
  });
  return [...links, ...nodes.map((name) => ({ id: nodeId(name), classes }))];
}
