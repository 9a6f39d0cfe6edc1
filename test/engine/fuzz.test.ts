import pino from 'pino';
import { expect, test } from 'vitest';
import { SYSTEM } from '../../src/datastore/access/principal.js';
import { encodeJson } from '../../src/yang/json/encode.js';
import { decodeMembers } from '../../src/yang/json/decode.js';
import { parseJson } from '../../src/yang/json/parse.js';
import { encodeXml } from '../../src/yang/xml/encode.js';
import { parseXml } from '../../src/yang/xml/parse.js';
import { SAMPLES } from '../pcep/samples.js';
import { layeredTopology, OWN_LSPS, PATHS, REFLECTOR } from '../support/every-path.js';
import { runs, seedOr } from '../support/fuzz.js';
import { schema, seededRandom, TestNetwork } from '../support/network.js';

const MESSAGES = runs(400);
const MESSAGES_PER_NETWORK = Math.min(MESSAGES, 2000);
/** Longer than a router takes to return. */
const ROUND_MS = 700;
const HEADER_BYTES = 4;
const EDGES = [0, 1, 2, 4, 0x7f, 0x80, 0xff];
/** How JavaScript words a bug. The PCC turns what it catches into a refusal. */
const BUG = /Cannot (read|destructure|convert)|is not (a function|iterable)|Invalid array|out of range\. It/;
const LISTED = Object.entries(PATHS).flatMap(([list, paths]) => paths.map((path) => [list, path]));

/** Cuts a message into its objects, so that they can be moved without breaking its framing. */
function objectsOf(message) {
  const objects = [];
  for (
    let rest = Buffer.from(message.subarray(HEADER_BYTES));
    rest.length > 0;
    rest = rest.subarray(objects.at(-1).length)
  )
    objects.push(rest.subarray(0, rest.readUInt16BE(2)));
  return objects;
}

function mutate(message, spareObjects, pick) {
  const objects = objectsOf(message);
  for (let edits = 1 + pick(3); edits > 0; edits--) {
    const [place, kind] = [pick(objects.length), pick(8)];
    const object = objects[place];
    if (kind === 0) objects.splice(place, 1);
    else if (kind <= 2 || !object)
      objects.splice(place + 1, pick(2), Buffer.from(spareObjects[pick(spareObjects.length)]));
    else if (object.length > HEADER_BYTES) {
      const at = HEADER_BYTES + pick(object.length - HEADER_BYTES);
      object[at] = kind <= 4 ? EDGES[pick(EDGES.length)] : object[at] ^ (1 << pick(8));
    }
  }
  const bytes = Buffer.concat([message.subarray(0, HEADER_BYTES), ...objects]);
  bytes.writeUInt16BE(bytes.length, 2);
  return bytes;
}

/** All that a client can see, in both encodings. */
function readEverything(net) {
  const [{ value }] = net.datastore.read(SYSTEM, { pattern: [] });
  parseXml([...encodeXml(schema, value)].join(''));
  const json = parseJson([...encodeJson(value)].join(''));
  decodeMembers(schema, json, { state: true });
  return json;
}

async function fuzz(seed) {
  const random = seededRandom(seed);
  const pick = (count) => Math.floor(random() * count);
  const bugs = [];
  const routerLog = pino({ level: 'warn' }, { write: (line) => BUG.test(line) && bugs.push(line) });
  const net = await TestNetwork.start(layeredTopology(), { seed, reflectors: [REFLECTOR], routerLog });
  const pathOf = (list, { name }) => `/${list}[name=${name}]`;
  await net.write(...LISTED.map(([list, path]) => net.edit('replace', pathOf(list, path), path)));
  for (const lsp of OWN_LSPS) await net.finish(net.lab.router('A').configureLsp(lsp));
  await net.settle();

  const spoken = net.messages.filter(({ message }) => message.kind !== 'open');
  const samples = Object.values(SAMPLES).map(([bytes]) => bytes);
  const spareObjects = [...samples, ...spoken.map(({ bytes }) => bytes)].flatMap(objectsOf);
  let sent = 0;
  const inject = (address, from, bytes) => (sent += net.wire.inject(address, from, mutate(bytes, spareObjects, pick)));
  // Ahead of the true message, so that it meets the request that is waiting for it.
  const untap = net.wire.tap(({ address, from, bytes }) => pick(25) === 0 && inject(address, from, bytes));

  while (sent < MESSAGES_PER_NETWORK) {
    const [list, path] = LISTED[pick(LISTED.length)];
    await (pick(3) === 0 ? net.remove(pathOf(list, path)) : net.put(pathOf(list, path), path));
    for (let burst = 0; burst < 20; burst++) {
      const { node, from, bytes } = spoken[pick(spoken.length)];
      inject(net.addresses.get(node), from, pick(3) === 0 ? samples[pick(samples.length)] : bytes);
      if (burst % 4 === 0) await net.settle(2);
    }
    if (pick(20) === 0) readEverything(net);
    await net.settle(ROUND_MS);
  }
  untap();
  readEverything(net);
  net.crash();
  await net.boot();
  await net.settle(20_000);
  expect(readEverything(net)['pcegate-speaker:speaker'].session).toHaveLength(net.lab.nodes.length);
  expect(bugs).toEqual([]);
}

const SEEDS = Array.from({ length: Math.ceil(MESSAGES / MESSAGES_PER_NETWORK) }, (_, n) => seedOr(8231) + n);

test.each(SEEDS)('mutated messages crash neither the engine nor a router, and all stays readable (seed %i)', fuzz);

test("a bug that one router's report sets off ends only that session", async () => {
  const net = await TestNetwork.start(layeredTopology());
  net.engine.network.events.once('lsp', () => {
    throw new TypeError('planted');
  });
  await net.finish(net.lab.router('A').configureLsp(OWN_LSPS[0]));
  await expect(net.settle()).rejects.toThrow('planted');
  expect(net.logs.filter(({ msg }) => msg === 'session down')).toMatchObject([{ peer: 'A' }]);
});
