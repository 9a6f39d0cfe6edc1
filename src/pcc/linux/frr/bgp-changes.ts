import { type IpAddress, familyOf } from '../../../net/address.js';
import type { IpPrefix } from '../../../net/prefix.js';
import type { BgpPeerEntry } from '../../data-plane.js';
import type { FrrSettings } from '../settings.js';
import { type BgpConfiguration, NAME, ORIGIN_MAP } from './bgp-configuration.js';
import { TAG } from './static-routes.js';
import { type Script, wordsFor } from './vtysh.js';

const IMPORT_MAP = `${NAME}IMPORT`;
const REFLECT_MAP = `${NAME}REFLECT`;
/** Marks what was learned on the agent's sessions, which is all that a reflector sends on them. */
const LEARNED_TAG = TAG + 1;
/** FRR takes an empty list for none, so each starts by denying multicast, which no path advertises. */
const FIRST_RULE = { 4: 'deny 224.0.0.0/4', 6: 'deny ff00::/8' } as const;
/** A session is configured before the routes that carry it, and FRR's own wait between tries is two minutes. */
const CONNECT_TIMER = 'timers connect 2';
/** The lines that only some sessions have. Others that an operator adds, such as a password, are left alone. */
const OPTIONAL =
  /^(ebgp-multihop|disable-connected-check|route-reflector-client|(prefix-list|route-map) PCEGATE-\S+ out)/;
const IN_FAMILY = /^(route-reflector-client|prefix-list|route-map|next-hop-self)/;

export interface Peering {
  readonly entry: BgpPeerEntry;
  readonly prefixes: ReadonlySet<IpPrefix>;
}

export type BgpSettings = FrrSettings & { readonly asNumber: number };

/** What would make bgpd hold just these sessions of the agent's. Policy exists before its users, and outlasts them. */
export function bgpChanges(
  held: BgpConfiguration,
  peerings: ReadonlyMap<IpAddress, Peering>,
  settings: BgpSettings,
): Script[] {
  const inInstance = (...lines: string[]): Script => [`router bgp ${settings.asNumber}`, ...lines, 'exit'];
  const maps = peerings.size > 0 ? routeMaps(settings) : new Map<string, string[]>();
  const advertised = new Set([...peerings.values()].flatMap(({ prefixes }) => [...prefixes]));
  const network = (no: string, prefix: IpPrefix): Script =>
    inInstance(...inFamily(prefix, [`${no}network ${prefix} route-map ${ORIGIN_MAP}`]));
  const gone = [...held.lists.keys()].filter((peer) => !peerings.has(peer));
  return [
    ...[...maps]
      .filter(([name, lines]) => !lines.every((line) => held.routeMaps.get(name)?.includes(line)))
      .map(([name, lines]) => [`route-map ${name} permit 10`, ...lines, 'exit']),
    ...[...peerings.values()].flatMap((peering) => listChanges(held, peering)),
    ...[...peerings.values()]
      .map(({ entry }) => neighborChanges(held.neighbors.get(entry.peer), entry, settings))
      .flatMap((lines) => (lines.length > 0 ? [inInstance(...lines)] : [])),
    ...[...advertised].filter((prefix) => !held.networks.has(prefix)).map((prefix) => network('', prefix)),
    ...[...held.networks].flatMap(([prefix, isOwn]) =>
      isOwn && !advertised.has(prefix) ? [network('no ', prefix)] : [],
    ),
    ...gone.filter((peer) => held.neighbors.get(peer).size > 0).map((peer) => inInstance(`no neighbor ${peer}`)),
    ...gone.map((peer) => [`no ${listOf(peer)}`]),
    ...[...held.routeMaps.keys()]
      .filter((name) => !maps.has(name) && routeMaps(settings).has(name))
      .map((name) => [`no route-map ${name}`]),
  ];
}

function routeMaps({ localPreference }: BgpSettings): Map<string, string[]> {
  return new Map([
    [ORIGIN_MAP, [`set tag ${TAG}`]],
    [IMPORT_MAP, [`set local-preference ${localPreference}`, `set tag ${LEARNED_TAG}`]],
    [REFLECT_MAP, [`match tag ${LEARNED_TAG}`]],
  ]);
}

function listChanges({ lists }: BgpConfiguration, { entry: { peer }, prefixes }: Peering): Script[] {
  const held = lists.get(peer);
  const lines = [
    ...(held ? [] : [`${listOf(peer)} ${FIRST_RULE[familyOf(peer)]}`]),
    ...[...prefixes].filter((prefix) => !held?.has(prefix)).map((prefix) => `${listOf(peer)} permit ${prefix}`),
    ...[...(held ?? [])]
      .filter((prefix) => !prefixes.has(prefix))
      .map((prefix) => `no ${listOf(peer)} permit ${prefix}`),
  ];
  return lines.map((line) => [line]);
}

/** A new neighbour is shut down until it has its filters. Its timer comes last, and so shows that it was finished. */
function neighborChanges(held: ReadonlySet<string>, entry: BgpPeerEntry, settings: BgpSettings): string[] {
  const { peer } = entry;
  const set = (words: string): string => `neighbor ${peer} ${words}`;
  const placed = (words: string, no = ''): string[] =>
    IN_FAMILY.test(words) ? inFamily(peer, [no + set(words)]) : [no + set(words)];
  const [remoteAs, ...rest] = neighborLines(entry, settings);
  if (![...held].some((words) => words.startsWith('timers connect '))) {
    return [
      set(remoteAs),
      set('shutdown'),
      // FRR activates IPv4 for every neighbour, unless the instance says otherwise.
      ...(familyOf(peer) === 6 ? ['address-family ipv4 unicast', `no ${set('activate')}`, 'exit-address-family'] : []),
      ...inFamily(peer, [set('activate')]),
      ...rest.flatMap((words) => placed(words)),
      `no ${set('shutdown')}`,
      set(CONNECT_TIMER),
    ];
  }
  const wanted = [remoteAs, ...rest];
  const stale = [...held].filter((words) => OPTIONAL.test(words) && !wanted.includes(words));
  const missing = wanted.filter((words) => !held.has(words));
  // Without its former filter a session would be sent every route, so the new one goes in first.
  const isFilter = (words: string): boolean => words.endsWith(' out');
  return [
    ...stale.filter((words) => !isFilter(words)).flatMap((words) => placed(words, 'no ')),
    ...missing.flatMap((words) => placed(words)),
    ...stale.filter(isFilter).flatMap((words) => placed(words, 'no ')),
  ];
}

function neighborLines({ local, peer, peerAs, ebgpTtl }: BgpPeerEntry, settings: BgpSettings): [string, ...string[]] {
  const isExternal = peerAs !== settings.asNumber;
  const reflects = settings.reflectors.has(local);
  return [
    `remote-as ${peerAs}`,
    `update-source ${local}`,
    ...(isExternal ? [ebgpTtl > 1 ? `ebgp-multihop ${ebgpTtl}` : 'disable-connected-check'] : []),
    `route-map ${IMPORT_MAP} in`,
    ...(reflects ? [`route-map ${REFLECT_MAP} out`] : [`prefix-list ${NAME}${peer} out`, 'next-hop-self']),
    ...(reflects && !isExternal ? ['route-reflector-client'] : []),
  ];
}

function listOf(peer: IpAddress): string {
  return `${wordsFor(peer).ip} prefix-list ${NAME}${peer}`;
}

function inFamily(addressOrPrefix: string, lines: readonly string[]): string[] {
  return [`address-family ${wordsFor(addressOrPrefix).afi}`, ...lines, 'exit-address-family'];
}
