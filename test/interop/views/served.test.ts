import { readdirSync, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test, vi } from 'vitest';
import { messageKind } from '../../../src/pcep/index.js';
import { schema, TestNetwork, topologyOf } from '../../support/network.js';
import { reference } from '../../support/reference.js';
import { JSON_TYPE, startRestconf, XML_TYPE } from '../../support/restconf.js';
import { scratchFile } from '../../support/scratch.js';
import { yanglint } from './official.js';

const ENCODINGS = Object.entries({ json: JSON_TYPE, xml: XML_TYPE });
const ODD = `<&> "Zürich's" ]]> \\ %`;
const ENDS = { source: 'A', destination: 'C' };
const SPAN = { source: 'A', destination: 'B' };
const [STRANGER, SILENT] = ['2001:db8:ff::1', '198.51.100.9'];
const END_OF_SYNC = { kind: 'report', reports: [{ lsp: { plspId: 0 }, ero: { hops: [] } }] };

const end = (node, host) => ({ node, 'peer-address': `203.0.113.${host}`, prefix: [`172.16.${host}.0/24`] });
const PATHS = {
  '/pcecc/lsp': [
    { name: ODD, ...ENDS, constraints: { bandwidth: '1000000' } },
    { name: 'by the routers', ...ENDS, 'label-allocation': 'pcc' },
    { name: 'too wide', ...ENDS, constraints: { bandwidth: '18446744073709551615' } },
    { name: 'leaving', source: 'A', destination: 'E' },
  ],
  '/native-ip/path': [{ name: ODD, source: end('A', 1), destination: end('C', 2) }],
  '/gmpls/lsp': [
    { name: ODD, ...ENDS, switching: 'lsc', bidirectional: true },
    { name: 'ethernet', ...SPAN, switching: 'l2sc', traffic: { rate: '1000000' } },
    { name: 'sdh', ...SPAN, switching: 'tdm', traffic: { signal: 'vc-4' }, protection: {} },
    { name: 'otn', ...SPAN, switching: 'otn-tdm', traffic: { signal: 'odu1' }, bidirectional: true },
  ],
  '/mpls/lsp': [
    { name: 'rsvp', ...ENDS, 'setup-type': 'rsvp-te', constraints: { bandwidth: '8000' } },
    { name: 'sr', ...ENDS, 'setup-type': 'sr-mpls', color: 7, 'binding-sid': 5555 },
  ],
};

function topology() {
  const link = { bandwidth: '10000000000', delay: 5, 'admin-groups': 0xffffffff, srlg: [1, 2] };
  const unnumbered = (id) => ({ address: undefined, 'interface-id': id });
  const others = [
    { switching: 'l2sc', bandwidth: '1000000000' },
    { switching: 'tdm', 'stm-level': 16 },
    { switching: 'tdm', 'stm-level': 4 },
    { switching: 'otn-tdm', odu: 'odu2' },
  ].map((fields, i) => [`A-B/${i}`, { ...fields, a: unnumbered(10 + i), z: unnumbered(20 + i) }]);
  const light = ['A-C/light', { switching: 'lsc', channels: { first: -2, last: 5 } }];
  return topologyOf([['A-B', link], ['B-C', link], 'A-E', [`C-${ODD}`, { enabled: false }], light, ...others], {
    A: { location: { latitude: '-33.865143', longitude: '151.0' } },
    [ODD]: { 'router-id': '2001:db8::5' },
  });
}

/** Others' reports, and ours with the strangest values that the wire allows. */
function reports() {
  const vectors = ['opendaylight', 'pathd', 'vendor']
    .flatMap((folder) => readdirSync(reference('vectors', folder)).map((file) => reference('vectors', folder, file)))
    .map((file) => readFileSync(file));
  const worked = readFileSync(reference('vectors', 'worked-examples.txt'), 'utf8')
    .split('\n\n')
    .map((block) => Buffer.from(block.replace(/#.*|\s/g, ''), 'hex'));
  const names = [ODD, '\0\x1b[2J\r\n', '\udcff\udc80', '\uffff\ufdd0', ' ', '__proto__', 'x'.repeat(5000)];
  const amounts = [1e-40, 2 ** 61, -0, 3e38, 0.1, 0, 1];
  const identifiers = { sender: '::', endpoint: '::1.2.3.4', extendedTunnelId: '::ffff:1.2.3.4', tunnelId: 65535 };
  const odd = names.flatMap((name, i) =>
    [1, 65535].map((lspId) => {
      const unknownTlvs = [{ type: 60_000, value: Uint8Array.of(0, 0xff, 0x3c) }];
      const flags = { operational: i + 1, errorCode: i * 2, delegate: i % 2 === 0, create: true };
      const lsp = { plspId: 0xffffe - i, name, speakerEntityId: name, unknownTlvs, ...flags };
      const report = {
        srp: { id: 0xfffffffe },
        lsp: { ...lsp, identifiers: { ...identifiers, lspId } },
        ero: { hops: Array(2).fill({ kind: 'address', address: '10.0.1.2' }) },
        attributes: { bandwidth: { bytesPerSecond: amounts[i] } },
      };
      return { kind: 'report', reports: [report] };
    }),
  );
  return {
    others: [...vectors, ...worked].filter((bytes) => bytes.length > 0 && messageKind(bytes) === 'report'),
    odd,
  };
}

async function start(options) {
  const net = await TestNetwork.start(topology(), { speaker: { accept: ['::/0', '198.51.100.0/24'] }, ...options });
  const http = await startRestconf(schema, { datastore: net.datastore });
  // The modules are those of the served library, with its revisions and features and no others.
  const { json } = await http.get(
    '/restconf/data?fields=ietf-yang-library:yang-library;ietf-yang-library:modules-state',
  );
  const library = scratchFile('library.json', JSON.stringify(json['ietf-restconf:data']));
  const files = { json: '', xml: '' };
  return {
    net,
    ...http,
    judge: (type, format, text) => {
      const operational = type === 'data' ? [] : ['-O', files.json];
      return yanglint('-Q', '-Y', library, '-t', type, ...operational, scratchFile(`it.${format}`, text));
    },
    /** All data, which must be valid and the same in both encodings. */
    async everything() {
      const read = [];
      for (const [format, accept] of ENCODINGS) {
        const { json, text } = await http.get('/restconf/ds/ietf-datastores:operational', { accept });
        const bare = json ? JSON.stringify(json['ietf-restconf:data']) : text.replace(/^<data[^>]*>|<\/data>\s*$/g, '');
        files[format] = scratchFile(`data.${format}`, bare);
        read.push(JSON.parse(yanglint('-Q', '-Y', library, '-t', 'data', '-f', 'json', files[format])));
      }
      expect(read[1]).toEqual(read[0]);
      return read[0];
    },
  };
}

async function writePaths(net) {
  for (const [list, paths] of Object.entries(PATHS)) {
    await net.merge(list.replace(/\/\w+$/, ''), { [list.split('/').at(-1)]: paths });
  }
  const destination = net.addresses.get('C');
  for (const setupType of ['pcecc', 'rsvp-te', 'sr-mpls']) {
    await net.finish(
      net.lab.router('A').configureLsp({ name: `own\0${setupType}`, destination, setupType, delegate: true }),
    );
  }
  await net.settle(2000);
}

test('yanglint accepts all data with every kind of path, in every status', async () => {
  const { net, everything } = await start();
  await everything();
  await writePaths(net);
  net.wire.isolate(net.addresses.get('E'));
  await net.remove('/pcecc/lsp[name=leaving]');
  await net.settle(2000);
  const data = await everything();
  const statuses = (paths) => paths.map(({ state }) => state.status).sort();
  expect(statuses(data['pcegate-pcecc:pcecc'].lsp)).toEqual(['failed', 'up', 'up']);
  expect(data['pcegate-pcecc:pcecc']).toMatchObject({ teardown: [{ name: 'leaving' }], 'delegated-lsp': [{}] });
  expect(statuses([...data['pcegate-native-ip:native-ip'].path, ...data['pcegate-mpls:mpls'].lsp])).toEqual([
    'up',
    'up',
    'up',
  ]);
  expect(statuses(data['pcegate-gmpls:gmpls'].lsp)).toEqual(Array(4).fill('up'));
  expect(new Set(data['ietf-pcep:pcep'].entity['lsp-db'].lsp.map(({ pst }) => pst)).size).toBe(3);

  net.lab.stop();
  await net.settle();
  await everything();
});

test('yanglint accepts all data, whatever routers report', async () => {
  const { net, everything } = await start({ absent: 'all' });
  const { others, odd } = reports();
  // A router each, because the vectors share their PLSP-IDs.
  for (const [i, report] of [...others, ...odd].entries()) {
    const router = net.wire.scriptedRouter(`198.51.100.${i + 100}`);
    await router.open();
    router.send(END_OF_SYNC, report);
  }
  const stranger = net.wire.scriptedRouter(STRANGER);
  await stranger.open();
  stranger.send(...odd, '2006000c 0d100008 0000fefe', '20630004');
  net.wire.scriptedRouter(SILENT).send('20020004');
  await net.settle(2000);

  const data = await everything();
  const { session } = data['pcegate-speaker:speaker'];
  expect(session.find(({ address }) => address === STRANGER)).toMatchObject({ state: 'up', 'lsp-count': 7 });
  expect(session.filter(({ lsp, instruction }) => lsp ?? instruction).length).toBeGreaterThan(25);
  expect(data['ietf-pcep:pcep'].entity['lsp-db'].lsp.filter((lsp) => lsp['pcc-id'] === STRANGER)).toHaveLength(14);
});

test.each(ENCODINGS)('yanglint accepts each RPC reply and notification in %s', async (format, accept) => {
  const { net, open, call, judge, everything } = await start({ absent: ['B'] });
  const events = [];
  const stream = await open('GET', `/restconf/streams/NETCONF/${format}`);
  onTestFinished(() => void stream.destroy());
  createInterface(stream)
    .on('error', () => {})
    .on('line', (line) => line.startsWith('data: ') && events.push(line.slice('data: '.length)));
  await net.invoke('trace-session', { address: net.addresses.get('B') });
  await net.lab.start('B');
  await net.settle();
  await writePaths(net);
  net.wire.scriptedRouter(SILENT).send('20020004');
  await net.invoke('clear-session', { address: net.addresses.get('E') });
  await net.settle(10_000);
  await everything();

  const { address, lsp } = net.session('A');
  const plspId = lsp.find(({ name }) => name.startsWith('own') && name.endsWith('rsvp-te'))['plsp-id'];
  const inputs = [
    ['pcegate-path:compute-path', ENDS],
    ['pcegate-path:compute-path', { ...ENDS, destination: ODD }],
    ['pcegate-path:reoptimize', {}],
    ['pcegate-speaker:update-lsp', { address, 'plsp-id': plspId, via: ['B'] }],
  ];
  const replying = [...schema.operations.values()].filter(({ output }) => output.children.size > 0);
  expect(new Set(inputs.map(([name]) => name))).toEqual(new Set(replying.map(({ member }) => member)));
  for (const [member, input] of inputs) {
    const [module, name] = member.split(':');
    const pending = call('POST', `/restconf/operations/${member}`, { [`${module}:input`]: input }, { accept });
    let reply;
    void pending.then((result) => (reply = result));
    while (!reply) await net.settle(1);
    expect(reply.status, reply.text).toBe(200);
    judge('reply', format, reply.text.replace(/^(\{"[\w-]+:|<)output|(<\/)output(?=>\s*$)/g, `$1$2${name}`));
  }

  const kinds = [...schema.notifications.values()].map(({ name }) => name);
  await vi.waitFor(() => expect(kinds.filter((name) => !events.join().includes(name))).toEqual([]), 60_000);
  const contents = events.map((event) => event.replace(/"eventTime":"[^"]*",|<eventTime>.*<\/eventTime>/, ''));
  const bare = contents.map((text) => text.replace(/^\{"ietf-restconf:notification":|\}$|<\/?notification[^>]*>/g, ''));
  // Each run of yanglint compiles all modules, so one of each shape is judged.
  const shapes = new Map(
    bare.map((text) => [text.replace(/(?<=:)("(\\.|[^"])*"|\w+)(?=[,}])|(?<=>)[^<]+/g, ''), text]),
  );
  for (const text of shapes.values()) judge('notif', format, text);
});
