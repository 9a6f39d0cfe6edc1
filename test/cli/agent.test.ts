import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { readAgentSettings } from '../../src/cli/agent/settings.js';
import { runCli } from '../support/cli.js';
import { scratchFile } from '../support/scratch.js';

const EXAMPLE = readFileSync(new URL('../../examples/agent.yaml', import.meta.url), 'utf8');
const START = 'router-id: 192.0.2.1\npce: 127.0.0.1\n';
const NEIGHBOR = '{ address: 10.0.0.2, port: eth1, mac: 00-00-5E-00-53-02 }';
const pcecc = (more = '', neighbors = NEIGHBOR) =>
  `${START}pcecc:\n  bridge: br0\n  neighbors: [${neighbors}]\n  ${more}`;
const read = (text) => readAgentSettings(scratchFile('agent.yaml', text));

test('the example reads, also with every commented setting in use', async () => {
  const path = scratchFile('agent.yaml', EXAMPLE.replace(/# (?=[a-z-]+: )/g, ''));
  expect((await read(EXAMPLE)).pcc).toMatchObject({ labelRange: { min: 100000, max: 199999 }, tls: undefined });
  expect(await readAgentSettings(path)).toMatchObject({
    controllers: [1, 2].map((n) => ({ host: `198.51.100.${n}`, port: 4189 })),
    pceps: { key: join(dirname(path), 'router.key') },
    pcc: { tls: { policy: 'required', identities: ['pce.example.net'] }, stateTimeout: 3_600_000 },
    linux: { frr: { asNumber: 64512, reflectors: new Set(['192.0.2.102']) }, checkInterval: 2000 },
  });
});

test('the agent offers only the kinds of path that its settings enable', async () => {
  const offered = async (text) =>
    Object.entries((await read(text)).pcc.capabilities).flatMap(([name, on]) =>
      on && /pcecc|native|rsvp|segment|gmpls/.test(name) ? name : [],
    );
  expect(await offered(pcecc())).toEqual(['pcecc']);
  expect(await offered(`${START}native-ip:`)).toEqual(['nativeIp']);
});

test("with PCEPS, a controller's certificate must hold its host unless a name is given", async () => {
  const { pcc } = await read(`${START}native-ip:\npceps-certificate: a\npceps-key: b\npceps-ca: c`);
  expect(pcc.tls.identities).toEqual(['127.0.0.1']);
});

test.each([
  ['pce: 127.0.0.1', /router-id is missing/],
  [START, /nothing to forward with/],
  ['router-id: 192.0.2.1\npce: "[::1]:4189"', /2: pce ::1 cannot be reached from 192.0.2.1/],
  ['router-id: 192.0.2.1\npce:\n - a:1\n - b:0', /4: pce must be HOST, HOST:PORT or \[IPV6\]:PORT, not "b:0"/],
  [`${START}native-ip: false`, /3: native-ip needs indented lines/],
  [`${START}native-ip:\n  as-numbr: 1`, /4: unknown setting "as-numbr".*as-number/],
  [`${START}native-ip:\n  route-distance: 1`, /4: route-distance must be a whole number from 2 to 254/],
  [`${START}native-ip:\npceps-key: k`, /4: pceps-key also needs the setting pceps-certificate/],
  [`${START}native-ip:\nstate-timeout: 5`, /4: state-timeout must be at least as long/],
  [`${START}native-ip:\ndead-timer: 10`, /4: dead-timer must be longer than keepalive/],
  [pcecc('label-range: 200-100'), /6: label-range must be FIRST-LAST/],
  [pcecc('steer: [{ prefix: 10.0.0.1/24, lsp: a }]'), /6: prefix must be a prefix without host bits/],
  [pcecc('steer: [{ prefix: 10.0.0.0/24 }]'), /6: give 10.0.0.0\/24 either a destination/],
  [pcecc('', `${NEIGHBOR}, ${NEIGHBOR}`), /5: neighbor 10.0.0.2 appears twice/],
  [pcecc('', NEIGHBOR.replace('eth1', '--help')), /5: port must be the name of an interface/],
])('%j is refused', async (text, words) => {
  await expect(read(text)).rejects.toThrow(words);
});

test('a missing program is named on one line', async () => {
  const path = scratchFile('agent.yaml', `${pcecc()}\nstate-dir: state`);
  expect(await runCli(['agent', '--config', path], { env: { PATH: dirname(path) } })).toMatchObject({
    code: 1,
    stderr: 'pcegate: ovs-ofctl: not found; install it, or add its folder to PATH\n',
  });
});
