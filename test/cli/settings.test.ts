import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { misspeltVariables, resolveSettings } from '../../src/cli/settings/resolve.js';
import { SETTING_NAMES, keyOf } from '../../src/cli/settings/table.js';
import { scratchFile } from '../support/scratch.js';

const fromFile = (content, flags = {}, variables = {}) =>
  resolveSettings({ config: scratchFile('settings.yaml', content), ...flags }, variables);

test('the defaults are the published ones', async () => {
  expect(await resolveSettings({}, {})).toMatchObject({
    pcep: { host: '0.0.0.0', port: 4189 },
    grpc: { host: '127.0.0.1', port: 9339 },
    restconf: { host: '127.0.0.1', port: 8080 },
    maxRequestSize: 67_108_864,
    maxNesting: 64,
    maxSubscriptions: 1000,
    maxSubscriberQueue: 33_554_432,
    insecure: false,
  });
});

test('a flag beats a variable, which beats the file', async () => {
  const file = 'workers: 1\nmax-nesting: 1\nmax-subscriptions: 1';
  const variables = { PCEGATE_WORKERS: '2', PCEGATE_MAX_NESTING: '2', PCEGATE_MAX_SUBSCRIPTIONS: '' };
  expect(await fromFile(file, { workers: '3' }, variables)).toMatchObject({
    workers: 3,
    maxNesting: 2,
    maxSubscriptions: 1,
  });
});

test('the first source that names a store chooses it', async () => {
  const file = 'etcd:\n  - a:2379\n  - http://b:2379/';
  expect((await fromFile(file)).etcd).toEqual(['http://a:2379', 'http://b:2379']);
  expect(await fromFile(file, { dataDir: 'here' })).toMatchObject({ etcd: undefined, dataDir: resolve('here') });
});

test('a file saved by Windows is read, and its paths start in its own folder', async () => {
  const config = scratchFile('settings.yaml', Buffer.from('\ufeffdata-dir: données\r\ninsecure: Yes\r\n', 'utf16le'));
  const settings = await resolveSettings({}, { PCEGATE_CONFIG: config });
  expect(settings).toMatchObject({ dataDir: join(dirname(config), 'données'), insecure: true });
});

test('a token of digits keeps them all', async () => {
  const { users } = await fromFile('users:\n- {name: a, role: read-only, token: 00123456789012345678901}');
  expect(users).toEqual([{ name: 'a', role: 'read-only', token: '00123456789012345678901' }]);
});

test.each([
  ['\nworkres: 2', 'line 2: unknown setting "workres"; did you mean "workers"?'],
  ['dataDir: x', 'did you mean "data-dir"?'],
  ['tls:\n  key: x', 'line 1: unknown setting "tls"; write tls-certificate, tls-key, tls-client-ca'],
  ['\n\npcep: 4189', 'line 3: pcep must be HOST:PORT'],
  ['workers: 257', 'workers must be a whole number from 0 to 256, not "257"'],
  ['tls-key: x', 'tls-key also needs the setting tls-certificate'],
  ['data-dir: x\netcd: a:1', 'line 2: give data-dir or etcd, not both'],
  ['etcd: a:1\netcd-ca: x', 'must have https URLs'],
  ['etcd: http://me:secret@a:1', /with no user name or path$/],
  ['users:\n- name: a\n  role: admin', 'line 3: the role of "a" must be one of read-only, read-write'],
  ['users:\n- name: a\n  password: x', 'line 3: give a password-hash'],
])('a mistake is named: %j', (content, message) => expect(fromFile(content)).rejects.toThrow(message));

test("a misspelt variable is noticed, and other programs' are not", () => {
  const variables = { PCEGATE_DATADIR: 'x', PCEGATE_SERVICE_HOST: 'x', PCEGATE_WORKERS: '1', PATH: '' };
  expect(misspeltVariables(variables)).toEqual(['PCEGATE_DATADIR is not a setting; did you mean "data-dir"?']);
});

test('the example file is valid, with its commented settings too', async () => {
  const example = readFileSync('examples/settings.yaml', 'utf8');
  expect((await fromFile(example)).dataDir).toBe('/var/lib/pcegate');
  const everything = example.replace(/^data-dir.*/m, '').replace(/^# (?=[a-z-]+:| {2})/gm, '');
  expect((await fromFile(everything)).users).toHaveLength(3);
});

test('the manual lists every setting', () => {
  const manual = ['settings', 'limits'].map((page) => readFileSync(`docs/${page}.md`, 'utf8')).join();
  expect(SETTING_NAMES.map(keyOf).filter((key) => !manual.includes(`\`${key}\``))).toEqual([]);
});
