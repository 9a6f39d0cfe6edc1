import { expect, onTestFailed, test } from 'vitest';
import { Frr } from '../../examples/linux-routers/frr.js';
import { startCli } from '../support/cli.js';
import { Namespace } from '../support/namespace.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';
import { tool } from '../support/tools.js';

const [GNMI, RESTCONF] = ['127.0.0.1:9339', '127.0.0.1:8080'];

/** FRR is A. The IGP goes to C through B; the way through D is longer. */
const TOPOLOGY = {
  node: ['A', 'B', 'C', 'D'].map((name, i) => ({ name, 'router-id': `192.0.2.${i + 1}`, 'node-sid': 16001 + i })),
  link: Object.entries({ AB: 10, BC: 10, AD: 15, DC: 15 }).map(([name, metric]) => ({
    name,
    metric,
    a: { node: name[0] },
    z: { node: name[1] },
  })),
};

const PATHD = `
debug pathd pcep basic path
segment-routing
 traffic-eng
  policy color 2 endpoint 192.0.2.3
   name P2
   candidate-path preference 100 name DYN dynamic
    metric bound hc 4 required
    affinity exclude-any 0x00000001
   exit
  exit
  pcep
   pce PCE1
    address ip 127.0.0.2
    source-address ip 192.0.2.1
    pce-initiated
   exit
   pcc
    peer PCE1
   exit`;

const eventually = (read) => expect.poll(read, { timeout: 90_000, interval: 200 });

test("FRR's pathd gets its path, takes updates and has an LSP created and removed, through a restart", async () => {
  // Without an IPv6 router ID, pathd waits 20 s before it connects.
  const namespace = new Namespace('192.0.2.1/32', '2001:db8::1/128');
  const folder = scratchFolder();
  const serve = async (...more) => {
    const addresses = ['--pcep', '127.0.0.2:4189', '--grpc', GNMI, '--restconf', RESTCONF];
    const cli = startCli(['serve', ...addresses, '--data-dir', folder, '--workers', '1', ...more], namespace);
    onTestFailed(() => console.log(cli.stdout));
    await cli.ready();
    return cli;
  };
  const get = async (path) =>
    Object.values(JSON.parse(await namespace.run('curl', '-s', `http://${RESTCONF}/restconf/data/${path}`)))[0];
  const gnmiSet = (request) =>
    namespace.run(tool('gnmi_cli'), '-address', GNMI, '-insecure', '-set', '-proto', request);
  const pathOf = (root, list, name) =>
    `elem { name: "${root}" } elem { name: "${list}" key { key: "name" value: "${name}" } }`;
  const merge = (path, value) =>
    gnmiSet(`update { path { ${path} } val { json_ietf_val: ${JSON.stringify(JSON.stringify(value))} } }`);

  const first = await serve(
    '--load',
    scratchFile('network.json', JSON.stringify({ 'pcegate-topology:topology': TOPOLOGY })),
  );
  const frr = await new Frr(namespace, scratchFolder()).start('zebra', 'pathd');
  onTestFailed(() => console.log(frr.daemons.pathd.output.replace(/^ .*\n/gm, '').slice(-6000)));
  await frr.configure(PATHD);

  const policies = () => frr.show('sr-te policy detail');
  const received = async (type) =>
    Number(new RegExp(`Message ${type}: +\\d+ +(\\d+)`).exec(await frr.show('sr-te pcep session'))?.[1]);
  // No show command of FRR 8.4 lists the labels of a PCE's segment list, but its log has each path that it reports.
  const labels = (name) => {
    const entry = frr.daemons.pathd.output
      .split(/^\d{4}\//m)
      .findLast((each) => each.includes(`Sending path ${name}:`));
    return Array.from(entry?.matchAll(/label: (\d+)/g) ?? [], ([, label]) => Number(label));
  };
  const session = async () => (await get('pcegate-speaker:speaker/session=192.0.2.1'))[0];
  const changeLink = (name, change) => merge(pathOf('topology', 'link', name), change);
  const gold = pathOf('mpls', 'lsp', 'gold');
  const goldState = () => get('pcegate-mpls:mpls/lsp=gold/state');

  // It synchronises, and asks for its dynamic path.
  await eventually(session).toMatchObject({ synchronized: true, lsp: [{ name: 'P2-DYN', delegated: true }] });
  expect(await policies()).toMatch(/Name: DYN .*Segment-List: \(created by PCE\)/);
  await eventually(() => labels('P2-DYN')).toEqual([16003]);
  expect([await received('PcRep'), await received('Update')]).toEqual([1, 0]);

  // The IGP's way joins the group that the policy excludes.
  await changeLink('BC', { 'admin-groups': 1 });
  await eventually(() => labels('P2-DYN')).toEqual([16004, 16003]);
  expect(await received('Update')).toBe(1);

  await merge(gold, { source: 'A', destination: 'C', 'setup-type': 'sr-mpls', color: 7, 'binding-sid': 1111 });
  await eventually(policies).toMatch(/Endpoint: 192.0.2.3 +Color: 7 +Name: gold +BSID: 1111/);
  await eventually(goldState).toMatchObject({ segment: [16003], 'binding-label': 1111, 'in-sync': true });
  await merge(gold, { constraints: { via: ['D'] } });
  await eventually(() => labels('gold')).toEqual([16004, 16003]);
  await eventually(goldState).toMatchObject({ route: ['A', 'D', 'C'], 'in-sync': true });

  // After a restart both LSPs are taken up as they are, and both can still be changed.
  await first.stop('SIGKILL');
  await serve();
  await eventually(async () => (await session())?.lsp?.filter(({ delegated }) => delegated).length).toBe(2);
  await eventually(goldState).toMatchObject({ route: ['A', 'D', 'C'], 'in-sync': true, 'binding-label': 1111 });
  await eventually(() => labels('gold')).toEqual([16004, 16003]);
  expect((await policies()).match(/Endpoint/g)).toHaveLength(2);
  await changeLink('BC', { 'admin-groups': 0 });
  await changeLink('DC', { 'admin-groups': 1 });
  await eventually(() => labels('P2-DYN')).toEqual([16003]);

  // With no route it gets an empty one, and a new one once there is.
  await changeLink('BC', { enabled: false });
  await eventually(policies).toMatch(/Name: DYN .*Segment-List: \(undefined\)/);
  await changeLink('BC', { enabled: true });
  await eventually(policies).toMatch(/Name: DYN .*Segment-List: \(created by PCE\)/);

  await gnmiSet(`delete { ${gold} }`);
  await eventually(policies).not.toMatch(/gold/);
  await eventually(async () => JSON.stringify(await get('pcegate-mpls:mpls'))).not.toMatch(/gold/);
  expect(await policies()).toMatch(/Name: DYN/);
  expect(await received('Error')).toBe(0);
});
