import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { startCli } from '../../support/cli.js';
import { scratchFile, scratchFolder } from '../../support/scratch.js';
import { serve } from '../../support/served.js';

export const TOPOLOGY = 'pcegate-topology:topology';

/** Abilene's packet links, with a ring of fibres and an OTN link beside some of them. */
export function abilene() {
  const { node, link: all } = JSON.parse(readFileSync(new URL('../../../examples/abilene.json', import.meta.url)))[
    TOPOLOGY
  ];
  const link = all.filter(({ switching = 'packet' }) => switching === 'packet');
  let port = 1000;
  const beside = (name, a, z, more) => {
    const [aEnd, zEnd] = [a, z].map((end) => ({ node: end, 'interface-id': ++port }));
    link.push({ name, a: aEnd, z: zEnd, ...more });
  };
  const fibre = { switching: 'lsc', channels: { first: 5, last: 8 } };
  beside('fibre 1', 'Seattle', 'Denver', fibre);
  beside('fibre 2', 'Seattle', 'Sunnyvale', fibre);
  beside('fibre 3', 'Sunnyvale', 'Denver', fibre);
  beside('otn', 'Houston', 'Atlanta', { switching: 'otn-tdm', odu: 'odu2' });
  return { [TOPOLOGY]: { node, link } };
}

/** A real controller and its lab routers. */
export async function startNetwork(topology = abilene()) {
  const file = scratchFile('network.json', JSON.stringify(topology));
  const controller = await serve(['--data-dir', scratchFolder(), '--load', file]);
  const lab = startCli(['lab', '--topology', file, '--pce', controller.ready.pcep]);
  async function write(method, path, data?) {
    const headers = data && { 'content-type': 'application/yang-data+json' };
    const response = await controller.http(`/restconf/data${path}`, { method, headers, body: JSON.stringify(data) });
    expect(await response.text()).toBe('');
  }
  return {
    address: controller.ready.restconf,
    lab,
    merge: (data) => write('PATCH', '', { 'ietf-restconf:data': data }),
    remove: (path) => write('DELETE', `/${path}`),
  };
}
