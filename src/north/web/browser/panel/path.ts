import type { Advertisement, BgpSession, PathEntry, Question, Route } from '../../view.js';
import { tag, type Content } from '../dom.js';
import type { Network } from '../network.js';
import { badge, nodeLink } from '../parts.js';
import { kindName } from '../words.js';
import { facts, pairs, reason, section, title } from './facts.js';
import { hopByHop, hostRoutes } from './hops.js';

/** What has a section of its own. */
const SHOWN_APART = [
  'status',
  'reason',
  'route',
  'link',
  'hop',
  'segment',
  'protecting',
  'bgp-session',
  'explicit-route',
  'advertisement',
];

export function pathPanel(path: PathEntry, { kind = '', router }: Question, network: Network): Content {
  const { state, constraints } = path;
  const { protecting, segment, advertisement, 'bgp-session': sessions } = state ?? {};
  const [source, destination] = endsOf(path).map(nodeLink);
  const route = (name: string, it?: Route): Content => it?.route && section(name, hopByHop(it, network));
  const aside = besideRoute(state ?? {});
  const plainEnds = typeof path.source === 'string' ? ['source', 'destination'] : [];
  return [
    title(
      `${kindName(kind)} path${router === undefined ? '' : ', delegated'}`,
      path.name,
      badge(state?.status ?? 'removing'),
    ),
    source && tag('p.ends', source, ' → ', destination),
    reason(state?.reason ?? path.reason),
    route(protecting ? 'Working route' : 'Hop by hop', state),
    route('Protecting route', protecting),
    aside.length > 0 &&
      section(
        'Routers beside that route',
        aside.map((node) => tag('p', nodeLink(node), hostRoutes(state ?? {}, node))),
      ),
    segment && section('Segments, outermost first', pairs(segment.map((label) => segmentRow(label, network)))),
    sessions && section('BGP sessions', pairs(sessions.map(bgpRow))),
    advertisement && section('Advertised prefixes', pairs(advertisement.map(advertisementRow))),
    facts('State', state, SHOWN_APART),
    facts('Protecting LSP', protecting, SHOWN_APART),
    facts('Constraints', constraints),
    facts('Configuration', path, ['name', 'state', 'constraints', 'reason', ...plainEnds]),
  ];
}

export function endsOf({ source, destination }: PathEntry): string[] {
  return [source, destination].flatMap((end) => (typeof end === 'object' ? end.node : (end ?? [])));
}

/** The routers that hold explicit routes off the one route that the state names, as with ECMP or a reflector. */
export function besideRoute({ route, 'explicit-route': routes = [] }: Route): string[] {
  return [...new Set(routes.map(({ node }) => node))].filter((node) => !route?.includes(node));
}

/** Adjacency SIDs are local to a router, so only a node SID can be named from the label alone. */
function segmentRow(label: number, network: Network): [Content, Content] {
  const node = [...network.nodes.values()].find((it) => it['node-sid'] === label);
  return [tag('code', `${label}`), node ? ['node ', nodeLink(node.name)] : 'adjacency'];
}

function bgpRow(session: BgpSession): [Content, Content] {
  const { node, status = 'in-progress', 'peer-address': peer, 'peer-as': as, 'error-code': error } = session;
  const about = tag('div.entry', 'peer ', tag('code', peer), as !== undefined && `, AS ${as}`);
  return [[nodeLink(node), about], badge(status, error ? `${status}: ${error}` : status)];
}

function advertisementRow({ node, 'peer-address': peer, prefix = [] }: Advertisement): [Content, Content] {
  return [
    [nodeLink(node), tag('div.entry', 'to ', tag('code', peer))],
    prefix.map((it) => tag('div', tag('code', it))),
  ];
}
