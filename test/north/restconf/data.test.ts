import { describe, expect, test, vi } from 'vitest';
import { KeyedList } from '../../../src/yang/data.js';
import { schema } from '../../support/example-model.js';
import { JSON_TYPE, startRestconf, XML_TYPE } from '../../support/restconf.js';

const X = 'ex:net/lsp=x';

async function start() {
  const context = await startRestconf(schema);
  await context.datastore.load({ 'ex:net': { lsp: [{ name: 'x', via: ['a'], backup: { priority: 1 } }] } });
  context.backend.state = { 'ex:net': { lsp: [{ name: 'x', state: { status: 'up', reason: '<&>' } }] } };
  return context;
}

describe('reading', () => {
  const lsp = (members) => ({ 'ex:lsp': [{ name: 'x', ...members }] });
  const config = { via: ['a'], backup: { priority: 1 } };
  const state = { status: 'up', reason: '<&>' };
  const tag = { 'ietf-netconf-with-defaults:default': true };

  test.each([
    [X, lsp({ ...config, state })],
    ['ex:net/lsp?content=config', lsp(config)],
    [`${X}?content=nonconfig`, lsp({ state })],
    [`${X}/via`, { 'ex:via': ['a'] }],
    [`${X}/via=a`, { 'ex:via': ['a'] }],
    [`${X}/metric`, { 'ex:metric': 10 }],
    [`${X}?fields=state/status`, lsp({ state: { status: 'up' } })],
    [`${X}?fields=state(status;reason);via`, lsp({ state, via: ['a'] })],
    [`${X}?fields=state/status;state`, lsp({ state })],
    [`${X}?fields=state/status&depth=1`, lsp({ state: { status: 'up' } })],
    ['ex:net?depth=1', { 'ex:net': {} }],
    [`${X}?depth=2`, lsp({ via: ['a'], backup: {}, state: {} })],
    [`${X}?with-defaults=report-all&fields=metric`, lsp({ metric: 10 })],
    [`${X}?with-defaults=report-all-tagged&fields=metric`, lsp({ metric: 10, '@metric': tag })],
    [`${X}/metric?with-defaults=report-all-tagged`, { 'ex:metric': 10, '@ex:metric': tag }],
    ['/restconf/data?content=config', { 'ietf-restconf:data': { 'ex:net': { lsp: [{ name: 'x', ...config }] } } }],
    [`/restconf/ds/ietf-datastores:running/${X}`, lsp(config)],
    [`/restconf/ds/ietf-datastores%3Aoperational/${X}`, lsp({ ...config, metric: 10, state })],
  ])('GET %s', async (path, expected) => {
    const { json, headers } = await (await start()).get(path);
    expect([json, headers['content-type']]).toEqual([expected, JSON_TYPE]);
  });

  test.each([
    [404, 'ex:net/lsp=y'],
    [404, 'ex:net/node'],
    [404, 'ex:net/nonsense'],
    [404, `${X}/via=z`],
    [404, '/restconf/ds/ietf-datastores:candidate'],
    [404, `/restconf/ds/ietf-datastores:running/${X}/state`],
    [404, '/elsewhere'],
    [400, 'ex:net/lsp=a,b'],
    [400, 'ex:net/lsp/metric'],
    [400, 'ex:net=1'],
    [400, 'ex:net/peer=not-an-address'],
    [400, 'ex:net/lsp=%zz'],
    ...['bogus=1', 'depth=1&depth=1', 'depth=', 'depth', 'depth=0', 'depth=65536', 'content=state', 'insert=first']
      .concat(['fields=nonsense', 'fields=state(status', 'fields=via;', 'fields=via)', 'with-defaults=all'])
      .map((query) => [400, `${X}?${query}`]),
  ])('%i, in an errors body, for GET %s', async (expected, path) => {
    const { status, error } = await (await start()).get(path);
    expect([status, typeof error['error-message']]).toEqual([expected, 'string']);
  });

  test('the media type is negotiated', async () => {
    const { get } = await start();
    for (const [accept, expected] of [
      ['*/*', JSON_TYPE],
      ['application/json', JSON_TYPE],
      [`text/html, ${XML_TYPE}`, XML_TYPE],
      [`${JSON_TYPE};q=0.2, ${XML_TYPE}; q=0.9`, XML_TYPE],
      [`*/*, ${XML_TYPE}`, XML_TYPE],
      [`*/*, ${JSON_TYPE};q=0`, XML_TYPE],
    ]) {
      expect((await get(X, { accept })).headers['content-type'], accept).toBe(expected);
    }
    expect((await get(X, { accept: 'text/html' })).status).toBe(406);
  });

  test('XML escapes text, and cannot hold two entries at the top', async () => {
    const { get, call } = await start();
    expect((await get(`${X}/state/reason`, { accept: XML_TYPE })).text).toBe(
      '<reason xmlns="urn:example">&lt;&amp;&gt;</reason>\n',
    );
    await call('POST', 'ex:net', { 'ex:lsp': [{ name: 'y' }] });
    expect((await get('ex:net/lsp', { accept: XML_TYPE })).status).toBe(400);
    expect((await get('ex:net/lsp')).json['ex:lsp']).toHaveLength(2);
  });

  test('XML tags defaults with an attribute', async () => {
    const { text } = await (await start()).get(`${X}?with-defaults=report-all-tagged`, { accept: XML_TYPE });
    expect(text.match(/<[^<]*wd:default[^<]*/g)).toEqual([
      '<metric xmlns:wd="urn:ietf:params:xml:ns:netconf:default:1.0" wd:default="true" xmlns="urn:example">10',
    ]);
    expect(text).toMatch(/^<lsp xmlns="urn:example"><name xmlns="urn:example">x<.*<\/state><\/lsp>\n$/);
  });

  test('HEAD gives the headers of GET, and OPTIONS the methods', async () => {
    const { get, call } = await start();
    const [{ headers }, head] = [await get(X), await call('HEAD', X)];
    expect(head).toMatchObject({
      text: '',
      headers: { etag: headers.etag, 'content-length': headers['content-length'] },
    });
    expect((await call('OPTIONS', X)).headers).toMatchObject({
      allow: 'GET, HEAD, POST, PUT, PATCH, DELETE, OPTIONS',
      'accept-patch': expect.stringContaining('application/yang-patch+json'),
    });
    expect((await call('OPTIONS', `${X}/state`)).headers.allow).toBe('GET, HEAD, OPTIONS');
  });

  test('a long reply is streamed, beside other requests, and stops when its client leaves', async () => {
    const { backend, open, get, call } = await start();
    let stopped = 0;
    function* endless() {
      try {
        for (let id = 0; ; id++) yield { id, name: 'n'.repeat(200) };
      } finally {
        stopped++;
      }
    }
    backend.state = { 'ex:net': { session: [{ address: 'a', lsp: new KeyedList(() => undefined, endless) }] } };
    const response = await open('GET', 'ex:net/session=a');
    expect(response.headers['transfer-encoding']).toBe('chunked');
    expect((await get(X)).status).toBe(200);
    expect((await call('HEAD', 'ex:net/session=a')).status).toBe(200);
    response.destroy();
    await vi.waitFor(() => expect(stopped).toBeGreaterThan(0));
  });
});

describe('writing', () => {
  test('POST, PUT, PATCH and DELETE give the statuses of RFC 8040', async () => {
    const { call, get, port } = await start();
    const body = (members = {}) => ({ 'ex:lsp': [{ name: 'a,b/c', ...members }] });
    const url = 'ex:net/lsp=a%2Cb%2Fc';
    expect((await call('PATCH', url, body())).status).toBe(404);
    expect(await call('POST', 'ex:net', body())).toMatchObject({
      status: 201,
      headers: { location: `http://127.0.0.1:${port}/restconf/data/${url}` },
    });
    expect(await call('POST', 'ex:net', body())).toMatchObject({
      status: 409,
      error: { 'error-tag': 'resource-denied' },
    });
    expect((await call('PUT', url, body({ metric: 1 }))).status).toBe(204);
    expect((await call('PATCH', url, { 'ex:lsp': [{ bandwidth: '18446744073709551615' }] })).status).toBe(204);
    expect((await get(url)).json).toEqual(body({ metric: 1, bandwidth: '18446744073709551615' }));
    expect((await call('DELETE', url)).status).toBe(204);
    expect((await call('DELETE', url)).status).toBe(404);
    expect((await call('PUT', url, body(), { 'content-type': 'application/json; charset=utf-8' })).status).toBe(201);
  });

  test('keys are compared in canonical form, in lists and leaf-lists', async () => {
    const { call, get } = await start();
    await call('PUT', 'ex:net/peer=2001:DB8:0::1', { 'ex:peer': [{ address: '2001:db8::1' }] });
    await call('PUT', 'ex:net/accept=2001:DB8::%2F32', { 'ex:accept': ['2001:db8::/32'] });
    expect((await get('ex:net?fields=peer;accept')).json['ex:net']).toEqual({
      peer: [{ address: '2001:db8::1' }],
      accept: ['2001:db8::/32'],
    });
  });

  test('PUT on the datastore replaces all configuration, and an empty array means no entries', async () => {
    const { call, get } = await start();
    await call('PUT', '/restconf/data', { 'ietf-restconf:data': { 'ex:net': { keepalive: 1, lsp: [] } } });
    expect((await get('ex:net')).json).toEqual({ 'ex:net': { keepalive: 1 } });
  });

  test('an XML identity is resolved under any prefix', async () => {
    const { call, get } = await start();
    await call('PATCH', X, '<lsp xmlns="urn:example" xmlns:any="urn:example"><colour>any:red</colour></lsp>');
    expect((await get(`${X}/colour`)).json).toEqual({ 'ex:colour': 'ex:red' });
  });

  test('insert and point place an entry', async () => {
    const { call, get } = await start();
    await call('POST', `${X}?insert=first`, { 'ex:rule': [{ from: 1, to: 1 }] });
    await call('POST', `${X}?insert=first`, { 'ex:rule': [{ from: 2, to: 2 }] });
    await call('PUT', `${X}/rule=3,3?insert=after&point=${encodeURIComponent(`/${X}/rule=2,2`)}`, {
      'ex:rule': [{ from: 3, to: 3 }],
    });
    expect((await get(`${X}/rule`)).json['ex:rule'].map(({ from }) => from)).toEqual([2, 3, 1]);
  });

  test('a dry run reports the records that would change', async () => {
    const { call, backend } = await start();
    const { json } = await call('PUT', 'ex:net?dry-run=true', { 'ex:net': { node: [{ name: 'n' }] } });
    expect(json['pcegate-restconf:dry-run'].change).toEqual([
      { operation: 'create', target: '/ex:net/node=n' },
      { operation: 'delete', target: '/ex:net/lsp=x' },
    ]);
    expect(backend.commits).toHaveLength(1);
  });

  test.each([
    [400, 'PUT', X, undefined],
    [400, 'PUT', X, '{"ex:lsp":'],
    [400, 'PUT', X, '[]'],
    [400, 'PUT', X, { 'ex:lsp': [{ name: 'other' }] }],
    [400, 'PUT', X, { 'ex:lsp': [{ name: 'x' }, { name: 'y' }] }],
    [400, 'PUT', X, { 'ex:node': [{ name: 'x' }] }],
    [400, 'PUT', X, { 'other:lsp': [{ name: 'x' }] }],
    [400, 'PUT', X, { 'ex:lsp': [{ name: 'x', state: { status: 'up' } }] }],
    [400, 'PUT', X, '<lsp><name>x</name></lsp>'],
    [400, 'PUT', X, '<lsp xmlns="urn:example">text</lsp>'],
    [400, 'PUT', `${X}/via=a`, { 'ex:via': ['b'] }],
    [400, 'PUT', `${X}/metric`, { 'ex:label': 1 }],
    [400, 'PUT', '/restconf/data', {}],
    [400, 'POST', 'ex:net', { 'ex:lsp': [] }],
    [400, 'POST', 'ex:net?insert=first', { 'ex:lsp': [{ name: 'y' }] }],
    [400, 'POST', `${X}?insert=before`, { 'ex:via': ['b'] }],
    [400, 'POST', `${X}?insert=before&point=/ex:net/lsp=y/via=a`, { 'ex:via': ['b'] }],
    [400, 'DELETE', 'ex:net/lsp', undefined],
    [400, 'DELETE', `${X}?dry-run=yes`, undefined],
    [404, 'POST', 'ex:net/lsp=y', { 'ex:metric': 1 }],
    [405, 'PUT', `${X}/state`, {}],
    [405, 'DELETE', '/restconf/data', undefined],
    [405, 'DELETE', `/restconf/ds/ietf-datastores:operational/${X}`, undefined],
  ])('%i, and no change, for %s %s with %j', async (expected, method, path, body) => {
    const { call, backend } = await start();
    expect([(await call(method, path, body)).status, backend.commits.length]).toEqual([expected, 1]);
  });

  test('an error names the path, in the encoding of the request', async () => {
    const { call } = await start();
    expect((await call('PUT', `${X}/source`, { 'ex:source': 'nowhere' })).error).toMatchObject({
      'error-tag': 'data-missing',
      'error-app-tag': 'instance-required',
      'error-path': "/ex:net/lsp[name='x']/source",
    });
    const { text } = await call('PUT', `${X}/metric`, '<metric xmlns="urn:example">-1</metric>');
    expect(text).toContain(`<error-path xmlns:ex="urn:example">/ex:net/ex:lsp[ex:name='x']/ex:metric</error-path>`);
    expect((await call('PUT', X, 'a=b', { 'content-type': 'application/x-www-form-urlencoded' })).status).toBe(415);
  });
});

describe('conditional requests', () => {
  test("a write needs the resource's current tag, whatever else has changed", async () => {
    const { call, get } = await start();
    const { etag } = (await get(X)).headers;
    const patch = (metric, headers) => call('PATCH', X, { 'ex:lsp': [{ metric }] }, headers);
    await call('POST', 'ex:net', { 'ex:lsp': [{ name: 'y' }] });
    const first = await patch(1, { 'if-match': `"other", ${etag}` });
    expect([first.status, first.headers.etag]).toEqual([204, (await get(X)).headers.etag]);
    expect((await patch(2, { 'if-match': etag })).status).toBe(412);
    expect((await patch(2, { 'if-unmodified-since': 'Sat, 01 Jan 2000 00:00:00 GMT' })).status).toBe(412);
    expect((await call('PUT', X, { 'ex:lsp': [{}] }, { 'if-none-match': '*' })).status).toBe(412);
    expect((await call('PUT', 'ex:net/lsp=z', { 'ex:lsp': [{}] }, { 'if-match': '*' })).status).toBe(412);
  });

  test('only a reply without state is ever "not modified"', async () => {
    const { get } = await start();
    const { etag, 'last-modified': date } = (await get(X)).headers;
    expect((await get(`${X}?content=config`, { 'if-none-match': etag })).status).toBe(304);
    expect((await get(`${X}/backup`, { 'if-modified-since': date })).status).toBe(304);
    expect((await get(`${X}/backup`, { 'if-none-match': etag, accept: XML_TYPE })).status).toBe(200);
    expect((await get(X, { 'if-none-match': etag })).status).toBe(200);
  });
});

describe('YANG Patch', () => {
  const send = (call, path, ...edits) =>
    call(
      'PATCH',
      path,
      {
        'ietf-yang-patch:yang-patch': { 'patch-id': 'p', edit: edits.map((it, i) => ({ 'edit-id': `e${i}`, ...it })) },
      },
      { 'content-type': 'application/yang-patch+json' },
    ).then(({ status, json }) => ({ status, ...json['ietf-yang-patch:yang-patch-status'] }));
  const create = { operation: 'create', target: '/node=n', value: { 'ex:node': [{ name: 'n' }] } };

  test('applies every kind of edit, under a URL with a trailing slash', async () => {
    const { call, get } = await start();
    const reply = await send(
      call,
      `${X}/`,
      { operation: 'insert', target: '/via=b', where: 'before', point: '/via=a', value: { 'ex:via': ['b'] } },
      { operation: 'insert', target: '/via=c', value: { via: ['c'] } },
      { operation: 'move', target: '/via=c', where: 'first' },
      { operation: 'merge', target: '/', value: { 'ex:lsp': [{ name: 'x', label: 3 }] } },
      { operation: 'replace', target: '/metric', value: { 'ex:metric': 2 } },
      { operation: 'delete', target: '/backup' },
      { operation: 'remove', target: '/backup' },
    );
    expect(reply).toEqual({ status: 200, 'patch-id': 'p', ok: [null] });
    expect((await get(`${X}?content=config`)).json['ex:lsp']).toEqual([
      { name: 'x', metric: 2, label: 3, via: ['c', 'b', 'a'] },
    ]);
  });

  test.each([
    [409, create],
    [404, { operation: 'delete', target: '/lsp=y' }],
    [400, { operation: 'merge', target: '/keepalive', value: { keepalive: 'soon' } }],
    [400, { operation: 'merge', target: '/keepalive' }],
    [400, { operation: 'erase', target: '/keepalive' }],
    [400, { operation: 'remove', target: '/lsp' }],
  ])('gives %i, names the edit and changes nothing for %j', async (status, bad) => {
    const { call, backend } = await start();
    expect(await send(call, 'ex:net', create, bad)).toMatchObject({
      status,
      'edit-status': { edit: [{ 'edit-id': 'e1' }] },
    });
    expect(backend.commits).toHaveLength(1);
  });

  test('reports an invalid result as a global error', async () => {
    const reply = await send((await start()).call, X, {
      operation: 'merge',
      target: '/source',
      value: { source: 'z' },
    });
    expect(reply).toMatchObject({ status: 409, errors: { error: [{ 'error-tag': 'data-missing' }] } });
  });

  test('works in XML', async () => {
    const { call, get } = await start();
    const namespace = 'xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-patch"';
    const body = `<yang-patch ${namespace}><patch-id>p</patch-id><edit><edit-id>1</edit-id><operation>create</operation>
      <target>/ex:net/node=n</target><value><node xmlns="urn:example"><name>n</name></node></value></edit></yang-patch>`;
    const { text } = await call('PATCH', '/restconf/data', body, { 'content-type': 'application/yang-patch+xml' });
    expect(text).toBe(`<yang-patch-status ${namespace}><patch-id>p</patch-id><ok/></yang-patch-status>\n`);
    expect((await get('ex:net/node=n')).status).toBe(200);
  });
});
