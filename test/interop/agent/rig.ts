import { afterAll, beforeAll, beforeEach, expect, onTestFinished } from 'vitest';
import { eventually } from '../../../examples/linux-routers/namespace.js';
import { Network } from '../../../examples/linux-routers/network.js';

const PINGS_AROUND = 25;
const LOG_TAIL = 2000;

/** The example's `network`, its `controller` and its routers `A` to `D`, for the tests of one file. */
export function exampleNetwork() {
  const example = {};
  beforeAll(async () => {
    const network = (example.network = new Network());
    await network.build();
    Object.assign(example, network.routers, { controller: network.controller });
  });
  beforeEach(({ onTestFailed }) => {
    const { controller, routers } = example.network;
    onTestFailed(() => {
      const programs = [controller.process, ...Object.values(routers).map(({ agent }) => agent)];
      for (const { output } of programs) console.log(output.slice(-LOG_TAIL));
    });
  });
  afterAll(() => example.network.remove());
  return example;
}

/** Runs `action` during a steady ping, and expects an answer to every packet from before it until after it. */
export async function withoutLoss(network, kind, family, action) {
  const ping = network.hosts.west.start('ping', '-i', '0.01', ...network.ends(kind, family));
  onTestFinished(() => ping.stop());
  const answered = () => new Set([...ping.output.matchAll(/bytes from .*icmp_seq=(\d+) /g)].map(([, n]) => +n));
  const more = (from = answered().size) =>
    eventually(() => expect(answered().size).toBeGreaterThan(from + PINGS_AROUND));
  await more();
  await action();
  await more();
  await ping.stop();
  const seen = answered();
  // Answers may overtake one another, so the last few prove nothing.
  const sent = Array.from({ length: Math.max(...seen) - PINGS_AROUND / 5 }, (_, i) => i + 1);
  expect(sent.filter((n) => !seen.has(n))).toEqual([]);
}

/** Kills the controller, and waits until its successor has every router back and these paths up. */
export async function restartController({ controller }, list, ...names) {
  await controller.process.stop('SIGKILL');
  await controller.start();
  await allUp(controller, list, ...names);
}

export function allUp(controller, list, ...names) {
  return eventually(async () => {
    const { session = [] } = await controller.request('GET', 'pcegate-speaker:speaker');
    expect(session.filter(({ synchronized }) => synchronized)).toHaveLength(4);
    for (const name of names) expect(await controller.state(list, name)).toMatchObject({ status: 'up' });
  });
}
