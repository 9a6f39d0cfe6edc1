import type { LinkDirection, LinkEntry, NodeEntry, Page, PathRow, Question, View } from '../../view.js';
import { element, tag, type Content } from '../dom.js';
import { directionLoad, divisionsInUse, divisionsOf, loadOf } from '../load.js';
import type { Network } from '../network.js';
import { badge, linkLink, meter, nodeLink, pathLink, sessionLink } from '../parts.js';
import { listing } from '../place.js';
import { count, counted, ranges, rate } from '../words.js';
import { facts, pairs, reason, section, title } from './facts.js';

/** How many of a long list the panel shows. */
const FEW = 8;

/** What is shown while nothing is picked. */
export function overviewPanel(network: Network): Content {
  const { nodes, links } = network;
  const all = [...links.values()];
  const busy = all.filter((link) => loadOf(link) > 0).sort((a, b) => loadOf(b) - loadOf(a));
  const [away, disabled] = [network.disconnected(), all.filter(({ enabled }) => enabled === false)];
  const awayRows = away.slice(0, FEW).map(({ name }) => [nodeLink(name), badge('down', 'no session')] as const);
  return [
    tag(
      'header',
      tag('p.eyebrow', 'Network'),
      tag('h2', `${counted(nodes.size, 'router')}, ${counted(links.size, 'link')}`),
    ),
    tag('p.quiet', 'Pick a path, a router or a link to see its state.'),
    away.length > 0 && section('Disconnected routers', pairs(awayRows, away.length)),
    disabled.length > 0 && section('Disabled links', pairs(disabled.slice(0, FEW).map(linkRow), disabled.length)),
    busy.length > 0 && section('Busiest links', pairs(busy.slice(0, FEW).map(linkRow))),
  ];
}

export function nodePanel(node: NodeEntry, { session, carried }: View, network: Network): Content {
  const { name, state } = node;
  const links = network.linksOf(name);
  return [
    title('Router', name, state?.connected ? badge('up', 'connected') : badge('down', 'disconnected')),
    session && tag('p.ends', 'PCEP session from ', sessionLink(session.address)),
    reason(session ? session.reason : `No PCEP session has come from ${node['pcep-address'] ?? node['router-id']}.`),
    carried && pathsOn(carried, { 'on-node': name }),
    links.length > 0 && section('Links', pairs(links.map(linkRow))),
    facts('State', state, ['connected']),
    facts('Configuration', node, ['name', 'state']),
  ];
}

export function linkPanel(link: LinkEntry, { carried }: View): Content {
  const { name, a, z, state, enabled } = link;
  return [
    title('Link', name, enabled === false ? badge('disabled') : badge('up', 'enabled')),
    tag('p.ends', nodeLink(a.node), ' – ', nodeLink(z.node)),
    section(
      'Booked',
      pairs([directionRow(link, a.node, state?.['a-to-z']), directionRow(link, z.node, state?.['z-to-a'])]),
    ),
    carried && pathsOn(carried, { 'on-link': name }),
    facts('State', state, ['a-to-z', 'z-to-a', 'path-count']),
    facts('Configuration', link, ['name', 'state', 'enabled']),
  ];
}

function linkRow(link: LinkEntry): [Content, Content] {
  return [linkLink(link.name), link.enabled === false ? badge('disabled') : meter(loadOf(link))];
}

function directionRow(link: LinkEntry, from: string, direction: LinkDirection = {}): [Content, Content] {
  const share = directionLoad(link, direction);
  return [['from ', tag('bdi', from), tag('div.entry', booked(link, direction))], share !== undefined && meter(share)];
}

function booked(link: LinkEntry, direction: LinkDirection): string {
  const [divisions, taken] = [divisionsOf(link), divisionsInUse(direction)];
  if (divisions === undefined) {
    return `${rate(direction['reserved-bandwidth'] ?? 0)} of ${link.bandwidth ? rate(link.bandwidth) : 'unlimited'}`;
  }
  const share = `${taken.length} of ${counted(divisions, link.channels ? 'channel' : 'slot')}`;
  return taken.length > 0 ? `${share}: ${ranges(taken)}` : share;
}

function pathsOn({ rows, total }: Page<PathRow>, filter: Question): Content {
  if (total === 0) return section('Paths', tag('p.quiet', 'None.'));
  const all = total > FEW && tag('p', element('a', { href: listing(filter) }, `List all ${count(total)}`));
  return section('Paths', pairs(rows.slice(0, FEW).map((row) => [pathLink(row), badge(row.status)])), all);
}
