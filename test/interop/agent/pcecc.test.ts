import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LSPS } from '../../../examples/linux-routers/controller.js';
import { eventually } from '../../../examples/linux-routers/namespace.js';
import { CONTROLLER, agentSettings, lsp } from '../../../examples/linux-routers/plan.js';
import { certificateAuthority } from '../../support/certificates.js';
import { allUp, exampleNetwork, restartController, withoutLoss } from './rig.js';

// The tests follow one pair of LSPs through its life, in order.
const example = exampleNetwork();
const NAMES = ['A-to-D', 'D-to-A'];
const FOREIGN_FLOW = 'cookie=0x7,priority=5,mpls,mpls_label=77,actions=drop';
/** The flows for the two explicit null labels stay. */
const IDLE_FLOWS = 4;

const both = (controller, via, more = {}) =>
  Promise.all([lsp('A', 'D', via), lsp('D', 'A', via)].map((each) => controller.establish(LSPS, { ...each, ...more })));
const ownFlows = async ({ ovs }) => (await ovs.ofctl('dump-flows', '--no-stats')).match(/cookie=0x4189.*/g) ?? [];
const idle = (router) => eventually(async () => expect(await ownFlows(router)).toHaveLength(IDLE_FLOWS));

/** The label stack of the first labelled echo request that a router sends toward a neighbour. */
async function capture(network, router, far, family) {
  const dump = router.namespace.start('tcpdump', '-nl', '--immediate-mode', '-Q', 'out', '-i', `to-${far}`, 'mpls');
  const [line] = await eventually(async () => {
    await network.ping('labelled', family);
    return (expect(dump.output).toContain('echo request'), dump.output.match(/.*echo request/));
  });
  await dump.stop();
  return [...line.matchAll(/label (\d+)/g)].map(([, label]) => Number(label));
}

test('a ping works once there is an LSP in each direction, with the labels that the state lists', async () => {
  const { network, controller, A, B } = example;
  await B.ovs.ofctl('add-flow', FOREIGN_FLOW);
  await expect(network.ping('labelled')).rejects.toThrow();
  await controller.establish(LSPS, lsp('A', 'D', 'B'));
  await expect(network.ping('labelled')).rejects.toThrow();
  const [{ hop }] = await both(controller, 'B');
  await network.ping('labelled');
  await network.ping('labelled', 4, '-M', 'do', '-s', '1472');

  const [first, second] = hop.map((each) => each['out-label']);
  expect(await capture(network, A, 'B', 4)).toEqual([first]);
  expect(await capture(network, B, 'D', 4)).toEqual([second]);
  expect(await capture(network, B, 'D', 6)).toEqual([second, 2]);
});

test("an LSP takes its destination's traffic, and that of the BGP routes whose next hop it is", async () => {
  const { network, A } = example;
  await A.namespace.run('ping', '-c', '1', '-W', '5', '-I', '192.0.2.1', '192.0.2.4');
  for (const address of ['192.0.2.4', '10.4.1.10']) {
    await eventually(() => expect(A.namespace.ip('route', 'get', address)).toContain('dev br-mpls'));
  }
  await network.ping('routed');
});

test('a reroute loses no packet', async () => {
  const { network, controller, B, C } = example;
  await withoutLoss(network, 'labelled', 4, async () => {
    await both(controller, 'C');
    await idle(B);
    await both(controller, 'B', { 'label-allocation': 'pcc' });
    await idle(C);
  });
});

test('a SIGKILL and restart of the controller loses no packet', async () => {
  const { network } = example;
  await withoutLoss(network, 'labelled', 4, () => restartController(network, LSPS, ...NAMES));
});

test('a SIGKILL and restart of the agents loses no packet, and changes no flow', async () => {
  const { network, controller, A, B, D } = example;
  const flows = () => Promise.all([A, B, D].map(ownFlows));
  const before = await flows();
  await withoutLoss(network, 'labelled', 6, async () => {
    await Promise.all([A, B, D].map(async (router) => (await router.agent.stop('SIGKILL'), router.startAgent())));
    await allUp(controller, LSPS, ...NAMES);
  });
  expect(await flows()).toEqual(before);
  for (const { agent } of [A, B, D]) expect(agent.output).not.toContain('brought in line');
});

test('an LSP is down while its ingress has no Open vSwitch, and works again when that comes back empty', async () => {
  const { network, controller, A } = example;
  await A.ovs.daemon.stop('SIGKILL');
  await eventually(async () => expect((await controller.state(LSPS, 'A-to-D')).status).not.toBe('up'));
  A.ovs.startSwitch();
  await eventually(() => network.ping('labelled'));
  await allUp(controller, LSPS, ...NAMES);
});

test("the ping fails again once the LSPs are deleted, and only others' flows are left", async () => {
  const { network, controller, A, B, C, D } = example;
  for (const name of NAMES) await controller.delete(LSPS, name);
  await Promise.all([A, B, C, D].map(idle));
  await expect(network.ping('labelled')).rejects.toThrow();
  await eventually(() => expect(A.namespace.ip('neigh', 'show', 'nud', 'permanent')).toBe(''));
  expect(A.namespace.ip('route', 'show', 'proto', '209')).toBe('');
  expect(await B.ovs.ofctl('dump-flows', 'cookie=0x7/-1')).toContain('mpls_label=77');
  await eventually(() => network.ping('routed'));
});

test('an agent tries the next controller, speaks PCEPS, and removes its paths at the state time-out', async () => {
  const { network, controller, A } = example;
  const authority = certificateAuthority();
  const pem = (name, text) => (writeFileSync(join(network.folder, name), text), join(network.folder, name));
  const files = (name, { cert, key }) => ({
    'pceps-certificate': pem(`${name}.pem`, cert),
    'pceps-key': pem(`${name}.key`, key),
    'pceps-ca': pem('ca.pem', authority.cert),
  });
  await Promise.all([A.agent.stop(), controller.process.stop()]);
  expect(await A.agent.exited).toEqual([0, null]);
  const flags = Object.entries(files('pce', authority.issue('pce', [CONTROLLER])));
  await controller.start(...flags.flatMap(([name, path]) => [`--${name}`, path]));
  await controller.request('PATCH', 'pcegate-speaker:speaker', {
    'pcegate-speaker:speaker': { peer: [{ address: '198.51.100.1', tls: 'required' }] },
  });
  await A.startAgent({
    ...agentSettings('A'),
    ...files('router', authority.issue('A', ['198.51.100.1'])),
    pce: [`${CONTROLLER}:9`, CONTROLLER],
    'redelegation-timeout': 1,
    'state-timeout': 2,
  });
  await controller.establish(LSPS, lsp('A', 'D', 'B'));
  expect(JSON.stringify(await controller.request('GET', 'pcegate-speaker:speaker/session=198.51.100.1'))).toContain(
    '"tls":true',
  );
  expect((await ownFlows(A)).length).toBeGreaterThan(IDLE_FLOWS);
  await controller.process.stop('SIGKILL');
  await idle(A);
});
