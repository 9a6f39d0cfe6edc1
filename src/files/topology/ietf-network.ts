import { at, listOf, requiredText, textOf } from './json.js';
import { Entry, Malformed, quote, type Sketch, type SketchEdge, type SketchNode } from './sketch.js';

/** The switching capabilities of ietf-te-types, in our words. */
const SWITCHING = new Map([
  ['switching-psc1', 'packet'],
  ['switching-evpl', 'l2sc'],
  ['switching-l2sc', 'l2sc'],
  ['switching-tdm', 'tdm'],
  ['switching-otn', 'otn-tdm'],
  ['switching-lsc', 'lsc'],
]);
const BITS_PER_BYTE = 8;
const HEX = 16;

/** The networks of an RFC 8345 document, or of a RESTCONF reply that holds part of one. */
export function networksIn(document: unknown): readonly unknown[] {
  return listOf(
    at(document, 'networks', 'network') ?? at(document, 'data', 'networks', 'network') ?? at(document, 'network'),
  );
}

/** One network of RFC 8345, with its traffic engineering attributes (RFC 8795). Its links are one-way. */
export function readIetfNetwork(networks: readonly unknown[], wanted: string | undefined): Sketch {
  const ids = networks.map((network) => textOf(at(network, 'network-id')) ?? '');
  const network = wanted === undefined && networks.length === 1 ? networks[0] : networks[ids.indexOf(wanted ?? '')];
  if (network === undefined) throw new Malformed(`choose a network with --network: ${ids.map(quote).join(', ')}`);
  const points = new Map<string, unknown>();
  const nodes = listOf(at(network, 'node')).map((item, i) => {
    const node = readNode(item, `node[${i}]`);
    for (const point of listOf(at(item, 'termination-point'))) {
      points.set(`${node.id}\0${textOf(at(point, 'tp-id'))}`, at(point, 'te-tp-id'));
    }
    return node;
  });
  return { nodes, edges: listOf(at(network, 'link')).map((item, i) => readLink(item, `link[${i}]`, points)) };
}

function readNode(node: unknown, place: string): SketchNode {
  const entry = entryOf(place, {
    name: at(node, 'te', 'te-node-attributes', 'name'),
    'router-id': at(node, 'te-node-id'),
    latitude: at(node, 'te', 'geolocation', 'latitude'),
    longitude: at(node, 'te', 'geolocation', 'longitude'),
  });
  return { id: requiredText(at(node, 'node-id'), 'node-id', place), entry };
}

function readLink(link: unknown, place: string, points: ReadonlyMap<string, unknown>): SketchEdge {
  const source = requiredText(at(link, 'source', 'source-node'), 'source-node', place);
  const target = requiredText(at(link, 'destination', 'dest-node'), 'dest-node', place);
  const ports = [textOf(at(link, 'source', 'source-tp')), textOf(at(link, 'destination', 'dest-tp'))] as const;
  const te = at(link, 'te', 'te-link-attributes');
  const capability = textOf(at(listOf(at(te, 'interface-switching-capability'))[0], 'switching-capability'))
    ?.split(':')
    .at(-1);
  const switching = capability && (SWITCHING.get(capability) ?? capability);
  const bandwidth = textOf(
    at(at(te, 'max-resv-link-bandwidth') ?? at(te, 'max-link-bandwidth'), 'te-bandwidth', 'generic'),
  );
  const groups = textOf(at(te, 'administrative-group'));
  const status = textOf(at(te, 'admin-status'));
  const entry = entryOf(place, {
    name: at(te, 'name') ?? at(link, 'link-id'),
    metric: at(te, 'te-default-metric') ?? at(te, 'te-igp-metric'),
    delay: at(te, 'te-delay-metric'),
    // For other kinds of switching, te-bandwidth counts containers or slots.
    bandwidth:
      bandwidth && ['packet', 'l2sc'].includes(switching ?? 'packet') ? bitsPerSecond(bandwidth, place) : undefined,
    'admin-groups': groups && `0x${groups.replaceAll(':', '')}`,
    srlg: at(te, 'te-srlgs', 'value'),
    enabled: status && ['up', 'unknown'].includes(status),
    switching,
    ...endOf('source', points.get(`${source}\0${ports[0]}`)),
    ...endOf('target', points.get(`${target}\0${ports[1]}`)),
  });
  return { source, target, entry, directed: true, ports };
}

/** A te-tp-id is an interface's number or its address. */
function endOf(end: string, id: unknown): Record<string, unknown> {
  return { [`${end}-${/^\d+$/.test(textOf(id) ?? '') ? 'interface-id' : 'address'}`]: id };
}

/** A te-bandwidth is in bytes per second: decimal, hex, or a hex float such as 0x1.2a05f2p30. */
function bitsPerSecond(text: string, place: string): number {
  if (/^\d+$/.test(text)) return Number(text) * BITS_PER_BYTE;
  const [, whole, fraction = '', exponent] = /^0x([\da-f]+)(?:\.([\da-f]*))?(?:p\+?(\d*))?$/i.exec(text) ?? [];
  if (whole === undefined) throw new Malformed(`te-bandwidth is ${quote(text)}; write bytes per second`, place);
  return Math.round(
    (parseInt(whole + fraction, HEX) / HEX ** fraction.length) * 2 ** Number(exponent ?? 0) * BITS_PER_BYTE,
  );
}

function entryOf(place: string, attributes: Record<string, unknown>): Entry {
  return Object.entries(attributes).reduce(
    (entry, [name, value]) => entry.add(name, textOf(value) ?? ''),
    new Entry(place),
  );
}
