import { expect, test } from 'vitest';
import { parseBandwidth, parseSize } from '../../src/files/quantity.js';

test.each([
  ['10G', 10_000_000_000n],
  ['2.5 Gb/s', 2_500_000_000n],
  ['155.52Mbps', 155_520_000n],
  ['64k', 64_000n],
  ['1.6T', 1_600_000_000_000n],
  ['18446744073709551615', 2n ** 64n - 1n],
])('%s is an exact bandwidth', (text, bits) => expect(parseBandwidth(text)).toBe(bits));

test.each(['10GB', '10Gi', '1,5G', '1.000', '1.0001k', '-1', 'G', ''])('"%s" is not guessed at', (text) => {
  expect(parseBandwidth(text)).toBeUndefined();
});

test('sizes are binary, and say so', () => {
  expect(['100', '2KiB', '64 MiB', '64MB'].map(parseSize)).toEqual([100, 2048, 67_108_864, undefined]);
});
