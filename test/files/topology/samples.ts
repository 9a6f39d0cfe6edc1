// One network in every format: Zürich and Genève joined twice, and Genève to Lugano.

const graphml = `<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="n" for="node" attr.name="label"/>
  <key id="m" for="edge" attr.name="metric"><default>20</default></key>
  <key id="d" for="edge" attr.name="delay"/>
  <key id="b" for="edge" attr.name="bandwidth"/>
  <key id="s" for="edge" attr.name="srlg"/>
  <graph edgedefault="undirected">
    <node id="0"><data key="n">Zürich</data></node>
    <node id="1"><data key="n"><![CDATA[Genève]]></data></node>
    <node id="2"><data key="n">Lugano</data></node>
    <edge source="0" target="1"><data key="d">1400</data><data key="b">1e10</data><data key="s">1 2</data></edge>
    <edge source="0" target="1"><data key="m">35</data><data key="d">1900</data></edge>
    <edge source="1" target="2"><data key="d">2500</data><data key="b">2.5G</data></edge>
  </graph>
</graphml>
`;

const gml = `# A comment
graph [
  node [ id 0 label "Z&#252;rich" graphics [ x 1 label "not a name" ] ]
  node [ id 1 label "Gen&#xE8;ve" ]
  node [ id 2 label "Lugano" ]
  edge [ source 0 target 1 metric 20 delay 1400 bandwidth 10000000000.0 srlg 1 srlg 2 ]
  edge [ source 0 target 1 metric 35 delay 1900 ]
  edge [ source 1 target 2 metric 20 delay 2500 bandwidth "2500 Mbps" ]
]
`;

const csv = `source,target,metric,delay (ms),bandwidth,srlg
Zürich,Genève,20,1.4,10G,1 2
Zürich,Genève,35,1.9,,
Genève,Lugano,20,2.5,2.5 Gb/s,
`;

const nodeLink = {
  directed: false,
  nodes: [{ id: 'Zürich' }, { id: 'Genève' }, { id: 3, name: 'Lugano' }],
  edges: [
    { source: 'Zürich', target: 'Genève', weight: 20, delay: 1400, capacity: 1e10, srlg: [1, 2] },
    { source: 'Zürich', target: 'Genève', weight: 35, delay: 1900, capacity: null },
    { source: 'Genève', target: 3, weight: 20, delay: 2500, capacity: 2.5e9 },
  ],
};

export const teLink = (id, [from, fromPort], [to, toPort], attributes) => ({
  'link-id': id,
  source: { 'source-node': from, 'source-tp': fromPort },
  destination: { 'dest-node': to, 'dest-tp': toPort },
  'ietf-te-topology:te': { 'te-link-attributes': attributes },
});
const bothWays = (id, x, y, attributes) => [teLink(id, x, y, attributes), teLink(`${id}-back`, y, x, attributes)];
export const teBandwidth = (generic) => ({ 'max-link-bandwidth': { 'te-bandwidth': { generic } } });
const teNode = (id, name, i) => ({
  'node-id': id,
  'ietf-te-topology:te-node-id': `10.0.0.${i}`,
  'ietf-te-topology:te': { 'te-node-attributes': { name } },
});

const ietf = {
  'ietf-network:networks': {
    network: [
      {
        'network-id': 'core',
        'network-types': { 'ietf-te-topology:te-topology': {} },
        node: [teNode('z', 'Zürich', 1), teNode('g', 'Genève', 2), teNode('l', 'Lugano', 3)],
        'ietf-network-topology:link': [
          ...bothWays('1', ['z', '1'], ['g', '1'], {
            name: 'Zürich-Genève',
            'te-default-metric': 20,
            'te-delay-metric': 1400,
            'te-srlgs': { value: [1, 2] },
            ...teBandwidth('1250000000'),
          }),
          ...bothWays('2', ['z', '2'], ['g', '2'], {
            name: 'Zürich-Genève-2',
            'te-igp-metric': 35,
            'te-delay-metric': 1900,
          }),
          ...bothWays('3', ['g', '3'], ['l', '1'], {
            name: 'Genève-Lugano',
            'te-default-metric': 20,
            'te-delay-metric': 2500,
            ...teBandwidth('0x1.2a05f2p28'),
          }),
        ],
      },
    ],
  },
};

export const SAMPLES = {
  graphml,
  gml,
  csv,
  nodeLink: JSON.stringify(nodeLink, null, 1),
  ietf: JSON.stringify(ietf, null, 1),
};
