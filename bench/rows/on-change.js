// Routers report 10,000 LSPs down, then up, and so on. Subscribers follow `operational` of each over gNMI.
import assert from 'node:assert/strict';
import { OPERATIONAL } from 'pcegate/pcep';
import protobuf from 'protobufjs';
import { deferred, eventually, withCleanup } from '../support/cleanup.js';
import { startController } from '../support/controller.js';
import { median, perSecond, timed } from '../support/figures.js';
import { subscribeRaw, updatesIn } from '../support/gnmi.js';
import { startPeer } from '../support/processes.js';
import { plspIds, range, reportBytes, ringOf, synchronisations, synchronise } from '../support/sr-routers.js';

const ROUTERS = 10;
const PATH = 'speaker/session/lsp/operational';
/** `update` in a Notification, with its wire type. */
const UPDATE_TAG = (4 << 3) | 2;
const WIRE_TYPE = 0b111;

/** A client that decodes is most of the work for a bare stream. One that only counts shows the servers alone. */
const CLIENTS = { decoding: (message) => updatesIn(message).length, counting: countUpdates };

export default async function onChange({ scaled, runs }) {
  const lspsEach = scaled(1000);
  const changes = ROUTERS * lspsEach;
  const controller = await startController({ topology: ringOf(ROUTERS) });
  const { routers } = await synchronise(controller, synchronisations(ROUTERS, lspsEach));
  const states = ['down', 'up'].map((name) => ({
    name,
    bytes: range(ROUTERS).map((i) => reportBytes(ROUTERS, i, plspIds(lspsEach), { operational: OPERATIONAL[name] })),
  }));
  function flip() {
    states[0].bytes.forEach((bytes, index) => routers[index].send(bytes));
    states.reverse();
  }

  /** The updates a second over all subscribers, and what the first of them was sent in the last round. */
  async function measure(address, change, subscribers, count) {
    let missing, messages, done;
    const receive = (index) => (message) => {
      if (index === 0) messages.push(message);
      if ((missing -= count(message)) === 0) done.resolve();
    };
    await Promise.all(range(subscribers).map((index) => subscribeRaw(address, PATH, receive(index))));
    const times = [];
    while (times.length < (subscribers === 1 ? 10 * runs : runs)) {
      [missing, messages, done] = [changes * subscribers, [], deferred()];
      times.push(await timed(() => Promise.all([change(), eventually('the updates', done.promise)])));
    }
    return { rate: perSecond(changes * subscribers, median(times)), messages };
  }

  const lines = [];
  for (const subscribers of [1, 100]) {
    for (const [client, count] of Object.entries(CLIENTS)) {
      const ours = await withCleanup(() => measure(controller.grpc, flip, subscribers, count));
      const values = ours.messages.flatMap(updatesIn).map(({ val }) => val.string_val);
      assert.deepEqual(values, Array(changes).fill(states[1].name));
      const bare = await withCleanup(async () => {
        const server = startPeer('bare-stream');
        return measure(await server.call('listen', ours.messages), () => server.call('send'), subscribers, count);
      });
      const figures = { value: ours.rate, baseline: bare.rate, beside: 'a bare stream', atLeast: 0.5 };
      lines.push({ what: `to ${subscribers}, ${client}`, unit: 'updates/s', ...figures });
    }
  }
  return lines;
}

function countUpdates(message) {
  const reader = protobuf.Reader.create(protobuf.Reader.create(message).skip(1).bytes());
  let count = 0;
  while (reader.pos < reader.len) {
    const tag = reader.uint32();
    if (tag === UPDATE_TAG) count++;
    reader.skipType(tag & WIRE_TYPE);
  }
  return count;
}
