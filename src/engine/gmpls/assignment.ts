import {
  bitsOf,
  freeChannels,
  freeLabel,
  labelFits,
  SLICE_GHZ,
  slotsOf,
  slotWidthOf,
  switchingOf,
  wavelengthLabel,
  wavelengthsOf,
  type Multiplex,
  type SlotRun,
  type Spectrum,
  type Wavelength,
} from '../../pcep/index.js';
import type { Arc, Query, Route } from '../../routing/index.js';
import { queryFor, restrict, type Demand } from '../network/constraints.js';
import type { Claim } from '../network/claims.js';
import type { Network } from '../network/network.js';
import { linkOf } from '../network/topology.js';
import { Blocked } from '../setbacks.js';
import { ChannelBands } from './channel-bands.js';
import { bandwidthOf, flowsOf, fromHex, multiplexKindOf, toHex, type Flow } from './circuit.js';
import type { LabelledRoute } from './claims.js';
import type { Circuit, HopLabels, LabelRules } from './model.js';

/** The leaf that a link of each kind needs. */
const SETTINGS = { spectrum: 'channels', sdh: 'stm-level', otn: 'odu' } as const;

/** Finds the labels for one LSP: first as conditions on its route, then for the route that was found. */
export class Assignment {
  readonly #flows: readonly Flow[];
  readonly #kind: Multiplex['kind'] | undefined;

  /** What `holder` has counts as free: an LSP's old and new paths share their resources (RFC 3209 §2.5). */
  constructor(
    private readonly network: Network,
    private readonly circuit: Circuit,
    private readonly holder?: string,
    private readonly rules: LabelRules = {},
  ) {
    this.#flows = flowsOf(circuit);
    this.#kind = multiplexKindOf(circuit);
  }

  query(demand: Demand, own: readonly Claim[]): Query {
    const { ledger, topology } = this.network;
    const [bandwidth, reverseBandwidth] = this.#flows.map((flow) => bandwidthOf(flow, demand.constraints.bandwidth));
    const switching = switchingOf(this.circuit.labelRequest.switchingType) ?? 'packet';
    const plain = { ...queryFor(demand, switching, ledger, own), bandwidth, reverseBandwidth };
    const query = restrict(
      plain,
      once((arc) => this.#objection(arc)),
    );
    if (this.#kind !== 'spectrum') return query;
    const bands = ChannelBands.of(topology);
    const free = once((arc) => {
      const { multiplex } = linkOf(arc);
      return multiplex?.kind === 'spectrum' ? bands.place(multiplex, this.#freeChannels(arc, multiplex)) : 0n;
    });
    const { tunable } = this.rules;
    return { ...query, channels: { free, allowed: tunable && bands.where(tunable) } };
  }

  /**
   * The labels for a route that meets the query. Those of `previous` stay where they can. Each `attempt` after a failure
   * takes other ones, since a router may know of a circuit that nobody has reported to us.
   */
  labels(route: Route, previous?: LabelledRoute, attempt = 0): HopLabels[] {
    const { avoid = [], shun = [] } = this.rules;
    const both = new Map(avoid);
    for (const [link, labels] of shun) both.set(link, [...(both.get(link) ?? []), ...labels]);
    const fussy = new Assignment(this.network, this.circuit, this.holder, { ...this.rules, avoid: both });
    return (this.rules.shun?.size && fussy.#hasRoom(route) ? fussy : this).#labels(route, previous, attempt);
  }

  #hasRoom(route: Route): boolean {
    if (this.#kind === 'spectrum') return this.#freeWavelengths(route).length > 0;
    return route.every((arc) => this.#objection(arc) === undefined);
  }

  #labels(route: Route, previous: LabelledRoute | undefined, attempt: number): HopLabels[] {
    if (this.#kind === 'spectrum') {
      const labels = this.#wavelength(route, previous?.hops[0]?.label, attempt);
      return route.map(() => labels);
    }
    return route.map((arc) => {
      const at = previous?.links.findIndex((link, i) => link === arc.link.name && previous.nodes[i] === arc.from) ?? -1;
      const labels = (this.#kind ? this.#flows : []).map((flow): [string, string] => {
        const label = this.#slots(arc, flow, previous?.hops[at]?.[flow.key], attempt);
        if (!label) throw new Blocked(`link ${arc.link.name} has no room for the signal`);
        return [flow.key, toHex(label)];
      });
      return Object.fromEntries(labels);
    });
  }

  #objection(arc: Arc): string | undefined {
    const { name, multiplex } = linkOf(arc);
    const { switchingType } = this.circuit.labelRequest;
    if (!switchingOf(switchingType)) return `no link has switching type ${switchingType}`;
    if (!this.#kind) return undefined;
    if (!multiplex) return `link ${name} has no ${SETTINGS[this.#kind]}`;
    if (multiplex.kind !== 'spectrum') {
      return this.#flows.every((flow) => this.#slots(arc, flow))
        ? undefined
        : `link ${name} has no room for the signal`;
    }
    const flexible = multiplex.spacingGhz === SLICE_GHZ;
    if (flexible === (slotWidthOf(this.circuit.traffic) !== undefined)) return undefined;
    return `link ${name} has ${flexible ? 'a flexible grid, which needs a' : 'a fixed grid, which takes no'} slot-width`;
  }

  #taken(arc: Arc, { upstream, traffic }: Flow): SlotRun[] {
    const { name } = arc.link;
    const kind = this.#kind;
    const avoided = kind ? (this.rules.avoid?.get(name) ?? []).flatMap((label) => slotsOf(kind, label, traffic)) : [];
    return [...this.network.ledger.slots(name, upstream ? arc.to : arc.from, this.holder), ...avoided];
  }

  /** Both directions use one central frequency. */
  #freeChannels(arc: Arc, spectrum: Spectrum): bigint {
    const listed = this.rules.only
      ?.get(arc.link.name)
      ?.flatMap(wavelengthsOf)
      .filter(({ spacingGhz, n }) => spacingGhz === spectrum.spacingGhz && n >= spectrum.first)
      .reduce((set, { n }) => set | (1n << BigInt(n - spectrum.first)), 0n);
    return this.#flows.reduce(
      (free, flow) => free & freeChannels(spectrum, slotWidthOf(flow.traffic), this.#taken(arc, flow)),
      listed ?? -1n,
    );
  }

  #freeWavelengths(route: Route): Wavelength[] {
    const bands = ChannelBands.of(this.network.topology);
    const common = route.reduce((free, arc) => {
      const { multiplex } = linkOf(arc);
      return multiplex?.kind === 'spectrum' ? free & bands.place(multiplex, this.#freeChannels(arc, multiplex)) : 0n;
    }, -1n);
    return bitsOf(common)
      .map((bit) => bands.wavelengthAt(bit))
      .filter((wavelength) => this.rules.tunable?.(wavelength) ?? true);
  }

  #wavelength(route: Route, previous: string | undefined, attempt: number): HopLabels {
    const free = this.#freeWavelengths(route);
    const wishes = [fromHex(previous ?? ''), ...(this.rules.preferred ?? [])].flatMap(wavelengthsOf);
    const kept = wishes.find((wish) =>
      free.some(({ n, spacingGhz }) => n === wish.n && spacingGhz === wish.spacingGhz),
    );
    const chosen = (attempt === 0 && kept) || free[attempt % free.length];
    if (!chosen) throw new Blocked('no channel is free on every link of the route');
    return Object.fromEntries(
      this.#flows.map(({ key, traffic }) => [key, toHex(wavelengthLabel({ ...chosen, m: slotWidthOf(traffic) }))]),
    );
  }

  #slots(arc: Arc, flow: Flow, previous?: string, attempt = 0): Uint8Array | undefined {
    const { name, multiplex } = linkOf(arc);
    if (!multiplex) return undefined;
    const taken = this.#taken(arc, flow);
    const fits = (label: Uint8Array): boolean => labelFits(multiplex, flow.traffic, taken, label);
    const listed = this.rules.only?.get(name);
    if (listed) return listed.find(fits);
    if (previous !== undefined && attempt === 0 && fits(fromHex(previous))) return fromHex(previous);
    const choices: Uint8Array[] = [];
    for (let label; choices.length <= attempt && (label = freeLabel(multiplex, flow.traffic, taken));) {
      choices.push(label);
      taken.push(...slotsOf(multiplex.kind, label, flow.traffic));
    }
    return choices[attempt % choices.length];
  }
}

/** A search asks about an arc many times. */
function once<T>(answer: (arc: Arc) => T): (arc: Arc) => T {
  const answers = new Map<Arc, T>();
  return (arc) => {
    if (!answers.has(arc)) answers.set(arc, answer(arc));
    return answers.get(arc) as T;
  };
}
