import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FileError } from '../../../src/files/text.js';
import { csvRows } from '../../../src/files/topology/csv-rows.js';
import { importTopology } from '../../../src/files/topology/import.js';
import { SAMPLES } from './samples.js';
import { fuzzing } from '../../support/fuzz.js';

const RUNS = fuzzing(8345, 300);

const junk = fc.oneof(
  fc.constantFrom('', '"', '[', ']', '<', '\n', ',', '-', 'e99', '&#xD800;', '&#99999999;', '__proto__', 'null'),
  fc.string({ unit: 'binary', maxLength: 4 }),
);
const edits = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(6), junk), { minLength: 1, maxLength: 3 });

function expectSoundOrRefused(text) {
  let json;
  try {
    ({ json } = importTopology(text, 'f', { lab: true }));
  } catch (error) {
    if (error instanceof FileError) return;
    throw error;
  }
  const { node, link = [] } = JSON.parse(json)['pcegate-topology:topology'];
  for (const list of [node, link]) {
    expect(new Set(list.map(({ name }) => name)).size).toBe(list.length);
    for (const { name } of list) expect(name).toMatch(/^[^\p{Cc}\p{Cs}]{1,200}$/u);
  }
  for (const { a, z, metric = 0, delay = 0, bandwidth = '0' } of link) {
    expect(node.filter(({ name }) => name === a.node || name === z.node)).toHaveLength(2);
    expect(`${metric} ${delay} ${bandwidth}`).toMatch(/^\d{1,10} \d{1,10} \d{1,19}$/);
  }
}

test.each(Object.keys(SAMPLES))('damaged %s gives a sound topology or a message, never a crash', (format) => {
  const damage = (text, [place, length, insert]) => {
    const at = place % text.length;
    return text.slice(0, at) + insert + text.slice(at + length);
  };
  fc.assert(
    fc.property(edits, (list) => expectSoundOrRefused(list.reduce(damage, SAMPLES[format]))),
    RUNS,
  );
});

test.each(['nodeLink', 'ietf'])('any JSON value anywhere in %s gives a sound topology or a message', (format) => {
  const replace = (place, other) => {
    let count = 0;
    expectSoundOrRefused(
      JSON.stringify(JSON.parse(SAMPLES[format], (_, value) => (count++ === place ? other : value))),
    );
  };
  fc.assert(fc.property(fc.nat(100), fc.jsonValue({ maxDepth: 2 }), replace), RUNS);
});

test('any cells survive being quoted and read back', () => {
  const cell = fc.string({ unit: fc.constantFrom('a', '"', ',', ';', '\n', ' ') }).map((text) => `x${text}`.trim());
  const readsBack = (rows, delimiter) => {
    const text = rows.map((cells) => cells.map((text) => `"${text.replaceAll('"', '""')}"`).join(delimiter)).join('\n');
    expect([...csvRows(text, delimiter)].map(({ cells }) => cells)).toEqual(rows);
  };
  fc.assert(fc.property(fc.array(fc.array(cell, { minLength: 1 })), fc.constantFrom(',', ';', '\t'), readsBack), RUNS);
});
