import { copyFileSync, readFileSync } from 'node:fs';
import { pino } from 'pino';
import { describe, expect, it, onTestFinished } from 'vitest';
import { hashPassword } from '../../../src/datastore/access/password.js';
import { TlsSource } from '../../../src/north/tls.js';
import { api, connect, lsp, refusal, startServer } from '../../support/grpc.js';
import { scratchFile } from '../../support/scratch.js';
import { tool } from '../../support/tools.js';
import { follow, newAuthority, pygnmi, run } from './programs.js';

const ENCODINGS = ['JSON', 'JSON_IETF', 'PROTO'];
const LOGIN = { username: 'operator', password: 'open sesame' };
const gnmiCli = tool('gnmi_cli');

async function startTls(files, users) {
  const tls = await TlsSource.open(files, pino({ enabled: false }), 50);
  onTestFinished(() => tls.close());
  return { ...(await startServer({ lsps: [lsp('gold')], tls, users })), tls };
}

/** Each starts a server, and says how pygnmi and gnmi_cli reach it. */
const TRANSPORTS = {
  'plain text': async () => ({
    ...(await startServer({ lsps: [lsp('gold')] })),
    options: { insecure: true },
    flags: ['-insecure'],
  }),
  'TLS with a password': async () => {
    const { ca, issue } = newAuthority();
    const users = [{ name: LOGIN.username, role: 'read-write', passwordHash: await hashPassword(LOGIN.password) }];
    const env = { GNMI_USER: LOGIN.username, GNMI_PASS: LOGIN.password };
    return {
      ...(await startTls(issue('pce'), users)),
      options: { path_cert: ca, ...LOGIN },
      flags: ['-ca_crt', ca, '-with_user_pass'],
      env,
    };
  },
  'mutual TLS': async () => {
    const { ca, issue } = newAuthority();
    const { certificate, key } = issue('oss');
    return {
      ...(await startTls({ ...issue('pce'), clientCa: ca }, [
        { name: 'oss', role: 'read-write', certificateName: 'oss' },
      ])),
      options: { path_root: ca, path_cert: certificate, path_key: key },
      flags: ['-ca_crt', ca, '-client_crt', certificate, '-client_key', key],
    };
  },
};

const SOURCE = 'elem { name: "pcecc" } elem { name: "lsp" key { key: "name" value: "gold" } } elem { name: "source" }';
const setSource = (name) => `update { path { ${SOURCE} } val { string_val: "${name}" } }`;
const printed = (encoding, name) =>
  new RegExp(encoding === 'PROTO' ? `string_val: +"${name}"` : `${encoding.toLowerCase()}_val: +"\\\\"${name}\\\\""`);

describe.each(Object.keys(TRANSPORTS))('over %s', (transport) => {
  it('pygnmi uses every mode in every encoding', async () => {
    const { address, options } = await TRANSPORTS[transport]();
    const modes = ['get', 'once', 'poll', 'sample', 'on_change', 'target_defined'];
    const each = Object.fromEntries(modes.map((mode) => [mode, { 'pcecc/lsp[name=by/pygnmi]/source': 'Seattle' }]));
    expect(await pygnmi('modes', address, options)).toEqual({ json: each, json_ietf: each, proto: each });
  });

  it.each(ENCODINGS)('gnmi_cli uses every mode in %s', async (encoding) => {
    const { address, flags, env } = await TRANSPORTS[transport]();
    const args = (...more) => ['-address', address, ...flags, ...more];
    const cli = (...more) => run(gnmiCli, args(...more), env);
    const subscription = (list, mode = 'TARGET_DEFINED') => [
      ...['-display_type', 'proto', '-proto'],
      `subscribe { prefix {} mode: ${list} encoding: ${encoding} subscription { path { ${SOURCE} } mode: ${mode} } }`,
    ];
    expect(await cli('-capabilities')).toMatch(new RegExp(`supported_encodings: +${encoding}\n`));
    expect(await cli('-get', '-proto', `path { ${SOURCE} } encoding: ${encoding}`)).toMatch(
      printed(encoding, 'Seattle'),
    );
    expect(await cli(...subscription('ONCE'))).toMatch(printed(encoding, 'Seattle'));

    const streams = ['ON_CHANGE', 'SAMPLE', 'TARGET_DEFINED'].map((mode) =>
      follow(gnmiCli, args(...subscription('STREAM', mode)), env),
    );
    const poll = follow(gnmiCli, args('-polling_interval', '100ms', ...subscription('POLL').slice(2)), env);
    for (const stream of streams)
      expect((await stream.until(/sync_response/)).join('\n')).toMatch(printed(encoding, 'Seattle'));
    await poll.until(/Seattle/);
    await cli('-set', '-proto', setSource('Denver'));
    for (const stream of streams) await stream.until(printed(encoding, 'Denver'));
    await poll.until(/Denver/);
  });
});

it('gnmi_cli queries with wildcards, limits the depth, and cancels a confirmed commit', async () => {
  const { address } = await startServer({ lsps: [lsp('gold')] });
  const cli = (...args) => run(gnmiCli, ['-address', address, '-insecure', ...args]);
  const sources = () => cli('-query', 'pcecc/lsp[name=*]/source', '-display_type', 'single');
  await cli(
    '-set',
    '-proto',
    `${setSource('Denver')} extension { commit { id: "c" commit { rollback_duration { seconds: 600 } } } }`,
  );
  expect(await sources()).toMatch(/pcecc\/lsp\/gold\/source, .*Denver/);
  await cli('-set', '-proto', 'extension { commit { id: "c" cancel {} } }');
  expect(await sources()).toMatch(/Seattle/);
  const shallow = await cli('-get', '-proto', 'path { elem { name: "speaker" } } extension { depth { level: 1 } }');
  expect([shallow.includes('keepalive'), shallow.includes('limits')]).toEqual([true, false]);
});

it('pygnmi is refused as a stale master', async () => {
  expect(await pygnmi('stale_master', (await startServer()).address)).toBe('PERMISSION_DENIED');
});

describe('mutual TLS', () => {
  const identity = ({ certificate, key }) => ['-client_crt', certificate, '-client_key', key];
  const ask = (address, ca, ...flags) =>
    run(gnmiCli, ['-address', address, '-timeout', '3s', '-ca_crt', ca, ...flags, '-capabilities']).catch(
      () => 'refused',
    );

  it("refuses a client with no certificate, another authority's, or one that is no user's", async () => {
    const { ca, issue } = newAuthority();
    const { address } = await startTls({ ...issue('pce'), clientCa: ca }, [
      { name: 'oss', role: 'read-only', certificateName: 'oss' },
    ]);
    const strangers = [[], identity(newAuthority().issue('oss')), identity(issue('visitor'))];
    expect(await Promise.all(strangers.map((flags) => ask(address, ca, ...flags)))).toEqual(Array(3).fill('refused'));
    expect(await ask(address, ca, ...identity(issue('oss')))).toContain('0.10.0');
  });

  it('takes up renewed certificates, and keeps the streams that are open', async () => {
    const [old, renewed] = [newAuthority(), newAuthority()];
    const files = { ...old.issue('pce'), clientCa: scratchFile('clients.pem', readFileSync(old.ca)) };
    const { address, tls, setState } = await startTls(files);
    const oldClient = identity(old.issue('oss'));
    const query = ['-query', 'pcecc', '-query_type', 'streaming', '-display_type', 'proto'];
    const stream = follow(gnmiCli, ['-address', address, '-ca_crt', old.ca, ...oldClient, ...query]);
    await stream.until(/sync_response/);

    const next = { ...renewed.issue('pce'), clientCa: renewed.ca };
    for (const part of Object.keys(files)) copyFileSync(next[part], files[part]);
    await new Promise((resolve) => tls.onChange(resolve));
    expect(await ask(address, renewed.ca, ...identity(renewed.issue('oss')))).toContain('0.10.0');
    expect(await ask(address, renewed.ca, ...oldClient)).toBe('refused');
    setState('gold', { status: 'down' });
    await stream.until(/down/);
  });
});

it('takes a request of nearly 64 MiB by default, and refuses one past that', async () => {
  const gnmi = connect(api.gnmi.gNMI, (await startServer()).address);
  const padded = (bytes) => gnmi.Capabilities({ extension: [{ registered_ext: { msg: Buffer.alloc(bytes) } }] });
  await expect(padded(2 ** 26 - 100)).rejects.toMatchObject(refusal('UNIMPLEMENTED'));
  await expect(padded(2 ** 26)).rejects.toMatchObject(refusal('RESOURCE_EXHAUSTED', '67108864'));
});
