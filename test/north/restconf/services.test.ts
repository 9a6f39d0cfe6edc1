import { createInterface } from 'node:readline';
import { expect, test, vi } from 'vitest';
import { LIBRARY_MODULES } from '../../../src/datastore/library-modules.js';
import { loadSchema } from '../../../src/yang/load.js';
import { EXAMPLE_MODULE, schema } from '../../support/example-model.js';
import { startRestconf, XML_TYPE } from '../../support/restconf.js';

test('a client can discover the root, the operations and the modules, and download them', async () => {
  const { get } = await startRestconf(schema);
  expect((await get('/.well-known/host-meta')).text).toContain('<Link rel="restconf" href="/restconf"/>');
  expect((await get('/restconf')).json).toEqual({
    'ietf-restconf:restconf': { data: {}, operations: {}, 'yang-library-version': '2019-01-04' },
  });
  expect((await get('/restconf/yang-library-version')).json).toEqual({
    'ietf-restconf:yang-library-version': '2019-01-04',
  });
  expect((await get('/restconf/operations')).json).toEqual({
    'ietf-restconf:operations': { 'ex:compute-path': [null], 'ex:resync': [null] },
  });
  expect((await get('/restconf/operations', { accept: XML_TYPE })).text).toContain('<resync xmlns="urn:example"/>');
  const { json } = await get('ietf-yang-library:yang-library/module-set=complete/module=ex/location');
  expect((await get(new URL(json['ietf-yang-library:location'][0]).pathname)).text).toBe(EXAMPLE_MODULE);
  expect((await get('/yang/ietf-yang-library.yang')).status).toBe(404);
});

test('operations take and give JSON or XML', async () => {
  const { call, backend } = await startRestconf(schema);
  backend.invoke = async (_, { metric }) => metric && { cost: metric };
  const url = '/restconf/operations/ex:compute-path';
  expect((await call('POST', url, { 'ex:input': { source: 'a' } })).json).toEqual({ 'ex:output': { cost: 10 } });
  expect((await call('POST', url, '<input xmlns="urn:example"><source>a</source></input>')).text).toBe(
    '<output xmlns="urn:example"><cost>10</cost></output>\n',
  );
  const statuses = await Promise.all([
    call('POST', '/restconf/operations/ex:resync'),
    call('POST', '/restconf/operations/ex:resync', ''),
    call('POST', url),
    call('GET', url),
    call('POST', '/restconf/operations/ex:reboot'),
  ]);
  expect(statuses.map(({ status }) => status)).toEqual([204, 204, 400, 405, 404]);
});

test.each([
  ['json', /^data: {"ietf-restconf:notification":{"eventTime":"[^"]+Z","ex:alarm":{"text":"a\\nb"}}}$/],
  [
    'xml',
    /^data: <notification xmlns=".+"><eventTime>.+<\/eventTime><alarm xmlns="urn:example"><text>a\ndata: b<\/text>/,
  ],
])('notifications are server-sent events in %s, until the client leaves', async (encoding, expected) => {
  const { get, open, backend, datastore } = await startRestconf(schema);
  const { json } = await get(
    `ietf-restconf-monitoring:restconf-state/streams/stream=NETCONF/access=${encoding}/location`,
  );
  const { pathname } = new URL(json['ietf-restconf-monitoring:location']);
  const response = await open('GET', pathname, undefined, { accept: 'text/event-stream' });
  backend.listener.notify('ex:alarm', { text: 'a\nb' });
  const lines = [];
  for await (const line of createInterface(response)) {
    if (line.startsWith('data:')) lines.push(line);
    else if (lines.length > 0) break;
  }
  expect(lines.join('\n')).toMatch(expected);
  response.destroy();
  await vi.waitFor(() => expect(datastore.counters().subscribers).toBe(0));
});

test('the OpenAPI document of our modules is whole, and its operations and parameters are distinct', async () => {
  const { json, text } = await (await startRestconf(loadSchema(LIBRARY_MODULES))).get('/openapi.json');
  const references = [...text.matchAll(/"\$ref":"#\/components\/(\w+)\/([^"]+)"/g)];
  expect(references.filter(([, kind, name]) => !json.components[kind][name])).toEqual([]);
  const ids = text.match(/"operationId":"[^"]+"/g);
  expect(new Set(ids).size).toBe(ids.length);
  for (const [url, { parameters = [] }] of Object.entries(json.paths)) {
    expect([...new Set(parameters.map(({ name }) => `{${name}}`))]).toEqual(url.match(/{.+?}/g) ?? []);
  }
  expect(json.paths['/restconf/data/pcegate-pcecc:pcecc/lsp={name}']).toHaveProperty('put');
  expect(json.paths['/restconf/data/pcegate-pcecc:pcecc/lsp={name}/state']).not.toHaveProperty('put');
  expect(json.components.schemas['pcegate-pcecc_pcecc.lsp'].required).toEqual(['name', 'source', 'destination']);
});
