import type { Spectrum, Wavelength } from '../../pcep/index.js';
import type { Graph } from '../../routing/index.js';
import type { Topology } from '../network/topology.js';

interface Band {
  readonly spacingGhz: number;
  readonly first: number;
  readonly count: number;
  /** The bit of its first channel. */
  readonly offset: number;
}

const known = new WeakMap<Graph, ChannelBands>();

/**
 * Gives every channel of a topology a bit in the sets that routing intersects. Each spacing has a band of bits of its
 * own, so a route with a bit in common has the same wavelength, and the same label, on every link.
 */
export class ChannelBands {
  readonly #bands: Band[] = [];

  static of(topology: Topology): ChannelBands {
    const bands = known.get(topology.graph) ?? new ChannelBands(topology);
    known.set(topology.graph, bands);
    return bands;
  }

  private constructor({ links }: Topology) {
    const spans = new Map<number, { first: number; last: number }>();
    for (const { multiplex } of links.values()) {
      if (multiplex?.kind !== 'spectrum') continue;
      const { first, last } = spans.get(multiplex.spacingGhz) ?? multiplex;
      spans.set(multiplex.spacingGhz, {
        first: Math.min(first, multiplex.first),
        last: Math.max(last, multiplex.last),
      });
    }
    let offset = 0;
    for (const [spacingGhz, { first, last }] of spans) {
      this.#bands.push({ spacingGhz, first, count: last - first + 1, offset });
      offset += last - first + 1;
    }
  }

  /** Moves a set whose bit 0 is a link's first channel to its place. */
  place({ spacingGhz, first }: Spectrum, channels: bigint): bigint {
    const band = this.#bands.find((each) => each.spacingGhz === spacingGhz);
    return band ? channels << BigInt(band.offset + first - band.first) : 0n;
  }

  wavelengthAt(bit: number): Wavelength {
    const band = this.#bands.findLast(({ offset }) => offset <= bit);
    if (!band) throw new RangeError(`no channel has bit ${bit}`);
    return { spacingGhz: band.spacingGhz, n: band.first + bit - band.offset };
  }

  where(test: (wavelength: Wavelength) => boolean): bigint {
    const digits = this.#bands.flatMap(({ spacingGhz, first, count }) =>
      Array.from({ length: count }, (_, i) => Number(test({ spacingGhz, n: first + i }))),
    );
    return BigInt(`0b0${digits.reverse().join('')}`);
  }
}
