import { once } from 'node:events';
import { connect as connectHttp2, constants } from 'node:http2';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { lsp, refusal } from '../../support/grpc.js';
import { GOLD, json, path, read, startGnmi, values } from './client.js';

const MAX_UINT64 = '18446744073709551615';

async function start(options) {
  const started = await startGnmi({
    lsps: [lsp('gold', { constraints: { bandwidth: MAX_UINT64 } }), lsp('tin')],
    ...options,
  });
  started.setState('gold', {
    status: 'up',
    route: ['Seattle', 'Atlanta'],
    hop: [{ node: 'Seattle', 'out-label': 16 }],
  });
  return started;
}

it('lists its models, encodings and version', async () => {
  const reply = await (await start()).gnmi.Capabilities();
  expect(reply).toMatchObject({ gNMI_version: '0.10.0', supported_encodings: ['JSON', 'JSON_IETF', 'PROTO'] });
  expect(reply.supported_models).toContainEqual({
    name: 'pcegate-pcecc',
    organization: 'The pcegate project',
    version: expect.stringMatching(/^\d{4}-\d\d-\d\d$/),
  });
});

describe('Get', () => {
  it('answers each path in a notification of its own, with a timestamp in nanoseconds', async () => {
    const { gnmi } = await start();
    const before = Date.now();
    const { notification } = await gnmi.Get({ prefix: path(GOLD), path: [path('/source'), path('/state/route')] });
    expect(notification.map((one) => values([one]))).toEqual([
      { [`${GOLD}/source`]: 'Seattle' },
      { [`${GOLD}/state/route`]: ['Seattle', 'Atlanta'] },
    ]);
    expect(Number(BigInt(notification[0].timestamp) / 1_000_000n)).toSatisfy((ms) => ms >= before && ms <= Date.now());
  });

  it.each([
    [undefined, 'json_val'],
    ['JSON_IETF', 'json_ietf_val'],
  ])('gives a leaf as a bare JSON value under the encoding %s', async (encoding, field) => {
    const { notification } = await (
      await start()
    ).gnmi.Get({ path: [path(`${GOLD}/constraints/bandwidth`)], encoding });
    expect(notification[0].update[0].val).toEqual({ [field]: Buffer.from(`"${MAX_UINT64}"`) });
  });

  it('gives each type its own scalar under PROTO', async () => {
    const { gnmi } = await start();
    const samples = { signed: '-9223372036854775808', small: -1, blob: 'AP8=', flag: [null], either: 7 };
    const location = { latitude: '-47.5', longitude: '0' };
    await gnmi.Set({ update: [json('/samples', samples), json('/topology/node[name=Denver]/location', location)] });
    expect(await read(gnmi, '/', { encoding: 'PROTO' })).toMatchObject({
      '/samples/signed': { int_val: samples.signed },
      '/samples/small': { int_val: '-1' },
      '/samples/blob': { bytes_val: Buffer.from([0, 255]) },
      '/samples/flag': { bool_val: true },
      '/samples/either': { uint_val: '7' },
      '/topology/node[name=Denver]/location/latitude': { double_val: -47.5 },
      '/speaker/capabilities/triggered-initial-sync': { bool_val: false },
      [`${GOLD}/constraints/bandwidth`]: { uint_val: MAX_UINT64 },
      [`${GOLD}/state/status`]: { string_val: 'up' },
      [`${GOLD}/state/route`]: { leaflist_val: { element: [{ string_val: 'Seattle' }, { string_val: 'Atlanta' }] } },
    });
  });

  it('gives a list without keys as one JSON value, even under PROTO', async () => {
    const { gnmi, backend } = await start();
    backend.state['samples:samples'] = { event: [{ text: 'é' }] };
    expect(await read(gnmi, '/samples/event', { encoding: 'PROTO' })).toEqual({ '/samples/event': [{ text: 'é' }] });
  });

  it.each([
    ['CONFIG', true, false],
    ['STATE', false, true],
    ['OPERATIONAL', false, true],
    ['ALL', true, true],
  ])('filters by the data type %s', async (type, config, state) => {
    const entry = (await read((await start()).gnmi, GOLD, { type }))[GOLD];
    expect(['source' in entry, 'state' in entry]).toEqual([config, state]);
  });

  it('gives a default that is in use', async () => {
    expect(await read((await start()).gnmi, '/speaker/keepalive')).toEqual({ '/speaker/keepalive': 30 });
  });

  it('keeps to use_models', async () => {
    const root = await read((await start()).gnmi, '/', { use_models: [{ name: 'pcegate-topology' }] });
    expect(Object.keys(root['/'])).toEqual(['pcegate-topology:topology']);
  });

  it.each(['/pcecc/lsp[name=*]/source', '/pcecc/lsp/source', '/pcecc/*/source', '/*/lsp/source', '/pcecc/.../source'])(
    'expands %s to concrete paths',
    async (text) => {
      const found = await read((await start()).gnmi, text);
      expect(found).toEqual({ [`${GOLD}/source`]: 'Seattle', '/pcecc/lsp[name=tin]/source': 'Seattle' });
    },
  );

  it('stops at the depth asked for', async () => {
    const { gnmi } = await start();
    const at = async (level) => (await read(gnmi, GOLD, { extension: [{ depth: { level } }] }))[GOLD];
    expect(await at(1)).toEqual(lsp('gold', { 'label-allocation': 'pce' }));
    expect((await at(2)).state).toEqual({ status: 'up', route: ['Seattle', 'Atlanta'] });
    expect((await at(0)).state.hop).toHaveLength(1);
  });

  it.each([
    ['', 'pcecc'],
    ['', 'pcegate-pcecc:pcecc'],
    ['openconfig', 'pcecc'],
    ['rfc7951', 'pcegate-pcecc:pcecc'],
    ['pcegate-pcecc', 'pcecc'],
  ])('answers in the spelling of origin "%s" and element %s', async (origin, top) => {
    const { gnmi } = await start();
    const text = `/${top}/lsp[name=gold]/source`;
    for (const encoding of ['JSON', 'JSON_IETF']) {
      const [inPath] = (await gnmi.Get({ prefix: {}, path: [path(text, { origin })], encoding })).notification;
      const [inPrefix] = (await gnmi.Get({ prefix: { origin, target: 'é' }, path: [path(text)], encoding }))
        .notification;
      expect([values([inPath]), values([inPrefix])]).toEqual([{ [text]: 'Seattle' }, { [text]: 'Seattle' }]);
      expect([inPath.prefix, inPath.update[0].path.origin]).toEqual([undefined, origin || undefined]);
      expect([inPrefix.prefix, inPrefix.update[0].path.origin]).toEqual([
        { origin: origin || undefined, target: 'é' },
        undefined,
      ]);
    }
  });

  it("takes the root of a module's origin to be that module's nodes", async () => {
    const { notification } = await (await start()).gnmi.Get({ path: [{ origin: 'pcegate-topology' }] });
    expect(Object.keys(values(notification))).toEqual(['/topology']);
  });

  it.each([
    [
      'NOT_FOUND',
      '/pcecc/lsp[name=lead]: there is no such data',
      { path: [path(GOLD), path('/pcecc/lsp[name=lead]')] },
    ],
    ['UNIMPLEMENTED', 'did you mean "lsp"', { path: [path('/pcecc/lps')] }],
    ['UNIMPLEMENTED', 'unknown origin', { path: [path('/pcecc', { origin: 'cli' })] }],
    ['UNIMPLEMENTED', 'unknown name', { path: [path('/pcecc', { origin: 'pcegate-topology' })] }],
    ['UNIMPLEMENTED', 'ASCII is unsupported', { encoding: 'ASCII' }],
    ['UNIMPLEMENTED', 'model "other"', { use_models: [{ name: 'other' }] }],
    ['UNIMPLEMENTED', 'history', { extension: [{ history: {} }] }],
    ['INVALID_ARGUMENT', 'not for this RPC', { extension: [{ commit: {} }] }],
    ['INVALID_ARGUMENT', 'no key "id"', { path: [path('/pcecc/lsp[id=1]')] }],
    ['INVALID_ARGUMENT', 'no key "__proto__"', { path: [path('/pcecc/lsp[__proto__=1]')] }],
    ['INVALID_ARGUMENT', 'address', { path: [path('/speaker/peer[address=nowhere]')] }],
    ['INVALID_ARGUMENT', 'is not a name', { path: [{ elem: [{ name: 'pcecc/lsp' }] }] }],
    ['INVALID_ARGUMENT', 'differ in origin', { prefix: { origin: 'openconfig' }, path: [{ origin: 'rfc7951' }] }],
    ['INVALID_ARGUMENT', 'limit of 32 elements', { path: [path('/...'.repeat(33))] }],
    ['INVALID_ARGUMENT', 'data type 9', { type: 9 }],
    ['RESOURCE_EXHAUSTED', 'limit of 10000 paths', { path: Array(10_001).fill({}) }],
  ])('refuses with %s: %s', async (code, text, request) => {
    await expect((await start()).gnmi.Get(request)).rejects.toMatchObject(refusal(code, text));
  });

  it.each(['JSON', 'PROTO'])('refuses to build a %s reply past the limit', async (encoding) => {
    const { gnmi } = await start({ maxRequestBytes: 500 });
    await expect(gnmi.Get({ encoding })).rejects.toMatchObject(refusal('RESOURCE_EXHAUSTED', 'use Subscribe'));
  });

  it('builds only a few replies for a connection that reads none, and serves the others', async () => {
    const { gnmi, address, datastore } = await start();
    const reads = vi.spyOn(datastore, 'read');
    const deaf = connectHttp2(`http://${address}`, { settings: { initialWindowSize: 0 } });
    onTestFinished(() => deaf.destroy());
    const headers = { ':method': 'POST', ':path': '/gnmi.gNMI/Get', 'content-type': 'application/grpc' };
    const emptyRequest = Buffer.alloc(5);
    const streams = Array.from({ length: 10 }, () =>
      deaf
        .request(headers)
        .on('error', () => {})
        .end(emptyRequest),
    );
    await Promise.all(streams.slice(0, 4).map((stream) => once(stream, 'response')));
    await Promise.all(Array.from({ length: 10 }, () => read(gnmi, GOLD)));
    expect(reads).toHaveBeenCalledTimes(4 + 10);
    streams[0].close(constants.NGHTTP2_CANCEL);
    await once(streams[4], 'response');
  });
});
