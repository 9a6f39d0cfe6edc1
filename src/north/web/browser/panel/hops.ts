import type { Hop, Route } from '../../view.js';
import { tag, type Content } from '../dom.js';
import type { Network } from '../network.js';
import { linkLink, nodeLink } from '../parts.js';
import { frequency, ranges } from '../words.js';

/** The route from top to bottom: what each router does, and what each link carries. */
export function hopByHop(route: Route, network: Network): HTMLElement {
  const steps = (route.route ?? []).map((node, index) => {
    const [hop, link] = [route.hop?.find((it) => it.node === node), route.link?.[index]];

    return tag(
      'li',
      tag(
        'div.router',
        nodeLink(node),
        hop && labelAction(hop),
        index === 0 && route.segment && action('push', route.segment.join(' ')),
      ),
      hostRoutes(route, node),
      link !== undefined && tag('div.wire', linkLink(link), hop && nextHop(hop)),
      link !== undefined && booking(route, index, network),
    );
  });
  return tag('ol.hops', steps);
}

/** The explicit routes that one router holds for a native IP path. */
export function hostRoutes(route: Route, node: string): Content {
  return route['explicit-route']
    ?.filter((it) => it.node === node)
    .map((it) => tag('div.entry', tag('code', it['peer-address']), ' via ', tag('code', it['next-hop'])));
}

/** What a link of the route carries, in a word or two. */
export function carriedOn(route: Route, index: number, network: Network): string | undefined {
  const hop = route.hop?.find(({ node }) => node === route.route?.[index]);
  if (route.channel !== undefined) {
    return frequency(route.channel, network.links.get(route.link?.[0] ?? '')?.channels?.spacing);
  }
  return hop?.slot ? `slots ${ranges(hop.slot)}` : hop?.['out-label']?.toString();
}

function action(verb: string, labels: string): HTMLElement {
  return tag('span.action', tag('small', verb), ' ', tag('code', labels));
}

function labelAction({ 'in-label': incoming, 'out-label': outgoing }: Hop): Content {
  if (incoming === undefined) return outgoing !== undefined && action('push', `${outgoing}`);
  return outgoing === undefined ? action('pop', `${incoming}`) : action('swap', `${incoming} → ${outgoing}`);
}

function nextHop({ 'next-hop': address, 'next-hop-interface-id': port }: Hop): Content {
  return address !== undefined && tag('span', 'to ', tag('code', address), port !== undefined && ` port ${port}`);
}

function booking(route: Route, index: number, network: Network): Content {
  const hop = route.hop?.find(({ node }) => node === route.route?.[index]);
  if (hop?.label === undefined) return undefined;
  const { label, 'upstream-label': upstream, 'upstream-slot': slotsBack } = hop;
  return [
    tag('div.entry', carriedOn(route, index, network), generalized(label)),
    upstream !== undefined &&
      tag('div.entry', 'upstream', slotsBack && ` slots ${ranges(slotsBack)}`, generalized(upstream)),
  ];
}

function generalized(hex: string): Content {
  return [' · label ', tag('code', `0x${hex}`)];
}
