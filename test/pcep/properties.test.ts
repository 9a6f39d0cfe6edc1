import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseAddress } from '../../src/net/address.js';
import { DecodeError, decodeMessage, encodeMessage, formatMessage, Framer } from '../../src/pcep/index.js';
import { hex, toHex } from './bytes.js';
import { SAMPLES } from './samples.js';
import { runs, seedOr } from '../support/fuzz.js';

const RUNS = runs(5000);
const SEED = seedOr(5440);
const MESSAGES = Object.values(SAMPLES).map(([bytes]) => bytes);

const uint = (bits) => fc.integer({ min: 0, max: 2 ** bits - 1 });
const flag = fc.constantFrom(true, undefined);
const maybe = (value) => fc.option(value, { nil: undefined });
const record = (fields) => fc.record(fields, { noNullPrototype: true });
const some = (item) => fc.array(item, { minLength: 1, maxLength: 3 });
const object = (fields) => record({ ...fields, mandatory: flag, ignored: flag });
const unknownTlvs = maybe(some(record({ type: fc.integer({ min: 1000, max: 65535 }), value: fc.uint8Array() })));

function reportOver(address) {
  const hop = fc.oneof(
    record({ kind: fc.constant('address'), address, prefixLength: maybe(uint(5)), loose: flag }),
    record({ kind: fc.constant('unnumbered'), routerId: fc.ipV4(), interfaceId: uint(32) }),
    record({
      kind: fc.constant('segment'),
      label: uint(20),
      nai: maybe(record({ kind: fc.constant('node'), address })),
    }),
  );
  const cci = fc.oneof(
    object({
      kind: fc.constant('label'),
      id: uint(32),
      label: uint(20),
      out: flag,
      nextHop: maybe(record({ address })),
      unknownTlvs,
    }),
    object({
      kind: fc.constant('native-ip'),
      id: uint(32),
      instruction: object({ kind: fc.constant('epr'), priority: uint(16), peer: address, nextHop: address }),
    }),
  );
  const identifiers = record({
    sender: address,
    lspId: uint(16),
    tunnelId: uint(16),
    extendedTunnelId: address,
    endpoint: address,
  });
  return record({
    srp: maybe(object({ id: uint(32), remove: flag, pathSetupType: maybe(uint(8)), unknownTlvs })),
    lsp: object({
      plspId: uint(20),
      operational: uint(3),
      delegate: flag,
      sync: flag,
      identifiers: maybe(identifiers),
      name: maybe(fc.string({ unit: 'binary' }).filter((name) => !name.endsWith('\0'))),
      unknownTlvs,
    }),
    ero: object({ hops: fc.array(hop, { maxLength: 5 }) }),
    attributes: maybe(
      record({ bandwidth: object({ bytesPerSecond: fc.float({ min: 0, noNaN: true, noDefaultInfinity: true }) }) }),
    ),
    ccis: maybe(some(cci)),
  });
}

test('any list of reports comes back as it was sent', { timeout: 0 }, () => {
  const report = fc.oneof(reportOver(fc.ipV4()), reportOver(fc.ipV6().map(parseAddress)));
  fc.assert(
    fc.property(some(report), (reports) => {
      expect(decodeMessage(encodeMessage({ kind: 'report', reports }))).toEqual({ kind: 'report', reports });
    }),
    { seed: SEED, numRuns: RUNS / 25 },
  );
});

/** Most changes keep the framing sound, so that they reach the objects. */
function mutate([first, second, splice, edits]) {
  const bytes = splice ? Uint8Array.of(...first, ...second.subarray(4)) : first.slice();
  for (const [place, value, flip] of edits)
    bytes[place % bytes.length] = flip ? bytes[place % bytes.length] ^ (1 << (value % 8)) : value;
  bytes.set([bytes.length >> 8, bytes.length], 2);
  return bytes;
}

function usable(bytes) {
  try {
    const decoded = decodeMessage(bytes);
    return decoded.faults ? undefined : decoded;
  } catch (error) {
    if (error instanceof DecodeError && error.offset <= bytes.length) return undefined;
    throw error;
  }
}

test('a mutated message is refused with a DecodeError, or can be encoded and decoded again', { timeout: 0 }, () => {
  const sample = fc.constantFrom(...MESSAGES);
  const edits = fc.array(fc.tuple(fc.noBias(uint(16)), uint(8), fc.boolean()), { maxLength: 3 });
  let accepted = 0;
  fc.assert(
    fc.property(fc.tuple(sample, sample, fc.boolean(), edits).map(mutate), (bytes) => {
      const lines = formatMessage(bytes);
      const decoded = usable(bytes);
      if (lines.some((line) => line.includes('\n'))) throw new Error(`${toHex(bytes)} breaks a line`);
      if (!decoded) return;
      accepted++;
      const again = encodeMessage(decoded);
      const third = usable(again);
      if (!third || encodeMessage(third).length !== again.length)
        throw new Error(`${toHex(bytes)} became ${toHex(again)}`);
    }),
    { seed: SEED, numRuns: RUNS },
  );
  expect(accepted).toBeGreaterThan(RUNS / 10);
});

test('the framer finds the same messages however the stream is cut', () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...MESSAGES)), fc.infiniteStream(fc.nat(80)), (messages, sizes) => {
      const stream = Buffer.concat(messages);
      const framer = new Framer();
      const found = [];
      for (let at = 0; at < stream.length;) {
        framer.push(stream.subarray(at, (at += sizes.next().value)));
        for (let next; (next = framer.next());) found.push(toHex(next));
      }
      expect([found, framer.buffered]).toEqual([messages.map(toHex), 0]);
    }),
    { seed: SEED, numRuns: RUNS / 20 },
  );
});

test('the framer gives what comes before a bad header, and then nothing more', () => {
  const framer = new Framer();
  framer.push(hex('20020004 20020000 20020004'));
  expect(framer.next()).toEqual(hex('20020004'));
  expect(() => framer.next()).toThrow(DecodeError);
  expect(() => framer.next()).toThrow(DecodeError);
});
