// Four Linux routers, a controller and two hosts in network namespaces, with real packets over both kinds of path.
// Usage, as root: node examples/linux-routers/run.js [--keep]
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { LSPS, PATHS, PCEGATE } from './controller.js';
import { eventually } from './namespace.js';
import { Network } from './network.js';
import { lsp, nativeIpPath, neighborsOf } from './plan.js';

const PROGRAMS = ['ip', 'ping', 'sysctl', 'ethtool', 'curl', 'vtysh', 'ovs-vswitchd'];
const PACKAGES = 'frr openvswitch-switch iproute2 iputils-ping procps ethtool curl';
const PINGS = 100;

function obstacle(flags) {
  if (flags.some((flag) => flag !== '--keep')) return 'the only flag is --keep, which leaves the network running';
  if (process.platform !== 'linux' || process.getuid() !== 0) return 'this needs Linux and root, to make namespaces';
  if (!existsSync(PCEGATE[1])) return 'run "npm run setup" first';
  const missing = PROGRAMS.find((program) => spawnSync(program, ['--help']).error);
  return missing && `${missing} is missing; on Debian, run: apt-get install ${PACKAGES}`;
}

async function showLsps(network) {
  const answers = () =>
    network.ping('labelled').then(
      () => 'answers',
      () => 'does not answer',
    );
  console.log(`\nPCECC. With no LSP, east ${await answers()}.`);
  for (const entry of [lsp('A', 'D', 'B'), lsp('D', 'A', 'B')]) {
    const { hop } = await network.controller.establish(LSPS, entry);
    const hops = hop.map(({ node, 'out-label': label }) => (label ? `${node} --${label}-->` : node));
    console.log(`  LSP ${entry.name}: ${hops.join(' ')}`);
  }
  console.log(`With both, east ${await answers()}.`);
}

async function showNativeIp(network) {
  const { A } = network.routers;
  const count = async () => {
    const before = neighborsOf('A').map((far) => A.sentTo(far));
    await network.ping('routed', 4, '-c', `${PINGS}`, '-i', '0.005');
    return neighborsOf('A')
      .map((far, i) => `${A.sentTo(far) - before[i]} to ${far}`)
      .join(', ');
  };
  console.log(`\nNative IP. During ${PINGS} pings, A sends these packets: ${await count()}.`);
  const { route } = await network.controller.establish(PATHS, nativeIpPath('C'));
  await eventually(async () => {
    if (!/via 10\.0\.13\.3/.test(A.namespace.ip('route', 'get', '10.4.1.10'))) throw new Error('BGP has not converged');
  });
  console.log(`With a path along ${route.join(' ')}: ${await count()}.`);
}

function showCommands(network) {
  const { namespace, frr, ovs } = network.routers.A;
  console.log(`\nThe network runs until Ctrl-C. Its settings are in ${network.folder}. Try, as root:`);
  for (const words of [
    [...network.hosts.west.prefix, 'ping', ...network.ends('labelled')],
    [...namespace.prefix, 'tcpdump -n -i to-B mpls'],
    [`OVS_RUNDIR=${ovs.folder} ovs-ofctl -O OpenFlow14 dump-flows br-mpls`],
    [`vtysh --vty_socket ${frr.folder} -c 'show running-config'`],
    [...network.controller.namespace.prefix, `curl http://127.0.0.1:8080/restconf/data/${PATHS}=scenic`],
  ]) {
    console.log(`  ${words.join(' ')}`);
  }
}

async function show(network, keep) {
  console.log('Starting routers A, B, C and D, with OSPF and BGP. Host west is on A, and host east on D.');
  await network.build();
  await showNativeIp(network);
  await showLsps(network);
  if (!keep) return;
  showCommands(network);
  await new Promise(() => {});
}

const flags = process.argv.slice(2);
const problem = obstacle(flags);
if (problem) {
  console.error(problem);
  process.exit(1);
}
const network = new Network();
const interrupted = new Promise((resolve) =>
  ['SIGINT', 'SIGTERM', 'SIGHUP'].forEach((name) => process.on(name, resolve)),
);
await Promise.race([show(network, flags.includes('--keep')), interrupted]).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
await network.remove();
process.exit();
