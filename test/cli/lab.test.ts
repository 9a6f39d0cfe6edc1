import { once } from 'node:events';
import { createServer } from 'node:net';
import { describe, expect, it, onTestFinished } from 'vitest';
import { readLabFile } from '../../src/cli/lab-file.js';
import { SocketLink } from '../../src/session/tcp/socket-link.js';
import { D, Open, PCRpt, PST, inLabel, lsp, srp } from '../pcc/bytes.js';
import { GOLD, download } from '../pcc/rig.js';
import { runCli, startCli } from '../support/cli.js';
import { scratchFile } from '../support/scratch.js';
import { ScriptedPeer } from '../support/scripted-peer.js';

const TWO_NODES = `topology:
  node:
    - { name: west, router-id: 192.0.2.1, pcep-address: 127.0.0.2, as-number: 65001, node-sid: 16001 }
    - { name: east, router-id: 192.0.2.7, pcep-address: 127.0.0.3, label-range: { min: 700000, max: 799999 } }
  link:
    - name: only
      a: { node: west, address: 10.0.0.1, ipv6-address: '2001:db8::1', interface-id: 4, adjacency-sid: 15001, metric: 7 }
      z: { node: east }
`;

describe('the file of pcegate lab', () => {
  it('gives the nodes, the links and the reflectors of native IP paths', async () => {
    const paths = `native-ip:
  path:
    - { name: p, route-reflector: { node: west, peer-address: 198.18.0.3 } }
`;
    const { topology, reflectors } = await readLabFile(scratchFile('lab.yaml', TWO_NODES + paths));
    expect(topology.nodes).toEqual([
      { name: 'west', routerId: '192.0.2.1', pcepAddress: '127.0.0.2', asNumber: 65001, nodeSid: 16001 },
      { name: 'east', routerId: '192.0.2.7', pcepAddress: '127.0.0.3', labelRange: { min: 700000, max: 799999 } },
    ]);
    const a = {
      node: 'west',
      address: '10.0.0.1',
      ipv6Address: '2001:db8::1',
      interfaceId: 4,
      adjacencySid: 15001,
      metric: 7,
    };
    expect(topology.links).toEqual([{ name: 'only', a, z: { node: 'east' } }]);
    expect(reflectors).toEqual(['198.18.0.3']);
  });

  it.each([
    ['a link to no node', TWO_NODES.replace('z: { node: east', 'z: { node: eats'), /line 8: .*eats/],
    ['a node without a router ID', TWO_NODES.replace('router-id: 192.0.2.7, ', ''), /line 4: .*router-id/],
    ['an empty label range', TWO_NODES.replace('799999', '600000'), /min is above max/],
    [
      'two nodes at one address',
      TWO_NODES.replace('192.0.2.7, pcep-address: 127.0.0.3', '127.0.0.2'),
      /both connect from 127.0.0.2/,
    ],
    ['no nodes', 'topology: {}', /has no topology nodes/],
  ])('is refused with %s', async (_, text, message) => {
    await expect(readLabFile(scratchFile('lab.yaml', text))).rejects.toThrow(message);
  });
});

describe('pcegate lab', () => {
  it('connects each router from its own address, takes a label, and closes the sessions on SIGTERM', async () => {
    const peers = new Map();
    const server = createServer((socket) =>
      peers.set(socket.remoteAddress, new ScriptedPeer(new SocketLink(socket, 'pce'))),
    );
    onTestFinished(() => void server.close());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const lab = startCli([
      'lab',
      '--topology',
      scratchFile('lab.yaml', TWO_NODES),
      '--pce',
      `127.0.0.1:${server.address().port}`,
    ]);
    while (peers.size < 2) await once(server, 'connection');
    expect(await lab.ready()).toMatchObject({ routers: 2 });
    expect([...peers.keys()].sort()).toEqual(['127.0.0.2', '127.0.0.3']);

    const east = peers.get('127.0.0.3');
    await east.open(Open());
    expect(await east.next()).toMatchObject({ reports: [{ lsp: { plspId: 0 } }] });
    east.send(download(inLabel(3, 700_001)));
    expect(await east.nextHex()).toBe(PCRpt(srp(7, PST.pcecc), lsp(1, D, GOLD), inLabel(3, 700_001)));

    expect(await lab.stop()).toMatchObject({ code: 0, stderr: '' });
    expect(await east.rest()).toMatchObject([{ kind: 'close' }]);
  });

  it.each([
    [['--pce', '127.0.0.1'], '"127.0.0.1" is not HOST:PORT'],
    [['--pce', '127.0.0.1:4189', '--state-timeout', '5'], '--state-timeout must be at least --redelegation-timeout'],
  ])('exits 2 on %j', async (flags, message) => {
    expect(await runCli(['lab', '--topology', 'absent.json', ...flags])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
  });
});
