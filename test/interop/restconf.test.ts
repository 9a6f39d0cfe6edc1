import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { hashPassword } from '../../src/datastore/access/password.js';
import { LIBRARY_MODULES } from '../../src/datastore/library-modules.js';
import { TlsSource } from '../../src/north/tls.js';
import { loadSchema } from '../../src/yang/load.js';
import { certificateAuthority } from '../support/certificates.js';
import { memoryDatastore } from '../support/memory-backend.js';
import { reference } from '../support/reference.js';
import { JSON_TYPE, startRestconf, XML_TYPE } from '../support/restconf.js';
import { scratchFile } from '../support/scratch.js';

const run = async (program, ...args) => (await promisify(execFile)(program, args)).stdout;
const schema = loadSchema(LIBRARY_MODULES);
const ENCODINGS = [
  ['json', JSON_TYPE],
  ['xml', XML_TYPE],
];

const NETWORK = {
  'pcegate-topology:topology': {
    node: [
      { name: 'A <&> "a"', 'router-id': '192.0.2.1' },
      { name: 'Zürich', 'router-id': '2001:db8::2' },
    ],
    link: [{ name: 'a,z', a: { node: 'A <&> "a"' }, z: { node: 'Zürich' }, bandwidth: '10000000000', srlg: [7] }],
  },
  'pcegate-pcecc:pcecc': { lsp: [{ name: 'gold', source: 'A <&> "a"', destination: 'Zürich' }] },
};

async function start(options = {}) {
  const context = await startRestconf(schema, options);
  await context.datastore.load(NETWORK);
  context.backend.state = {
    'pcegate-pcecc:pcecc': { lsp: [{ name: 'gold', state: { status: 'up', route: ['Zürich'] } }] },
  };
  return context;
}

/** Judges a document by our modules as a client downloads them, and by the IETF's own text of the others. */
async function yanglint(get, type, extension, text) {
  const official = readdirSync(reference('ietf-yang')).filter((file) =>
    /^ietf-(datastores|yang-library|restconf-monitoring)@/.test(file),
  );
  for (const file of readdirSync('yang'))
    expect((await get(`/yang/${file}`)).text).toBe(readFileSync(`yang/${file}`, 'utf8'));
  const modules = [
    ...official.map((file) => reference('ietf-yang', file)),
    ...readdirSync('yang').map((file) => `yang/${file}`),
  ];
  const search = ['-p', 'yang', '-p', reference('ietf-yang')];
  return run('yanglint', ...search, '-t', type, '-f', 'json', ...modules, scratchFile(`data.${extension}`, text));
}

const unwrapped = ({ json, text }) =>
  json ? JSON.stringify(json['ietf-restconf:data']) : text.replace(/^<data[^>]*>|<\/data>\s*$/g, '');

test.each(ENCODINGS)('yanglint reads the configuration in %s as what was written', async (extension, accept) => {
  const { get } = await start();
  const document = unwrapped(await get('/restconf/ds/ietf-datastores:running', { accept }));
  expect(JSON.parse(await yanglint(get, 'config', extension, document))).toEqual(NETWORK);
});

test.each(ENCODINGS)('yanglint accepts all data in %s, with the library and defaults', async (extension, accept) => {
  const { get } = await start();
  for (const path of [
    '/restconf/data',
    '/restconf/ds/ietf-datastores:operational',
    '/restconf/data?with-defaults=trim',
  ]) {
    const read = JSON.parse(await yanglint(get, 'data', extension, unwrapped(await get(path, { accept }))));
    expect(read['pcegate-pcecc:pcecc'].lsp[0].state.status).toBe('up');
    expect(read['ietf-yang-library:yang-library'].datastore).toHaveLength(3);
    expect(read['ietf-restconf-monitoring:restconf-state'].streams.stream).toHaveLength(1);
  }
});

test('curl writes and reads over mutual TLS, by certificate and by password', async () => {
  const authority = certificateAuthority();
  const pem = ({ cert, key }) => [scratchFile('cert.pem', cert), scratchFile('key.pem', key)];
  const [[certificate, key], [clientCertificate, clientKey]] = ['server', 'viewer'].map((name) =>
    pem(authority.issue(name)),
  );
  const clientCa = scratchFile('ca.pem', authority.cert);
  const tls = await TlsSource.open({ certificate, key, clientCa }, (await memoryDatastore(schema)).log);
  onTestFinished(() => tls.close());
  const users = [
    { name: 'viewer', role: 'read-only', certificateName: 'viewer' },
    { name: 'ops', role: 'read-write', passwordHash: await hashPassword('pässword') },
  ];
  const { port } = await start({ tls, users });
  const url = `https://127.0.0.1:${port}/restconf/data/pcegate-pcecc:pcecc/lsp=gold/constraints`;
  const curl = (...args) =>
    run(
      'curl',
      '-sS',
      '--noproxy',
      '*',
      '--cacert',
      clientCa,
      '--cert',
      clientCertificate,
      '--key',
      clientKey,
      '-w',
      '%{http_code}',
      ...args,
      url,
    );
  const put = ['-X', 'PUT', '--json', '{"pcegate-pcecc:constraints":{"max-hops":4}}'];
  expect(await curl(...put)).toMatch(/is read-only.*403$/s);
  expect(await curl(...put, '-u', 'ops:wrong')).toMatch(/401$/);
  expect(await curl(...put, '-u', 'ops:pässword')).toBe('204');
  expect(await curl()).toBe('{"pcegate-pcecc:constraints":{"max-hops":4}}\n200');
  expect(await curl('--head')).toMatch(/^etag: "/m);
});

test('curl is told the limit when it uploads more than 64 MiB', async () => {
  const { port } = await start();
  const body = scratchFile('large.json', Buffer.alloc(64 * 1024 * 1024 + 1, ' '));
  const reply = await run(
    'curl',
    '-s',
    '--noproxy',
    '*',
    '-T',
    body,
    '-H',
    `content-type: ${JSON_TYPE}`,
    `http://127.0.0.1:${port}/restconf/data`,
  );
  expect(reply).toContain('over the limit of 67108864 bytes');
});

test.each(ENCODINGS)('yanglint accepts a notification from the %s stream', async (extension) => {
  const { open, get, backend } = await start();
  const response = await open('GET', `/restconf/streams/NETCONF/${extension}`);
  backend.listener.notify('pcegate-path:path-status', { kind: 'pcecc', name: '<gold>', status: 'up' });
  let event;
  for await (const line of createInterface(response)) if ((event = /^data: (.*)/.exec(line)?.[1])) break;
  response.destroy();
  // yanglint reads the envelope only in XML.
  const bare = () => JSON.stringify({ ...JSON.parse(event)['ietf-restconf:notification'], eventTime: undefined });
  const read = await (extension === 'xml'
    ? yanglint(get, 'nc-notif', 'xml', event)
    : yanglint(get, 'notif', 'json', bare()));
  expect(read).toContain('"name": "<gold>"');
});
