import { beforeAll, expect, test } from 'vitest';
import { PATHS } from '../../../examples/linux-routers/controller.js';
import { eventually } from '../../../examples/linux-routers/namespace.js';
import { agentSettings, lan, nativeIpPath, peerAddress } from '../../../examples/linux-routers/plan.js';
import { allUp, exampleNetwork, restartController, withoutLoss } from './rig.js';

// The tests follow one path through its life, and then another, in order.
const example = exampleNetwork();
const PINGS = 200;
/** An operator's route with the same prefix and next hop as an explicit route, which FRR could take for that one. */
const FLOATING_ROUTE = 'ip route 192.0.2.104/32 10.0.13.3 200';
const HOSTILE_NAME = 'six"; end; no router bgp $(reboot) `id` | ?';

const configurations = ({ routers }) =>
  Promise.all(Object.values(routers).map(({ frr }) => frr.show('running-config')));
let untouched;
beforeAll(async () => {
  await example.network.routers.A.frr.configure(FLOATING_ROUTE);
  untouched = await configurations(example.network);
});

/** Waits until the kernels of both edges have the route, and then counts what A and D send to each neighbour. */
async function expectPingVia(network, [fromA, fromD], family = 4) {
  const { A, D } = network.routers;
  for (const [router, host, far] of [
    [A, 'east', fromA],
    [D, 'west', fromD],
  ]) {
    const { address } = lan(host, 'routed', family);
    await eventually(() => expect(router.namespace.ip('route', 'get', address)).toContain(`dev to-${far}`));
  }
  await eventually(() => network.ping('routed', family));
  const counters = () => [
    ...['B', 'C', 'D'].map((far) => A.sentTo(far)),
    ...['B', 'C', 'A'].map((far) => D.sentTo(far)),
  ];
  const before = counters();
  await network.ping('routed', family, '-c', `${PINGS}`, '-i', '0.002');
  const busy = counters().flatMap((count, i) => (count - before[i] >= PINGS ? 'BCDBCA'[i] : []));
  expect(busy).toEqual([fromA, fromD]);
}

/** A reroute has ended when its routes are back at the path's own priority, and the former ones are gone. */
function settled({ controller, routers }, name, formerTransit) {
  return eventually(async () => {
    const { status, 'explicit-route': routes } = await controller.state(PATHS, name);
    expect([status, ...routes.map(({ priority }) => priority)]).toEqual(['up', 100, 100, 100, 100]);
    expect(await routers[formerTransit].frr.show('running-config staticd')).not.toContain('tag 4189');
    const { session } = await controller.request('GET', 'pcegate-speaker:speaker');
    expect(JSON.stringify(session)).not.toContain('"priority":101');
  });
}

function ipv6Path(via) {
  const edge = (node, host) => ({
    node,
    'peer-address': peerAddress(node)[6],
    prefix: [lan(host, 'routed', 6).prefix],
  });
  return { name: HOSTILE_NAME, source: edge('A', 'west'), destination: edge('D', 'east'), constraints: { via: [via] } };
}

const sessionsOf = async (controller, name) => (await controller.state(PATHS, name))['bgp-session'];

test('a path steers a ping off the shortest route, through real BGP sessions', async () => {
  const { network, controller, A, C } = example;
  await expectPingVia(network, 'DA');
  await controller.establish(PATHS, nativeIpPath('C'));
  await expectPingVia(network, 'CC');
  expect(JSON.parse(await A.frr.show('bgp neighbors json'))['192.0.2.102'].bgpState).toBe('Established');
  const { paths } = JSON.parse(await C.frr.show('bgp ipv4 unicast 10.4.1.0/24 json'));
  expect(paths).toMatchObject([{ nexthops: [{ ip: '192.0.2.104' }] }]);
  const sent = JSON.parse(await A.frr.show('bgp ipv4 unicast neighbors 192.0.2.102 advertised-routes json'));
  expect(Object.keys(sent.advertisedRoutes)).toEqual(['10.1.1.0/24']);
});

test('a reroute loses no packet', async () => {
  const { network, controller } = example;
  await withoutLoss(network, 'routed', 4, async () => {
    await controller.establish(PATHS, nativeIpPath('B'));
    await settled(network, 'scenic', 'C');
  });
  await expectPingVia(network, 'BB');
});

test('a SIGKILL and restart of the controller, or of the agents, loses no packet and changes nothing', async () => {
  const { network, controller, A, B, D } = example;
  const before = await configurations(network);
  await withoutLoss(network, 'routed', 4, async () => {
    await restartController(network, PATHS, 'scenic');
    await Promise.all([A, B, D].map(async (router) => (await router.agent.stop('SIGKILL'), router.startAgent())));
    await allUp(controller, PATHS, 'scenic');
  });
  expect(await configurations(network)).toEqual(before);
  for (const { agent } of [A, B, D]) expect(agent.output).not.toContain('brought in line');
  await expectPingVia(network, 'BB');
});

test('a BGP session that goes down and comes back is reported', async () => {
  const { controller, D } = example;
  await D.frr.configure('router bgp 64512\nneighbor 192.0.2.102 shutdown');
  await eventually(async () => expect((await controller.state(PATHS, 'scenic')).status).toBe('down'));
  await D.frr.configure('router bgp 64512\nno neighbor 192.0.2.102 shutdown');
  await allUp(controller, PATHS, 'scenic');
});

test("deleting the path brings the ping back to the shortest route, and FRR's configuration to what it was", async () => {
  const { network, controller } = example;
  await controller.delete(PATHS, 'scenic');
  await eventually(async () => expect(await configurations(network)).toEqual(untouched));
  await expectPingVia(network, 'DA');
});

test("an address of an operator's session is refused, and so is tunnel mode on a kernel without IP-in-IP", async () => {
  const { network, controller, A } = example;
  const { 'route-reflector': reflector, ...direct } = nativeIpPath('C');
  const refused = async (path, words) => {
    await controller.put(PATHS, path);
    await eventually(async () => expect((await controller.state(PATHS, path.name)).reason).toMatch(words));
    await controller.delete(PATHS, path.name);
    await eventually(async () => expect(await configurations(network)).toEqual(untouched));
  };
  await refused({ ...direct, 'route-reflector': { ...reflector, 'peer-address': '192.0.2.2' } }, /33\/[12]/);

  const tunnel = { ...direct, name: 'tunnel', mode: 'tunnel' };
  const probe = A.namespace.run(
    'ip',
    'link',
    'add',
    'name',
    'probe',
    'type',
    'ipip',
    'local',
    '192.0.2.1',
    'remote',
    '192.0.2.4',
  );
  if (
    await probe.then(
      () => true,
      () => false,
    )
  ) {
    // Where the kernel has IP-in-IP, the same path must work.
    await controller.establish(PATHS, tunnel);
    await eventually(() => expect(A.namespace.ip('route', 'get', '10.4.1.10')).toContain('dev pcegate'));
    await eventually(() => network.ping('routed'));
    await controller.delete(PATHS, 'tunnel');
  } else {
    await refused(tunnel, /31\/2/);
    expect(A.agent.output + network.routers.D.agent.output).toContain('this kernel has no IP-in-IP for IPv4');
  }
});

test('a session with the wrong AS is reported as that', async () => {
  const { controller, D } = example;
  await D.agent.stop();
  await D.frr.configure('no router bgp 64512');
  const settings = agentSettings('D');
  await D.startAgent({ ...settings, 'native-ip': { ...settings['native-ip'], 'as-number': 64513 } });
  // The controller takes it for iBGP and gives it no hop limit, so only the direct link can carry it.
  await controller.put(PATHS, { ...ipv6Path('C'), constraints: {} });
  await eventually(async () =>
    expect(JSON.stringify(await sessionsOf(controller, HOSTILE_NAME))).toMatch(/as-mismatch/),
  );
});

test('an IPv6 path between two ASes, whose name is full of syntax, carries a ping and is rerouted without loss', async () => {
  const { network, controller, B } = example;
  // Without a reflector, a transit router gets the prefixes from routes that follow the peer addresses.
  const routes = [
    `${lan('west', 'routed', 6).prefix} 2001:db8::101`,
    `${lan('east', 'routed', 6).prefix} 2001:db8::104`,
  ];
  await B.frr.configure(routes.map((route) => `ipv6 route ${route}`).join('\n'));
  await controller.request('PUT', 'pcegate-topology:topology/node=D/as-number', {
    'pcegate-topology:as-number': 64513,
  });
  await allUp(controller, PATHS, HOSTILE_NAME);
  await expectPingVia(network, 'DA', 6);
  await withoutLoss(network, 'routed', 6, async () => {
    await controller.establish(PATHS, ipv6Path('B'));
    await settled(network, HOSTILE_NAME, 'C');
  });
  await expectPingVia(network, 'BB', 6);
});

test('the path works again after FRR restarted empty', async () => {
  const { network, controller, D } = example;
  const explicitRoute = () => D.namespace.ip('-6', 'route', 'show', '2001:db8::101');
  const restart = async (...names) => {
    await Promise.all(names.map((name) => D.frr.daemons[name].stop()));
    await eventually(() => expect(explicitRoute()).toBe(''));
    await D.frr.start(...names);
    await eventually(() => expect(explicitRoute()).toContain('dev to-B'));
  };
  await restart('zebra');
  await restart('zebra', 'staticd', 'bgpd');
  await expectPingVia(network, 'BB', 6);
  await allUp(controller, PATHS, HOSTILE_NAME);
});
