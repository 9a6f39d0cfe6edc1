import { describe, expect, it } from 'vitest';
import { bitsOf, canAssign, freeChannels, freeLabel, labelFits, slotsInUse, slotsOf } from '../../src/pcep/index.js';
import { bytesOf, hexOf } from '../support/scripted-peer.js';

const sdh = (signalType, more) => ({
  kind: 'sonet-sdh',
  signalType,
  contiguousConcatenation: 0,
  contiguousComponents: 0,
  virtualComponents: 0,
  multiplier: 1,
  transparency: 0,
  profile: 0,
  ...more,
});
const odu = (signalType, more) => ({
  kind: 'otn-tdm',
  signalType,
  virtualComponents: 0,
  multiplier: 1,
  bytesPerSecond: 0,
  ...more,
});
const [VC12, VC3, VC4] = [sdh(2), sdh(5), sdh(6)];
const VC4_4C = sdh(6, { contiguousConcatenation: 1, contiguousComponents: 4 });
const [ODU0, ODU1, ODU2, ODU2E, ODU3] = [odu(10), odu(1), odu(2), odu(11), odu(3)];
const otn = (k) => ({ kind: 'otn', k });

/** The labels that the signals get on one link, one after the other. */
function fill(multiplex, ...signals) {
  const taken = [];
  return signals.map((traffic) => {
    const label = freeLabel(multiplex, traffic, taken);
    if (!label) return undefined;
    expect(labelFits(multiplex, traffic, taken, label)).toBe(true);
    taken.push(...slotsOf(multiplex.kind, label, traffic));
    expect(labelFits(multiplex, traffic, taken, label)).toBe(false);
    return hexOf(label).match(/.{8}/g).join(' ');
  });
}

const width = (multiplex, traffic) => {
  const label = freeLabel(multiplex, traffic, []);
  return label && slotsInUse(multiplex, slotsOf('otn', label, traffic)).length;
};

describe('time slots (RFC 4606 §3)', () => {
  it('gives VC-3s the thirds of an AUG-1, a VC-4 a whole one, and a VC-4-4c an aligned four', () => {
    expect(fill({ kind: 'sdh', level: 16 }, VC3, VC4, VC3, VC4_4C, VC4)).toEqual([
      '00011000',
      '00020000',
      '00012000',
      '00050000',
      '00030000',
    ]);
  });

  it('lists a label for each virtual component, and has none for what does not fit', () => {
    const [three, two] = [3, 2].map((virtualComponents) => sdh(6, { virtualComponents }));
    expect(fill({ kind: 'sdh', level: 4 }, three, two, VC4_4C, VC4, VC3)).toEqual([
      '00010000 00020000 00030000',
      undefined,
      undefined,
      '00040000',
      undefined,
    ]);
  });

  it('counts the whole container of a lower-order signal as taken', () => {
    const used = (label) => slotsInUse({ kind: 'sdh', level: 4 }, slotsOf('sdh', bytesOf(label), VC12));
    expect(used('00023013')).toEqual([6]);
    expect(used('00020113')).toEqual([4, 5, 6]);
  });
});

describe('tributary slots (RFC 7139)', () => {
  it('has the labels of the examples in §6.4', () => {
    expect(fill(otn(1), ODU1, ODU0)).toEqual(['00000000', undefined]);
    expect(fill(otn(2), ODU0, ODU0)[1]).toBe('00200008 40000000');
    const slots = (k, label, traffic) => slotsInUse(otn(k), slotsOf('otn', bytesOf(label), traffic));
    expect(slots(2, '00100008 50000000', ODU1)).toEqual([2, 4]);
    expect(slots(3, '00100010 6a000000', ODU2)).toEqual([2, 3, 5, 7, 18, 19, 21, 23]);
  });

  it('numbers ports within each kind of signal, except in an ODU4', () => {
    expect(fill(otn(2), ODU0, ODU1, ODU0, ODU1)).toEqual([
      '00100008 80000000',
      '00100008 60000000',
      '00200008 10000000',
      '00200008 0c000000',
    ]);
    expect(fill(otn(4), ODU0, ODU1)[1]).toBe('00200050 60000000 00000000 00000000');
  });

  it('sizes an ODUflex of 2.5 Gb/s as §5.1 does, and the fixed signals', () => {
    const flex = odu(20, { bytesPerSecond: 2.5e9 / 8 });
    expect([4, 2, 1].map((k) => width(otn(k), flex))).toEqual([2, 3, undefined]);
    expect([4, 3, 2].map((k) => width(otn(k), ODU2E))).toEqual([8, 9, undefined]);
    expect(width(otn(4), ODU3)).toBe(31);
    expect(width(otn(4), odu(22, { bytesPerSecond: (9 * 1_254_703_729) / 8 }))).toBe(9);
    expect(canAssign(odu(22, { bytesPerSecond: 1e9 / 8 }))).toBe(false);
  });
});

describe('spectrum', () => {
  const channels = (spectrum, m, ...labels) => {
    const taken = labels.flatMap((label) => slotsOf('spectrum', bytesOf(label)));
    return bitsOf(freeChannels({ kind: 'spectrum', ...spectrum }, m, taken)).map((bit) => spectrum.first + bit);
  };

  it('takes one channel for a label of the same grid, and all that it overlaps for one of another', () => {
    const grid = { first: -3, last: 3, spacingGhz: 50 };
    expect(channels(grid, undefined, '2400fffd')).toEqual([-2, -1, 0, 1, 2, 3]);
    expect(channels(grid, undefined, '22000001')).toEqual([-3, -2, -1, 0]);
  });

  it('lets flexible slots touch each other and the edges of the band', () => {
    // n = 0 and m = 2 reaches from -2 to 2.
    expect(channels({ first: -8, last: 9, spacingGhz: 6.25 }, 3, '6a000000 00020000')).toEqual([-5, 5, 6]);
  });
});
