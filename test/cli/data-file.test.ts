import { expect, test } from 'vitest';
import { readDataFile } from '../../src/cli/data-file.js';
import { DataError } from '../../src/yang/error.js';
import { loadSchema } from '../../src/yang/load.js';
import { scratchFile } from '../support/scratch.js';

const schema = loadSchema();
const read = (name, content, limits) => readDataFile(scratchFile(name, content), schema, limits);
const links = async (...args) => (await read(...args)).data['pcegate-topology:topology'].link;

const YAML = `topology:
  link:
    - name: 007
      bandwidth: 2.5G
      admin-groups: 0x10
      enabled: No
    - name: 10G
      bandwidth: 18446744073709551615
      metric: 5
    - name: no
      bandwidth: 1e9
`;

test('the model decides what each YAML value is', async () => {
  expect(await links('n.yaml', YAML)).toEqual([
    { name: '007', bandwidth: '2500000000', 'admin-groups': 16, enabled: false },
    { name: '10G', bandwidth: '18446744073709551615', metric: 5 },
    { name: 'no', bandwidth: '1000000000' },
  ]);
});

test("JSON keeps 64-bit numbers, and may be RESTCONF's own output saved as UTF-16", async () => {
  const data = '{"link":[{"name":"a","bandwidth":9007199254740993},{"name":"b","bandwidth":"10G"}]}';
  const saved = Buffer.from(`\ufeff{"ietf-restconf:data":{"pcegate-topology:topology":${data}}}\r\n`, 'utf16le');
  expect((await links('saved.txt', saved)).map((link) => link.bandwidth)).toEqual(['9007199254740993', '10000000000']);
});

test.each([
  [
    'n.yaml',
    YAML.replace('metric', 'metirc'),
    /line 9: .*link\[name=10G].*unknown name "metirc"; did you mean "metric"/,
  ],
  ['n.yaml', YAML.replace('metric: 5', 'metric: five'), /line 9: \/topology\/link\[name=10G]\/metric: /],
  ['n.yaml', YAML.replace('2.5G', '2,5G'), /line 4: "2,5G" is not a bandwidth/],
  ['n.yaml', '\ntopolgy: {}', /line 2: unknown name "topolgy"; did you mean "topology"/],
  ['n.yaml', YAML.replace('name: no', 'name: ""'), /line 10: \/topology\/link\/name: /],
  ['n.yaml', '# nothing', /holds no data/],
  ['n.json', '{"topology": {\n"link": [,]}}', /bad JSON at line 2, column 10/],
  ['n.json', '{"topology": {"link": [\n{"name": "a"},\n{"name": "b", "metric": -1}]}}', /line 3: /],
])('a mistake is named with its line (%#)', (name, content, message) => {
  return expect(read(name, content)).rejects.toThrow(message);
});

test('a rule that the datastore finds broken is given its line too', async () => {
  const path = [{ member: 'pcegate-topology:topology' }, { member: 'link', key: 'no' }, { member: 'a' }];
  const located = (await read('n.yaml', YAML)).locate(new DataError('missing-element', 'is missing', { schema, path }));
  expect(located.message).toMatch(/n\.yaml, line 10: \/topology\/link\[name=no]\/a: is missing$/);
});

test('the limits on size and nesting apply', async () => {
  await expect(read('n.yaml', YAML, { maxBytes: 100 })).rejects.toThrow('limit of 100 bytes');
  await expect(read('n.yaml', YAML, { document: { depth: 3 } })).rejects.toThrow('limit of 3 levels');
});
