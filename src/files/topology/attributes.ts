import { parseAddress } from '../../net/address.js';
import { asUint32, parseNumber, parseQuantity, parseUint32 } from './numbers.js';
import { Malformed, type Entry, type Marks } from './sketch.js';
import type { LinkEnd, Location, Note, TopologyLink, TopologyNode } from './topology.js';

export const NODE_KEYS = {
  routerId: ['routerid', 'loopback'],
  asNumber: ['asnumber', 'asn'],
  latitude: ['latitude', 'lat'],
  longitude: ['longitude', 'lon', 'lng', 'long'],
} as const;

export const END_PREFIXES = {
  a: ['source', 'src', 'from', 'a'],
  z: ['target', 'destination', 'dest', 'dst', 'to', 'z', 'b'],
} as const;

/** Something with a unit, which follows the value (`10G`) or the attribute's name (`bandwidth_gbps`). */
interface Quantity {
  /** Each key, with the unit that it names. */
  readonly keys: ReadonlyMap<string, string>;
  readonly units: ReadonlyMap<string, number>;
}

function quantity(names: readonly string[], factors: Record<string, number>, suffixes = ['']): Quantity {
  const units = new Map(
    Object.entries(factors).flatMap(([unit, factor]) => suffixes.map((suffix) => [unit + suffix, factor] as const)),
  );
  return {
    units,
    keys: new Map(names.flatMap((name) => [...units.keys()].map((unit) => [name + unit, unit] as const))),
  };
}

const BANDWIDTH = quantity(
  ['bandwidth', 'capacity', 'speed', 'bw', 'linkspeedraw'],
  { '': 1, k: 1e3, m: 1e6, g: 1e9, t: 1e12 },
  ['', 'b', 'bs', 'bps', 'bit', 'bits'],
);
const DELAY = quantity(['delay', 'latency'], { '': 1, ns: 1e-3, us: 1, ms: 1e3, s: 1e6 });
const DISTANCE = quantity(['distance', 'length', 'dist'], { '': 1, km: 1, m: 1e-3, mi: 1.609344, miles: 1.609344 });

const SWITCHING_TYPES = ['packet', 'l2sc', 'tdm', 'otn-tdm', 'lsc'];
const WHOLE_NUMBER = 'a whole number from 0 to 4294967295, without thousands marks';
const NO_MARKS = 'without thousands marks (for decimals, 1.2340 rather than 1.234)';
/** No link is this slow, so the file probably counts in another unit. */
const SUSPECT_BANDWIDTH = 1_000_000;
const MAX_DEGREES = { latitude: 90, longitude: 180 };
const EARTH_RADIUS_KM = 6371;
/** Light in fibre travels at about two thirds of its speed in a vacuum. */
const MICROSECONDS_PER_KM = 5;

/** Reads the attributes that the model has a place for, under the names that tools and people give them. */
export class AttributeReader {
  constructor(
    private readonly marks: Marks,
    private readonly note: Note,
  ) {}

  node(entry: Entry, name: string): TopologyNode {
    const [latitude, longitude] = [degrees(entry, 'latitude'), degrees(entry, 'longitude')];
    if ((latitude === undefined) !== (longitude === undefined)) {
      throw new Malformed('give both a latitude and a longitude, or neither', entry.place);
    }
    return {
      name,
      'router-id': entry.read(NODE_KEYS.routerId, 'an IP address', parseAddress),
      'as-number': this.#uint32(entry, NODE_KEYS.asNumber),
      location: latitude === undefined || longitude === undefined ? undefined : { latitude, longitude },
    };
  }

  /** Its name is empty if the file gives none. */
  link(entry: Entry, a: TopologyNode, z: TopologyNode): TopologyLink {
    return {
      name: entry.text('name', 'linkname', 'link', 'label') ?? '',
      a: this.#end(entry, a.name, END_PREFIXES.a),
      z: this.#end(entry, z.name, END_PREFIXES.z),
      metric: this.#metric(entry),
      delay: this.#delay(entry, a.location && z.location && kilometresBetween(a.location, z.location)),
      bandwidth: this.#bandwidth(entry),
      'admin-groups': this.#uint32(entry, ['admingroups', 'admingroup']),
      srlg: entry.read(['srlg', 'srlgs'], 'whole numbers with spaces between them', parseSrlgs),
      enabled: entry.read(['enabled'], 'true or false', parseBoolean),
      switching: entry.read(['switching'], `one of ${SWITCHING_TYPES.join(', ')}`, (text) =>
        SWITCHING_TYPES.find((type) => type === text.toLowerCase()),
      ),
    };
  }

  #end(entry: Entry, node: string, prefixes: readonly string[]): LinkEnd {
    const keys = (...names: string[]): string[] => names.flatMap((name) => prefixes.map((prefix) => prefix + name));
    return {
      node,
      address: entry.read(keys('address', 'ip'), 'an IP address', (text) => parseAddress(text.replace(/\/\d+$/, ''))),
      'interface-id': this.#uint32(entry, keys('interfaceid')),
      metric: this.#uint32(entry, keys('metric')),
    };
  }

  #metric(entry: Entry): number | undefined {
    return entry.read(['metric', 'temetric', 'igpmetric', 'cost', 'weight'], WHOLE_NUMBER, (text) => {
      const value = parseNumber(text, this.marks);
      if (value === undefined || value <= 0 || Number.isInteger(value)) return asUint32(value);
      this.note('rounded metrics to whole numbers', text);
      return asUint32(Math.max(1, Math.round(value)));
    });
  }

  #delay(entry: Entry, greatCircle: number | undefined): number | undefined {
    const delay = this.#quantity(entry, DELAY, 'whole microseconds, or a unit as in 2.5 ms', (value, _, hasUnit) =>
      // A bare fraction is most likely milliseconds, which must not be taken for microseconds.
      asUint32(hasUnit ? Math.round(value) : value),
    );
    if (delay !== undefined) return delay;
    const travel = (kilometres: number): number | undefined => asUint32(Math.round(kilometres * MICROSECONDS_PER_KM));
    return this.#quantity(entry, DISTANCE, 'kilometres', travel) ?? (greatCircle && travel(greatCircle));
  }

  #bandwidth(entry: Entry): number | undefined {
    return this.#quantity(entry, BANDWIDTH, 'bits per second, or a unit as in 10G', (value, text, hasUnit) => {
      if (!hasUnit && value < SUSPECT_BANDWIDTH)
        this.note('read small bandwidths without a unit as bits per second', text);
      // A capital B in such a unit means bytes.
      return /B(\/|p)s/.test(text) ? undefined : Math.round(value);
    });
  }

  #quantity(
    entry: Entry,
    { keys, units }: Quantity,
    expected: string,
    finish: (value: number, text: string, hasUnit: boolean) => number | undefined,
  ): number | undefined {
    return entry.read(keys.keys(), `${expected}, ${NO_MARKS}`, (text, key) => {
      const unit = keys.get(key) ?? '';
      const value = parseQuantity(text, this.marks, units, unit);
      return value === undefined ? undefined : finish(value, text, unit !== '' || /\p{L}$/u.test(text));
    });
  }

  #uint32(entry: Entry, keys: readonly string[]): number | undefined {
    return entry.read(keys, WHOLE_NUMBER, (text) => parseUint32(text, this.marks));
  }
}

function degrees(entry: Entry, axis: keyof Location): number | undefined {
  const limit = MAX_DEGREES[axis];
  return entry.read(NODE_KEYS[axis], `degrees from -${limit} to ${limit}`, (text) => {
    const value = parseNumber(text.replace(/°$/, ''), { '.': 'decimal', ',': 'decimal' }) ?? NaN;
    return Math.abs(value) <= limit ? value : undefined;
  });
}

function parseSrlgs(text: string): number[] | undefined {
  // A spreadsheet may have turned the one number 1234 into 1,234.
  if (/^\d{1,3}(,\d{3})+$/.test(text)) return undefined;
  const srlgs = text.split(/[\s,;|[\]]+/).flatMap((item) => (item ? [parseUint32(item, {})] : []));
  return srlgs.length > 0 && srlgs.every((srlg) => srlg !== undefined) ? [...new Set(srlgs)] : undefined;
}

function parseBoolean(text: string): boolean | undefined {
  if (/^(true|yes|y|1|up)$/i.test(text)) return true;
  return /^(false|no|n|0|down)$/i.test(text) ? false : undefined;
}

/** Along a great circle, by the haversine formula. */
function kilometresBetween(x: Location, y: Location): number {
  const radians = (angle: number): number => (angle * Math.PI) / 180;
  const haversine = (angle: number): number => Math.sin(radians(angle) / 2) ** 2;
  const parallels = Math.cos(radians(x.latitude)) * Math.cos(radians(y.latitude));
  const chord = Math.sqrt(haversine(y.latitude - x.latitude) + parallels * haversine(y.longitude - x.longitude));
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, chord));
}
