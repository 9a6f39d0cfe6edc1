import { expect, test } from 'vitest';
import { importTopology } from '../../../src/files/topology/import.js';
import { SAMPLES, teBandwidth, teLink } from './samples.js';

function imported(input, options) {
  const { json, notes } = importTopology(typeof input === 'string' ? input : JSON.stringify(input), 'f', options);
  return { ...JSON.parse(json)['pcegate-topology:topology'], notes: notes.join('\n') };
}

const between = (a, z) => ({ a: { node: a }, z: { node: z } });
const EXPECTED = {
  node: ['Zürich', 'Genève', 'Lugano'].map((name, i) => ({ name, 'router-id': `10.0.0.${i + 1}` })),
  link: [
    {
      name: 'Zürich-Genève',
      ...between('Zürich', 'Genève'),
      metric: 20,
      delay: 1400,
      bandwidth: '10000000000',
      srlg: [1, 2],
    },
    { name: 'Zürich-Genève-2', ...between('Zürich', 'Genève'), metric: 35, delay: 1900 },
    { name: 'Genève-Lugano', ...between('Genève', 'Lugano'), metric: 20, delay: 2500, bandwidth: '2500000000' },
  ],
  notes: expect.any(String),
};

const continental = SAMPLES.csv.replaceAll(',', ';').replaceAll('.', ',');
test.each([
  ...Object.entries(SAMPLES),
  ['semicolons and decimal commas', continental],
  ['a sep line, a title and empty rows', `sep=;\nLinks, "2030;;\n;;\n${continental}\n;;;;;\n`],
  ['tabs', SAMPLES.csv.replaceAll(',', '\t')],
  ['quoted and padded cells', SAMPLES.csv.replace(/[^,\n]+/g, ' " $& " ')],
  ['other column names', SAMPLES.csv.replace(/.*/, 'Node A,Node B,COST,Latency_MS,Capacity,SRLGs')],
  ['a repeated header and a comment', SAMPLES.csv.replace(/(.*\n).*\n/, '$&# more\n$1')],
  ['blank lines before the XML declaration', `\n\n${SAMPLES.graphml}`],
])('%s gives the same topology', (_, text) => {
  expect(imported(text)).toEqual(EXPECTED);
});

test.each([
  ['', 'f: the file is empty'],
  ['source,target', 'f: there are no nodes or links in it'],
  ['Oslo,Bergen,1', 'header that has the columns "source" and "target"'],
  ['source,target\nA,B\nC,', 'f, line 3: the row has no target'],
  ['source,target\nA,B,5', 'f, line 2: the row has more cells than the header'],
  ['source,target\n"A\nA",B\n"C,D', 'f, line 4: a quote is never closed'],
  ['source,target\nOslo,B\noslo,C', 'f, line 3: "oslo" is "Oslo" on line 2'],
  ['source,target,cost,Cost\nA,B,1,2', 'f, line 1: there are two columns "Cost"'],
  ['source;target;Metric\nA;B;1.234', 'f, line 2: Metric is "1.234"'],
  ['source,target,metric\nA,B,"1,234"', 'without thousands marks'],
  ['source,target,metric\nA,B,-1', 'f, line 2: metric is "-1"'],
  ['source,target,metric\nA,B,4294967296', 'from 0 to 4294967295'],
  ['source,target,delay\nA,B,2.5', 'a unit as in 2.5 ms'],
  ['source,target,bandwidth\nA,B,10 GB/s', 'write bits per second'],
  ['source,target,source lat\nA,B,10', 'both a latitude and a longitude'],
  ['source,target,a asn\nA,B,1\nA,C,2', 'f, line 3: "A" has asn "2" here, but "1" above'],
  ['<html/>', 'this is XML but not GraphML'],
  ['<graphml>\n<graph>\n</graphml>', 'f, line 3: bad XML'],
  ['<!DOCTYPE g [<!ENTITY x SYSTEM "other.xml">]><graphml>&x;</graphml>', 'undefined entity'],
  ['graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]', 'f, line 3: the link ends at "2", but no node has that id'],
  ['graph [ node [ id 1 ]\nnode [ id 1 ] ]', 'f, line 2: a second node has the id "1"'],
  ['graph [\nnode [ id 1 Latitude 91 Longitude 0 ] ]', 'f, line 2: Latitude is "91"; write degrees from -90 to 90'],
  ['graph [\nnode [ id 1', 'f, line 2: bad GML: the file ends inside this "node"'],
  ['{\n"nodes": [],\n}', 'f, line 3: bad JSON'],
  ['{"nodes":[{"id":1}],"links":[{"source":1}]}', 'f: links[0]: "target" is missing'],
  ['{\n"nodes": [{ "id": 1,\n"lat": NaN }],\n"links": [] }', 'f, line 3: bad JSON'],
  ['// nodes\n{}', 'remove the comment'],
  ['{"pcegate-topology:topology":{}}', 'a pcegate topology already'],
])('%j is refused with the place and the cause', (text, message) => {
  expect(() => imported(text)).toThrow(message);
});

test('a thousands mark is understood once the file shows its decimal mark', () => {
  const { link } = imported('a;z;metric;distance\nA;B;1.234;0,5\nB;C;1 000;1.000,2');
  expect(link.map(({ metric, delay }) => [metric, delay])).toEqual([
    [1234, 3],
    [1000, 5001],
  ]);
});

test('delay comes from coordinates: a quarter of the equator is 10,007.5 km, at 5 µs each', () => {
  const { link, node, notes } = imported('from,to,from lat,from lon,to lat,to lon\nA,B,0,-45.0000004,0,45\nB,C');
  expect(link.map(({ delay }) => delay)).toEqual([50_038, undefined]);
  expect(node[0].location).toEqual({ latitude: '0', longitude: '-45' });
  expect(notes).toContain('their delay counts as 0: "B-C"');
});

test('names become valid and distinct without taking another node’s', () => {
  const labels = ['X', 'X', 'X-2', '__proto__', 'a\n\u0007b', 'é'.repeat(150), 'é'.repeat(151)];
  const { node, notes } = imported({ nodes: labels.map((label, id) => ({ id, label })) });
  expect(node.map(({ name }) => name)).toEqual([
    'X',
    'X-3',
    'X-2',
    '__proto__',
    'a b',
    'é'.repeat(100),
    `${'é'.repeat(99)}-2`,
  ]);
  expect(notes).toContain('renamed nodes whose names were repeated or not valid: "X-3" and 3 more');
});

test('whatever is made up, changed or left out is noted', () => {
  const { notes } = imported('source,target,weight,bw,owner\nA,A,1,1G,x\nA,B,0.25,10,y\nB,A,1,1G,z');
  for (const words of ['router IDs', 'to itself', 'rounded', 'bits per second', 'did not use "owner"', '--directed']) {
    expect(notes).toContain(words);
  }
});

test('opposite directed edges become one link with a metric each way', () => {
  const { link, notes } = imported('source,target,metric,bw\nA,B,5,10G\nB,C,1,\nB,A,7,1G', { directed: true });
  expect(link).toEqual([
    { name: 'A-B', a: { node: 'A' }, z: { node: 'B', metric: 7 }, metric: 5, bandwidth: '1000000000' },
    { name: 'B-C', ...between('B', 'C'), metric: 1 },
  ]);
  expect(notes).toContain('made one-way edges two-way: "B-C"');
});

test('D3 links may refer to nodes by position, and yEd labels name nodes', () => {
  expect(imported({ nodes: [{ name: 'A' }, { name: 'B' }], links: [{ source: 1, target: 0 }] }).link[0].name).toBe(
    'B-A',
  );
  const yed = '<data key="d6"><y:ShapeNode><y:NodeLabel>Oslo<y:LabelModel/></y:NodeLabel></y:ShapeNode></data>';
  expect(imported(`<graphml><graph><node id="n0">${yed}</node></graph></graphml>`).node[0].name).toBe('Oslo');
});

test('RFC 8795 links pair up by termination point, and keep their TE attributes', () => {
  const points = (...ids) => ({ 'termination-point': ids.map((id, i) => ({ 'tp-id': `p${i}`, 'te-tp-id': id })) });
  const optical = {
    'interface-switching-capability': [{ 'switching-capability': 'ietf-te-types:switching-lsc' }],
    ...teBandwidth('0,2'),
  };
  const core = {
    'network-id': 'core',
    node: [
      { 'node-id': 'A', ...points('192.0.2.1', 7) },
      { 'node-id': 'B', ...points('192.0.2.2', 8) },
    ],
    link: [
      teLink('x', ['A', 'p0'], ['B', 'p0'], { 'administrative-group': '00:00:01:02', ...teBandwidth('0x1p10') }),
      teLink('y', ['A', 'p1'], ['B', 'p1'], optical),
      teLink('y2', ['B', 'p1'], ['A', 'p1'], { ...optical, 'admin-status': 'maintenance' }),
      teLink('x2', ['B', 'p0'], ['A', 'p0'], { 'te-default-metric': 3 }),
    ],
  };
  const document = { 'ietf-network:networks': { network: [{ 'network-id': 'edge' }, core] } };
  expect(() => imported(document)).toThrow('choose a network with --network: "edge", "core"');
  expect(imported(document, { network: 'core' }).link).toEqual([
    {
      name: 'x',
      a: { node: 'A', address: '192.0.2.1' },
      z: { node: 'B', address: '192.0.2.2', metric: 3 },
      bandwidth: '8192',
      'admin-groups': 258,
    },
    {
      name: 'y',
      a: { node: 'A', 'interface-id': 7 },
      z: { node: 'B', 'interface-id': 8 },
      enabled: false,
      switching: 'lsc',
    },
  ]);
});

test('a lab of thousands of nodes repeats no address or label, and keeps what the file gave', () => {
  const rows = Array.from({ length: 3000 }, (_, i) => `n${i},n${i + 1}`);
  const { node, link } = imported(['a,z,z router id', 'first,last,10.0.0.1', ...rows].join('\n'), { lab: true });
  const ends = link.flatMap(({ a, z }) => [a, z]);
  const sids = [...node.map((n) => n['node-sid']), ...ends.map((end) => end['adjacency-sid'])];
  const values = [
    ...node.flatMap((n) => [n['router-id'], n['pcep-address'], n['label-range'].min]),
    ...ends.flatMap((end) => [end.address, end['ipv6-address'], end['interface-id']]),
    ...sids,
  ];
  expect(new Set([...values, undefined, '127.0.0.1']).size).toBe(values.length + 2);
  expect(node[1]['router-id']).toBe('10.0.0.1');
  expect(node.every((n) => /^127\.\d+\.\d+\.(?!0|255)/.test(n['pcep-address']))).toBe(true);
  const [lowest, highest] = [node[0]['label-range'].min, node.at(-1)['label-range'].max];
  expect(sids.filter((sid) => sid >= lowest && sid <= highest)).toEqual([]);
});
