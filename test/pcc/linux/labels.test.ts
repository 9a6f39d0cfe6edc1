import { expect, test } from 'vitest';
import { FakeRouter, OVS } from './fake-router.js';

const hop = (n) => ({ address: `10.0.${n}.2` });
const swap = (inLabel, n = 1) => ({ kind: 'label', inLabel, outLabels: [900], nextHop: hop(n) });
const tunnel = (name, label, n = 1, destination = '192.0.2.4') => {
  return { kind: 'tunnel', name, destination, lspId: 1, path: { kind: 'push', outLabels: [label], nextHop: hop(n) } };
};
const open = (settings, entries) => new FakeRouter().open({ ovs: { ...OVS, ...settings } }, entries);
const flowsOf = (router, label) => router.flows.filter((flow) => flow.includes(`mpls_label=${label},`));

/** The labels that a packet routed by that prefix is given, innermost first. */
function pushed(router, prefix) {
  const { gateway } = router.routes.find(({ dst }) => dst === prefix) ?? {};
  const { lladdr } = router.neighbours.find(({ dst }) => dst === gateway) ?? {};
  const flow = router.flows.find((each) => each.includes(`dl_dst=${lladdr},${prefix.includes(':') ? 'ipv6' : 'ip'},`));
  return flow?.match(/\d+(?=->mpls_label)/g).map(Number);
}

test('a swap rewrites the label and both MAC addresses, and counts the hop', async () => {
  const router = await open();
  await router.install(swap(100, 2));
  expect(flowsOf(router, 100)).toEqual([
    expect.stringContaining(
      'actions=dec_mpls_ttl,set_field:900->mpls_label,set_field:02:00:00:00:00:02->eth_src,' +
        'set_field:00:00:5e:00:53:02->eth_dst,load:0->in_port,output:2',
    ),
  ]);
});

test('the last label is popped to the kernel, or to the next hop where that asked for no label', async () => {
  const router = await open();
  await router.install({ kind: 'label', inLabel: 100, outLabels: [] }, { ...swap(101), outLabels: [] });
  expect(flowsOf(router, 100)).toEqual([
    expect.stringMatching(/bos=1,actions=pop_mpls:0x0800,set_field:02:00:00:00:00:ff->eth_dst,output:LOCAL$/),
    expect.stringMatching(/bos=0,actions=pop_mpls:0x8847,resubmit/),
  ]);
  expect(flowsOf(router, 101)).toEqual([
    expect.stringMatching(/0x0800.*output:1$/),
    expect.stringMatching(/0x8847.*output:1$/),
  ]);
});

test('a prefix takes the first rule that has an LSP, and a destination its first LSP by name', async () => {
  const steering = [
    { prefix: '203.0.113.0/24', lsp: 'gold' },
    { prefix: '203.0.113.0/24', destination: '192.0.2.4' },
    { prefix: '2001:db8:4::/48', destination: '192.0.2.4' },
  ];
  const router = await open({ steering });
  await router.install(tunnel('gold', 700), tunnel('bronze', 600));
  expect(['192.0.2.4/32', '203.0.113.0/24', '2001:db8:4::/48'].map((p) => pushed(router, p))).toEqual([
    [600],
    [700],
    [2, 600],
  ]);
  await router.remove(tunnel('gold', 700));
  expect(pushed(router, '203.0.113.0/24')).toEqual([600]);
  await router.remove(tunnel('bronze', 600));
  expect([router.routes, router.neighbours]).toEqual([[], []]);
});

test('a route exists only while its flow does, and a reroute is one bundle', async () => {
  const router = await open();
  const steps = () => router.changes.splice(0).map((change) => /^bundle.*|^\w+ \w+/.exec(change)[0]);
  steps();
  await router.install(tunnel('gold', 700));
  expect(steps()).toEqual(['bundle of add', 'neigh replace', 'route add']);
  await router.install(tunnel('gold', 701, 2));
  expect(steps()).toEqual(['bundle of delete,add']);
  await router.remove(tunnel('gold', 701, 2));
  expect(steps()).toEqual(['route del', 'bundle of delete', 'neigh del']);
});

test("a binding label follows its LSP's path", async () => {
  const router = await open({}, [{ kind: 'binding', inLabel: 500, tunnel: 'gold' }]);
  expect(flowsOf(router, 500)).toEqual([]);
  await router.install(tunnel('gold', 701, 2));
  expect(flowsOf(router, 500)).toEqual([expect.stringMatching(/701->mpls_label.*output:2$/)]);
});

test('the first label after an idle switch restarted brings back the flows for IPv6', async () => {
  const router = await open();
  router.flows = [];
  await router.install({ kind: 'label', inLabel: 100, outLabels: [] });
  expect(flowsOf(router, 2)[0]).toContain('pop_mpls:0x86dd');
});

test('a flow that Open vSwitch accepts but does not show is a failure', async () => {
  const router = await open();
  router.deaf.add('ovs-ofctl');
  await expect(router.install(swap(100))).rejects.toThrow('but did not do it');
});

test("another's route with the same prefix and metric is not replaced", async () => {
  const router = await open();
  const foreign = { dst: '192.0.2.4/32', dev: 'eth1', proto: 'static', metric: '10' };
  router.routes.push(foreign);
  await expect(router.install(tunnel('gold', 700))).rejects.toThrow(/route to 192.0.2.4\/32: .*File exists/);
  await router.remove(tunnel('gold', 700));
  expect(router.routes).toEqual([foreign]);
});

test('a missing port fails its own entry and no other', async () => {
  const router = await open({}, [tunnel('lost', 600, 9, '192.0.2.9')]);
  expect(router.events).toEqual([{ kind: 'tunnel', name: 'lost', up: false }]);
  await expect(router.install(swap(100, 9))).rejects.toThrow('bridge br0 has no port eth9');
  await router.install(tunnel('gold', 700));
  expect(pushed(router, '192.0.2.4/32')).toEqual([700]);
  expect(await router.plane.reaches(hop(3), 'label')).toBe(false);
});

test("a restart keeps what matches, removes the agent's leftovers and spares others' flows", async () => {
  const entries = [swap(100), tunnel('gold', 700)];
  const router = await open({}, [...entries, swap(101)]);
  router.flows.push('cookie=0x0,mpls,mpls_label=101,actions=drop');
  router.changes = [];
  await router.open({ ovs: OVS }, entries);
  expect(router.changes).toEqual(['bundle of delete']);
  expect(flowsOf(router, 101)).toEqual(['cookie=0x0,mpls,mpls_label=101,actions=drop']);
});

test('an LSP is down while its port or the switch is, and a switch that comes back empty is filled', async () => {
  const router = await open({}, [swap(100), tunnel('gold', 700)]);
  const flows = router.flows;
  for (const step of [
    () => router.downLinks.add('eth1'),
    () => router.downLinks.clear(),
    () => router.stopped.add('ovs-ofctl'),
    () => (router.stopped.clear(), (router.flows = [])),
    () => {},
  ]) {
    step();
    await router.check();
  }
  expect(router.events.map(({ up }) => up)).toEqual([true, false, true, false, true]);
  expect(router.flows).toEqual(flows);
});

test('a steady run of requests delays the checks, but does not stop them', async () => {
  const router = await open({}, [tunnel('gold', 700)]);
  router.downLinks.add('eth1');
  let requests = 0;
  while (router.events.at(-1).up && requests < 20) {
    await router.install(swap(100 + requests++, 2));
    await router.clock.advance(2000);
  }
  expect(requests).toBe(5);
});

test('no name reaches a program, and neither does an address that is not plain', async () => {
  const router = await open();
  await router.install(tunnel('x,actions=drop\ndelete', 700));
  await expect(router.install(tunnel('y', 700, 1, '192.0.2.5\nroute flush'))).rejects.toThrow('not a plain address');
  await expect(router.install({ ...swap(1), outLabels: ['1,drop'] })).rejects.toThrow('not a plain address');
  await router.check();
  expect(router.heard.join()).not.toMatch(/drop|flush/);
});

test('the agent does not start without its switch, nor with saved labels and no pcecc', async () => {
  const router = new FakeRouter();
  router.stopped.add('ovs-ofctl');
  await expect(router.open({ ovs: OVS })).rejects.toThrow('failed to connect');
  await expect(router.open({}, [swap(100)])).rejects.toThrow('saved state: label entries need the setting pcecc');
});
