import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { pino } from 'pino';
import { expect, onTestFinished, test } from 'vitest';
import { readLabFile } from '../../src/cli/lab-file.js';
import { parseEndpoint } from '../../src/net/endpoint.js';
import { startTcpLab } from '../../src/pcc/lab/tcp-lab.js';
import { runCli, startCli } from '../support/cli.js';
import { api, connect } from '../support/grpc.js';
import { reference } from '../support/reference.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';
import { serve } from '../support/served.js';
import { tool } from '../support/tools.js';
import { run } from './gnmi/programs.js';

const COUNT = 1000;
const CLIENTS = 20;
const SLOW = { timeout: 900_000 };
const PATIENTLY = { timeout: 300_000, interval: 1000 };
/** tshark 4.0 does not know RFC 9050's CCI object, and remarks on TCP's own behaviour. */
const NO_FAULT = /^(Unknown object \(44\)|PCEP Object BODY non defined|TCP |Connection |This frame )/;
const PCECC = 'pcegate-pcecc:pcecc';
const [OPEN, CLOSE, REPORT, UPDATE, INITIATE] = ['1', '7', '10', '11', '12'];

/** `pcegate serve` on the imported network, and LSPs between different pairs of its nodes. */
async function geant() {
  const imported = JSON.parse((await runCli(['import', '--lab', reference('topologies/Geant2012.graphml')])).stdout);
  // The file has no metrics, and with equal ones any route of the fewest hops would pass.
  for (const link of imported['pcegate-topology:topology'].link) link.metric = 1 + (link.delay ?? 0);
  const file = scratchFile('geant.json', JSON.stringify(imported));
  const { topology } = await readLabFile(file);
  const { ready, http } = await serve(['--data-dir', scratchFolder(), '--load', file]);
  const names = topology.nodes.map(({ name }) => name);
  const lsps = Array.from({ length: COUNT }, (_, i) => ({
    name: `lsp-${i}`,
    source: names[i % names.length],
    destination: names[(i + 1 + Math.floor(i / names.length)) % names.length],
  }));
  const read = async (path) => Object.values(await (await http(`/restconf/data/${path}`)).json())[0];
  async function expectNothingHeld() {
    await expect.poll(async () => (await read(PCECC))?.teardown ?? [], PATIENTLY).toEqual([]);
    const { node } = await read('pcegate-topology:topology');
    expect(node.map(({ state }) => state)).toMatchObject(names.map(() => ({ connected: true, 'labels-in-use': 0 })));
    const { session } = await read('pcegate-speaker:speaker');
    expect(session).toMatchObject(names.map(() => ({ 'lsp-count': 0, 'instruction-count': 0 })));
  }
  return { file, topology, names, lsps, ready, http, read, expectNothingHeld };
}

/** Captures what really passes one loopback port. The result asks tshark about what has passed so far. */
async function capture(port) {
  const file = join(scratchFolder(), 'pcep.pcapng');
  const dumpcap = spawn('dumpcap', ['-q', '-i', 'lo', '-B', '64', '-f', `tcp port ${port}`, '-w', file]);
  const closed = once(dumpcap, 'close');
  onTestFinished(() => (dumpcap.kill(), closed));
  let said = '';
  dumpcap.stderr.on('data', (text) => (said += text));
  await expect.poll(() => said, PATIENTLY).toContain('File:');
  return async () => {
    const options = ['-d', `tcp.port==${port},pcep`, '-Y', 'pcep', '-T', 'fields', '-E', 'aggregator=|'];
    const args = ['-n', '-r', file, ...options, '-e', 'pcep.msg', '-e', '_ws.expert.message'];
    const { stdout: output } = await promisify(execFile)('tshark', args, { maxBuffer: Infinity });
    const column = (index) =>
      output
        .split('\n')
        .flatMap((line) => line.split('\t')[index]?.split('|') ?? [])
        .filter(Boolean);
    return { types: column(0), complaints: new Set(column(1)) };
  };
}

/** As several clients would, each with one request at a time. */
function byClients(items, request) {
  const queue = items.values();
  return Promise.all(
    Array.from({ length: CLIENTS }, async () => {
      for (const item of queue) await request(item);
    }),
  );
}

test('1,000 LSPs on GEANT come up on shortest routes, forward, and leave nothing behind', SLOW, async () => {
  const { file, topology, names, lsps, ready, http, read, expectNothingHeld } = await geant();
  const controller = parseEndpoint(ready.pcep);
  const tshark = await capture(controller.port);
  // In this process, so that the routers' own tables can be read. They still connect over TCP.
  const lab = await startTcpLab(topology, { controllers: [controller], log: pino({ level: 'silent' }) });
  onTestFinished(() => lab.close());
  const gnmi = connect(api.gnmi.gNMI, ready.grpc);
  const gnmiPath = (name) => ({ elem: [{ name: 'pcecc' }, { name: 'lsp', key: { name } }] });
  const url = (name) => `/restconf/data/${PCECC}/lsp=${name}`;
  const [first, second] = [lsps.slice(0, COUNT / 2), lsps.slice(COUNT / 2)];

  const headers = { 'content-type': 'application/yang-data+json' };
  await byClients(first, async (lsp) => {
    const body = JSON.stringify({ 'pcegate-pcecc:lsp': [lsp] });
    expect((await http(url(lsp.name), { method: 'PUT', headers, body })).status).toBe(201);
  });
  await gnmi.Set({
    replace: second.map((lsp) => ({
      path: gnmiPath(lsp.name),
      val: { json_ietf_val: Buffer.from(JSON.stringify(lsp)) },
    })),
  });
  const up = async () => (await read(PCECC)).lsp.filter(({ state }) => state.status === 'up' && state['in-sync']);
  await expect.poll(async () => (await up()).length, PATIENTLY).toBe(COUNT);

  const costs = JSON.parse(await run(tool('python'), [fileURLToPath(new URL('geant.py', import.meta.url)), file]));
  const metrics = new Map(topology.links.map(({ name, metric }) => [name, metric]));
  for (const { name, source, destination, state } of await up()) {
    const { outcome, at, route, hops } = lab.trace(source, name);
    expect({ name, outcome, at, route }).toEqual({ name, outcome: 'delivered', at: destination, route: state.route });
    expect(hops.map(({ labels }) => labels)).toEqual(state.hop.slice(1).map((hop) => [hop['in-label']]));
    const travelled = hops.reduce((sum, { link }) => sum + metrics.get(link), 0);
    expect([name, travelled, Number(state.metric)]).toEqual([name, costs[source][destination], travelled]);
  }

  await gnmi.Set({ delete: first.map(({ name }) => gnmiPath(name)) });
  await byClients(second, async ({ name }) => expect((await http(url(name), { method: 'DELETE' })).status).toBe(204));
  await expectNothingHeld();
  expect(names.flatMap((name) => lab.entries(name))).toEqual([]);

  await lab.close();
  let seen;
  const countOf = (type) => seen.types.filter((other) => other === type).length;
  await expect.poll(async () => ((seen = await tshark()), countOf(CLOSE)), PATIENTLY).toBe(names.length);
  expect(countOf(OPEN)).toBe(2 * names.length);
  for (const type of [REPORT, UPDATE, INITIATE]) expect(countOf(type)).toBeGreaterThanOrEqual(COUNT);
  expect([...seen.complaints].filter((complaint) => !NO_FAULT.test(complaint))).toEqual([]);
});

test('the same LSPs come and go with the commands alone, and tshark reads a trace of them', SLOW, async () => {
  const { file, names, lsps, ready, expectNothingHeld } = await geant();
  const env = { PCEGATE_CONTROLLER: ready.restconf };
  const pcap = join(scratchFolder(), 'trace.pcap');
  const trace = startCli(['trace', names[0], '--pcap', pcap], { env });
  await expect.poll(() => trace.stderr, PATIENTLY).toContain('Tracing');
  await startCli(['lab', '--topology', file, '--pce', ready.pcep]).ready();
  const intent = scratchFile('intent.json', JSON.stringify({ pcecc: { lsp: lsps } }));

  const ending = (goal) => ({ code: 0, stdout: expect.stringContaining(`${COUNT} of ${COUNT} paths are ${goal}\n`) });
  expect(await runCli(['apply', '-f', intent, '--wait'], { env })).toMatchObject(ending('up'));
  expect(await runCli(['delete', '-f', intent, '--wait'], { env })).toMatchObject(ending('removed'));
  await expectNothingHeld();

  const { code, stderr } = await trace.stop('SIGINT');
  const types = (await run('tshark', ['-r', pcap, '-Y', 'pcep && !_ws.malformed', '-T', 'fields', '-e', 'pcep.msg']))
    .trim()
    .split('\n');
  expect([code, stderr]).toEqual([0, expect.stringContaining(`Messages traced: ${types.length}.`)]);
  expect(types).toEqual(expect.arrayContaining([OPEN, REPORT, UPDATE, INITIATE]));
});
