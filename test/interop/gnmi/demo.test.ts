import { expect, it } from 'vitest';
import { isSync, json, subscribe, values } from '../../north/gnmi/client.js';
import { FREE_PORTS, startCli } from '../../support/cli.js';
import { api, connect, lsp, refusal } from '../../support/grpc.js';
import { tool } from '../../support/tools.js';
import { follow, orchestrator, pygnmi, run, telemetry } from './programs.js';

const startDemo = async () => (await startCli(['demo', ...FREE_PORTS]).ready()).grpc;

it('pygnmi creates an LSP, and sees it come up and go', async () => {
  const path = 'pcecc/lsp[name=by/pygnmi]/state/status';
  const seen = await pygnmi('lifetime', await startDemo());
  expect(seen).toEqual({ before: {}, up: { [path]: 'up' }, deleted: [{ path }] });
});

it('gnmi_cli creates an LSP and sees it come up', async () => {
  const target = ['-address', await startDemo(), '-insecure'];
  const query = ['-query', 'pcecc/lsp[name=cli]/state/status', '-query_type', 'streaming', '-display_type', 'proto'];
  const stream = follow(tool('gnmi_cli'), [...target, ...query]);
  expect(await stream.until(/sync_response/)).toHaveLength(1);
  const path = 'elem { name: "pcecc" } elem { name: "lsp" key { key: "name" value: "cli" } }';
  await run(tool('gnmi_cli'), [
    ...target,
    '-set',
    '-proto',
    `update { path { ${path} } val { json_val: '${JSON.stringify(lsp('cli'))}' } }`,
  ]);
  await stream.until(/"up\\"/);
});

it('a client that sends a module prefix and a number as a name creates an LSP and sees it come up', async () => {
  const gnmi = connect(api.gnmi.gNMI, await startDemo());
  const entry = '/pcegate-pcecc:pcecc/lsp[name=123]';
  const stream = subscribe(gnmi, { path: `${entry}/state/status` });
  expect(values(await stream.until(isSync))).toEqual({});
  await gnmi.Set({ update: [json(entry, lsp(123)), json(`${entry}/constraints/bandwidth`, 1000)] });
  await stream.until((response) => values([response])[`${entry}/state/status`] === 'up');
});

it('the Python example sets up two diverse LSPs, and the Go example sees them come up', async () => {
  const address = await startDemo();
  const subscriber = telemetry(['-address', address]);
  await subscriber.until(/^waiting for changes$/);
  const output = await orchestrator(['Seattle', 'Atlanta', '--address', address]);
  const routes = [...output.matchAll(/^Seattle-Atlanta-\w+: (.*)$/gm)].map(([, hops]) => hops.split(/ -\d+-> /));
  const links = routes.flatMap((nodes) => nodes.slice(1).map((node, index) => String([nodes[index], node].sort())));
  expect(routes.map((nodes) => [nodes[0], nodes.at(-1)])).toEqual(Array(2).fill(['Seattle', 'Atlanta']));
  expect(new Set(links).size).toBe(links.length);
  for (let count = 0; count < 2; count++) await subscriber.until(/^Seattle-Atlanta-\w+ up$/);
});

it('a wait after a change ends only when the routers have the new route', async () => {
  const paths = connect(api.pcegate.v1.PathService, await startDemo());
  const ref = { kind: 'PATH_KIND_PCECC', name: 'moved' };
  for (const via of ['Denver', 'Sunnyvale', 'Denver']) {
    const intent = lsp('moved', { constraints: { via: [via] } });
    await paths.ApplyPaths({ paths: [{ pcecc: intent }] });
    await paths.WaitForPaths({ paths: [ref] }).until();
    const { state } = (await paths.GetPath({ path: ref })).pcecc;
    expect(state.route[1]).toBe(via);
    expect(state.route).toEqual((await paths.ComputePath(intent)).route);
  }
  await paths.ApplyPaths({ paths: [{ pcecc: lsp('far', { constraints: { max_hops: 1 } }) }] });
  const hopeless = paths.WaitForPaths({ paths: [{ ...ref, name: 'far' }], fail_fast: true });
  await expect(hopeless.until()).rejects.toMatchObject(refusal('FAILED_PRECONDITION', 'no route'));
});

it('serves the whole tree in every encoding', async () => {
  const gnmi = connect(api.gnmi.gNMI, await startDemo());
  const counts = [];
  for (const encoding of ['JSON', 'JSON_IETF', 'PROTO']) {
    expect((await gnmi.Get({ encoding })).notification).toHaveLength(1);
    counts.push(Object.keys(values(await subscribe(gnmi, '/', { mode: 'ONCE', encoding }).until())).length);
  }
  expect(Math.min(...counts)).toBeGreaterThan(100);
});
