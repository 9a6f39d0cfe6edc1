import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pino } from 'pino';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { findMessages } from '../../src/cli/decode/messages.js';
import { UsageError } from '../../src/cli/errors.js';
import { readLabFile } from '../../src/cli/lab-file.js';
import { readCapture } from '../../src/files/capture/read.js';
import { parseEndpoint } from '../../src/net/endpoint.js';
import { startTcpLab } from '../../src/pcc/lab/tcp-lab.js';
import { CliProcess, FREE_PORTS, startCli } from '../support/cli.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';
import { runClient as run } from './client-run.js';

const PATIENTLY = { timeout: 50_000 };
let demo, env, pcep;

beforeAll(async () => {
  demo = new CliProcess(['demo', ...FREE_PORTS]);
  const ready = await demo.ready();
  env = { PCEGATE_CONTROLLER: ready.restconf };
  pcep = parseEndpoint(ready.pcep);
  vi.stubEnv('PCEGATE_CONTROLLER', env.PCEGATE_CONTROLLER);
});
afterAll(() => demo.stop());

const json = async (...args) => JSON.parse(await run(...args, '--json'));
const apply = (text, ...flags) => run('apply', '-f', scratchFile('intent.yaml', text), ...flags);
const lsp = (name, constraints = '{}', source = 'Seattle') =>
  `pcecc:\n  lsp:\n    - name: ${name}\n      source: ${source}\n      destination: Denver\n      constraints: ${constraints}\n`;
const cells = (output) =>
  output
    .trimEnd()
    .split('\n')
    .map((line) => line.trim().split(/ {2,}/));

describe('show', () => {
  test('lists paths of every kind, and filters them', async () => {
    expect(cells(await run('show', 'paths', '--kind', 'native-ip'))).toEqual([
      ['NAME', 'KIND', 'STATUS', 'ROUTE'],
      ['data-centres', 'native-ip', 'up', 'Los Angeles > Houston > Atlanta'],
    ]);
    expect(await run('show', 'paths', '--status', 'down')).toBe('No paths.\n');
    await expect(run('show', 'paths', '--kind', 'pcec')).rejects.toThrow('no kind "pcec"; did you mean "pcecc"?');
  });

  test("gives a path's labels as its routers report them", async () => {
    const { state } = await json('show', 'path', 'coast-to-coast');
    const hop = state.hop.find(({ node }) => node === 'Denver');
    const held = await json('show', 'instructions', 'Denver');
    expect(held).toContainEqual(expect.objectContaining({ 'in-label': hop['in-label'] }));
    const row = ['Denver', `${hop['in-label']}`, `${hop['out-label']}`, hop['next-hop']];
    expect(cells(await run('show', 'labels', '10.0.0.7'))).toContainEqual([...row, 'pcecc/coast-to-coast']);
    expect(cells(await run('show', 'path', 'coast-to-coast')).map((line) => line.slice(0, 4))).toContainEqual(row);
  });

  test('prints sessions, nodes, links and reported LSPs', async () => {
    expect(cells(await run('show', 'sessions'))[7].slice(0, 4)).toEqual(['127.1.0.7', 'Denver', 'up', 'true']);
    expect(await run('show', 'session', '127.1.0.7')).toMatch(/^capabilities\/negotiated +stateful, pcecc/m);
    expect(await run('show', 'nodes')).toMatch(/^Denver +10\.0\.0\.7 +127\.1\.0\.7 +true/m);
    expect(await run('show', 'links')).toMatch(/^Denver-Kansas City .* 4\.459 ms +10 Gb\/s +2 Gb\/s +0 b\/s/m);
    expect(await run('show', 'lsps', 'Chicago')).toMatch(/^1 +low-delay +pcecc +up/m);
  });

  test("prints a wavelength's state and labels as plainly as any other path's", async () => {
    const lines = cells(await run('show', 'path', 'wavelength'));
    expect(lines).toEqual(expect.arrayContaining([['status', 'up'], ['state/channel', '-20'], ['hop']]));
    expect(await run('show', 'lsps', 'Seattle')).toContain('101 > label 0x2400ffec > label 0x2400ffec upstream >');
  });

  test('suggests a name for a mistyped one', async () => {
    await expect(run('show', 'path', 'suthern')).rejects.toThrow('no path "suthern"; did you mean "southern"?');
    await expect(run('show', 'lsps', 'Denvr')).rejects.toThrow('did you mean "Denver"?');
    await expect(run('compute', 'Seatle', 'Denver')).rejects.toThrow('did you mean "Seattle"?');
    await expect(apply(lsp('x', '{}', 'Seatle'))).rejects.toThrow(/intent\.yaml, line 4: .*did you mean "Seattle"\?$/);
  });

  test('prints a configuration that applies without a change, whatever its names hold', async () => {
    await apply(lsp('"a\\u202e: #b"'));
    const config = await run('show', 'config');
    expect(config + (await run('show', 'paths')) + (await run('show', 'paths', '--json'))).not.toContain('\u202e');
    expect(await apply(config)).toMatch(/^Applied: \d+ unchanged\.\n$/);
    await run('delete', 'a\u202e: #b');
  });
});

describe('apply and delete', () => {
  test('a dry run gives the difference and the route, and changes nothing', async () => {
    await apply(lsp('dry', '{ max-hops: 5, via: [Sunnyvale] }'));
    expect(cells(await apply(lsp('dry', '{ bandwidth: 2.5G, max-hops: 4 }'), '--dry-run')).slice(0, 5)).toEqual([
      ['~ pcecc/dry'],
      ['+', 'bandwidth', '2.5 Gb/s'],
      ['~', 'max-hops', '5 -> 4'],
      ['-', 'via', 'Sunnyvale'],
      ['=', 'route', 'Seattle > Denver'],
    ]);
    expect(await run('delete', 'dry', '--dry-run')).toBe('- pcecc/dry\nDry run: 1 to delete.\n');
    expect((await json('show', 'path', 'dry')).constraints).toEqual({ 'max-hops': 5, via: ['Sunnyvale'] });
  });

  test('a dry run of a path to a node that the file adds says that it cannot know the route', async () => {
    const text = `${lsp('new', '{}', 'Boise')}topology: { node: [{ name: Boise, router-id: 10.9.9.9 }] }`;
    expect(await apply(text, '--dry-run')).toContain('not known until the topology is applied');
  });

  test('an entry is replaced, unless it is merged', async () => {
    await apply(lsp('edit', '{ via: [Sunnyvale] }'));
    await apply(lsp('edit', '{ via: [Houston] }'));
    const part = 'pcecc: { lsp: [{ name: edit, constraints: { max-hops: 9 } }] }';
    await expect(apply(part)).rejects.toThrow('add --merge');
    await apply(part, '--merge');
    expect((await json('show', 'path', 'edit')).constraints).toEqual({ via: ['Houston'], 'max-hops': 9 });
  });

  test('waiting fails with the reason, and succeeds only when the routers hold the latest intent', async () => {
    await expect(apply(lsp('big', '{ bandwidth: 11G }'), '--wait')).rejects.toThrow(/big failed: no route .* 11 Gb/);
    expect(await apply(lsp('big'), '--wait')).toContain('pcecc/big is up\n');
    await expect(apply(lsp('big', '{ bandwidth: 11G }'), '--wait')).rejects.toThrow('the old path stays up');
    await apply(lsp('big', '{ via: [Sunnyvale] }'), '--wait');
    expect((await json('show', 'path', 'big')).state.route).toEqual(['Seattle', 'Sunnyvale', 'Denver']);
    expect(await run('delete', 'big', '--wait')).toContain('pcecc/big is removed\n');
    expect((await json('show', 'lsps', 'Seattle')).map(({ name }) => name)).not.toContain('big');
  });

  test('waiting ends at the timeout, and names the router that is missing', async () => {
    const file = scratchFile(
      'absent.yaml',
      `${lsp('late', '{}', 'Absent')}topology:
        node: [{ name: Absent, router-id: 10.9.9.8, label-range: { min: 1000, max: 2000 } }]
        link: [{ name: spur, a: { node: Absent, address: 10.9.0.1 }, z: { node: Denver, address: 10.9.0.2 } }]`,
    );
    await run('apply', '-f', file);
    await expect.poll(() => run('show', 'path', 'late'), PATIENTLY).toContain('waiting for Absent');
    await expect(run('apply', '-f', file, '--timeout', '0')).rejects.toThrow(
      'pcecc/late is not up after 0 s: waiting for Absent to connect',
    );
    expect(await run('delete', '-f', file)).toContain('node/Absent deleted');
    expect(await run('delete', '-f', file)).toBe('Done: nothing to delete.\n');
  });

  test('a name that kinds share needs its kind, and one wrong name deletes nothing', async () => {
    const name = '東/a,b=%2F';
    const mpls = `mpls: { lsp: [{ name: "${name}", source: Seattle, destination: Denver, setup-type: sr-mpls }] }`;
    await apply(lsp(`"${name}"`) + mpls, '--wait');
    await expect(run('delete', name)).rejects.toThrow(`write "mpls/${name}" or "pcecc/${name}"`);
    await expect(run('delete', `mpls/${name}`, 'nothing')).rejects.toThrow('no path "nothing"');
    expect(await run('delete', `mpls/${name}`)).toBe(`mpls/${name} deleted\n`);
    expect(await run('delete', name)).toBe(`pcecc/${name} deleted\n`);
  });
});

test('compute takes constraints as flags, and fails with the one that no route meets', async () => {
  const { route } = await json('compute', 'Seattle', 'Houston', '--via', 'Denver', '--via', 'Sunnyvale');
  expect(route).toEqual(['Seattle', 'Denver', 'Sunnyvale', 'Los Angeles', 'Houston']);
  await expect(run('compute', 'Seattle', 'Denver', '--bandwidth', '40G')).rejects.toThrow('with 40 Gb/s free');
  await expect(run('compute', 'Seattle', 'Denver', '--max-hops', 'two')).rejects.toThrow(UsageError);
});

test('operations name routers and paths as the other commands do', async () => {
  expect(await run('reoptimize', 'southern')).toBe('1 path is being computed again.\n');
  expect(await run('remove-foreign', 'Denver', '--all-instructions')).toBe('Done.\n');
  await expect(run('return-delegation', 'Denver', '--plsp-id', '999')).rejects.toThrow('999');
});

test('watch and trace follow a session that is cleared, and end quietly at a signal', async () => {
  const pcap = join(scratchFolder(), 'session.pcap');
  const followers = [
    ['watch', 'Atlanta'],
    ['trace', 'Atlanta'],
    ['trace', 'Atlanta', '--pcap', pcap],
  ].map((args) => startCli(args, { env }));
  const [watch, trace] = followers;
  for (const follower of followers) await expect.poll(() => follower.stderr, PATIENTLY).toContain('Ctrl-C');
  await run('clear-session', 'Chicago');
  await run('clear-session', 'Atlanta');
  await expect.poll(() => watch.stdout, PATIENTLY).toContain('session Atlanta (127.1.0.10) up, synchronised');
  await expect.poll(() => trace.stdout, PATIENTLY).toMatch(/to Atlanta {2}Close.*from Atlanta {2}Open/s);
  await expect.poll(() => readFileSync(pcap).includes(Buffer.from('20020004', 'hex')), PATIENTLY).toBe(true);
  for (const follower of followers) expect((await follower.stop('SIGINT')).code).toBe(0);

  expect(watch.stdout).toContain('session Atlanta (127.1.0.10) down: cleared by an operator');
  expect(watch.stdout).not.toContain('Chicago');
  const found = [...findMessages(await readCapture(pcap))];
  expect(found.filter(({ kind }) => kind !== 'message')).toEqual([]);
  const CLOSE = 7;
  expect(found.find(({ bytes }) => bytes[1] === CLOSE).piece.flow.destination.host).toBe('127.1.0.10');
});

test("a router's own delegated LSP is moved by its number, and reoptimised by its name", async () => {
  const node = (name, n) => ({ name, 'router-id': `10.9.0.${n}`, 'pcep-address': `127.9.0.${n}` });
  const link = (a, z) => ({ name: a + z, a: { node: a }, z: { node: z } });
  const topology = {
    node: [node('X', 1), node('Y', 2), node('Z', 3)],
    link: [link('X', 'Y'), link('Y', 'Z'), link('X', 'Z')],
  };
  const file = scratchFile('triangle.json', JSON.stringify({ topology }));
  await run('apply', '-f', file);
  const lab = await startTcpLab((await readLabFile(file)).topology, {
    controllers: [pcep],
    log: pino({ level: 'silent' }),
  });
  onTestFinished(() => lab.close());
  await lab.router('X').configureLsp({ name: 'own', destination: '10.9.0.3', setupType: 'rsvp-te', delegate: true });
  const route = async () => (await json('show', 'lsps', 'X'))[0].route;
  await expect.poll(route, PATIENTLY).toEqual(['10.9.0.3']);

  for (const name of ['own', 'mpls/own']) {
    expect(await run('update-lsp', 'X', '--plsp-id', '1', '--via', 'Y')).toBe('route  X > Y > Z\n');
    await expect.poll(route, PATIENTLY).toEqual(['10.9.0.2', '10.9.0.3']);
    expect(await run('reoptimize', name)).toBe('1 path is being computed again.\n');
    await expect.poll(route, PATIENTLY).toEqual(['10.9.0.3']);
  }
  await expect(run('reoptimize', 'suthern')).rejects.toThrow('no path "suthern"; did you mean "southern"?');
});
