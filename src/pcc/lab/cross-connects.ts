import { Multimap } from '../../base/multimap.js';
import {
  bitsOf,
  freeChannels,
  freeLabel,
  labelFits,
  type Multiplex,
  type SlotRun,
  slotsOf,
  slotWidthOf,
  switchingOf,
  type TrafficParameters,
  wavelengthLabel,
  wavelengthsOf,
} from '../../pcep/index.js';
import type { CircuitRequest, SignalledHop, TunnelEntry } from '../data-plane.js';
import { type Span, spansOf } from './spans.js';
import type { Port, Wiring } from './wiring.js';

/** One direction of one link of a circuit. */
interface Lane {
  readonly span: Span;
  readonly key: 'label' | 'upstreamLabel';
  /** The link, and the node that traffic leaves. */
  readonly place: string;
  readonly multiplex: Multiplex;
  readonly traffic: TrafficParameters | undefined;
  readonly taken: readonly SlotRun[];
}

interface Booking {
  readonly owner: string;
  readonly place: string;
  readonly runs: readonly SlotRun[];
}

interface Circuit {
  readonly tunnel: TunnelEntry;
  readonly ports: readonly Port[];
  readonly recorded: readonly SignalledHop[];
  readonly bookings: readonly Booking[];
}

/** The lab's optical and TDM switches. None converts wavelengths, and each refuses a channel or slot that is in use. */
export class CrossConnects {
  readonly #circuits = new Map<string, Circuit>();
  readonly #bookings = new Multimap<string, Booking>();

  constructor(private readonly wiring: Wiring) {}

  /** Sets a circuit up from end to end, or throws what a PathErr would say and changes nothing. */
  connect(
    source: string,
    tunnel: TunnelEntry,
    hops: readonly SignalledHop[],
    request: CircuitRequest,
  ): readonly Port[] {
    const owner = ownerOf(source, tunnel.name);
    const former = this.#circuits.get(owner);
    if (former?.tunnel === tunnel) return former.ports;
    const spans = spansOf(
      this.wiring,
      source,
      hops,
      tunnel.destination,
      switchingOf(request.labelRequest.switchingType),
    );
    const lanes = spans.flatMap((span) => this.#lanes(span, request, owner));
    const channel = commonChannel(lanes, former?.recorded[0]?.label);
    const labels = lanes.map((lane) => ({ lane, label: labelFor(lane, channel) }));

    this.disconnect(source, tunnel.name);
    const bookings = labels.map(({ lane, label }) => ({
      owner,
      place: lane.place,
      runs: slotsOf(lane.multiplex.kind, label, lane.traffic),
    }));
    for (const booking of bookings) this.#bookings.add(booking.place, booking);
    const recorded = spans.map((span): SignalledHop => {
      const own = labels.filter(({ lane }) => lane.span === span);
      const named = own.map(({ lane, label }) => [lane.key, Buffer.from(label).toString('hex')] as const);
      return { ...span.name, loose: false, ...Object.fromEntries(named) };
    });
    const ports = spans.map(({ port }) => port);
    this.#circuits.set(owner, { tunnel, ports, recorded, bookings });
    return ports;
  }

  disconnect(source: string, name: string): void {
    const owner = ownerOf(source, name);
    for (const booking of this.#circuits.get(owner)?.bookings ?? []) this.#bookings.delete(booking.place, booking);
    this.#circuits.delete(owner);
  }

  /** The links and labels of a circuit. */
  recorded(source: string, name: string): readonly SignalledHop[] | undefined {
    return this.#circuits.get(ownerOf(source, name))?.recorded;
  }

  /** A circuit's new path may use what its old one has. */
  #lanes(span: Span, { bidirectional, traffic, reverseTraffic = traffic }: CircuitRequest, owner: string): Lane[] {
    const { link, near, far, multiplex, switching } = span.port;
    if (!multiplex && switching !== 'packet' && switching !== 'l2sc')
      throw new Error(`link ${link} has no channels or slots`);
    if (!multiplex) return [];
    const lane = (key: Lane['key'], from: string, carried: Lane['traffic']): Lane => {
      const place = `${link}\0${from}`;
      const taken = [...this.#bookings.get(place)].flatMap((booking) => (booking.owner === owner ? [] : booking.runs));
      return { span, key, place, multiplex, traffic: carried, taken };
    };
    return [
      lane('label', near.node, traffic),
      ...(bidirectional ? [lane('upstreamLabel', far.node, reverseTraffic)] : []),
    ];
  }
}

function ownerOf(source: string, name: string): string {
  return `${source}\0${name}`;
}

function wavelengthOf(label = ''): { spacingGhz: number; n: number } | undefined {
  return wavelengthsOf(Buffer.from(label, 'hex'))[0];
}

/** The channel that the ERO names, else the one that the circuit has, else the highest: a controller must not guess it. */
function commonChannel(lanes: readonly Lane[], former: string | undefined): ReturnType<typeof wavelengthOf> {
  const [first] = lanes;
  if (first?.multiplex.kind !== 'spectrum') return undefined;
  const [named] = lanes.flatMap(({ span, key }) => wavelengthOf(span.hop[key]) ?? []);
  if (named) return named;
  const { spacingGhz, first: lowest } = first.multiplex;
  const free = bitsOf(freeChannels(first.multiplex, slotWidthOf(first.traffic), first.taken)).reverse();
  const choices = [wavelengthOf(former) ?? [], free.map((bit) => ({ spacingGhz, n: lowest + bit }))].flat();
  return choices.find((channel) =>
    lanes.every(({ multiplex, traffic, taken }) =>
      labelFits(multiplex, traffic, taken, wavelengthLabel({ ...channel, m: slotWidthOf(traffic) })),
    ),
  );
}

function labelFor(
  { span, key, multiplex, traffic, taken }: Lane,
  channel: ReturnType<typeof wavelengthOf>,
): Uint8Array {
  const { link, near } = span.port;
  const given = span.hop[key];
  if (given === undefined) {
    const label = channel
      ? wavelengthLabel({ ...channel, m: slotWidthOf(traffic) })
      : freeLabel(multiplex, traffic, taken);
    if (label && labelFits(multiplex, traffic, taken, label)) return label;
    throw new Error(`${near.node} has no free label on link ${link}`);
  }
  const label = Buffer.from(given, 'hex');
  const wavelength = channel && wavelengthOf(given);
  if (wavelength && (wavelength.n !== channel.n || wavelength.spacingGhz !== channel.spacingGhz)) {
    throw new Error(`${near.node} cannot convert wavelengths`);
  }
  if (labelFits(multiplex, traffic, taken, label)) return label;
  throw new Error(
    `${near.node} refuses label ${given} on link ${link}: it is ${labelFits(multiplex, traffic, [], label) ? 'in use' : 'not valid there'}`,
  );
}
