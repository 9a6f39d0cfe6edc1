import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { FREE_PORTS } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
/** Installing and compiling from nothing, on a busy machine. */
const SLOW = 1_800_000;

/** As a user's shell has it: without what `npm run` and the test runner add. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(PCEGATE_|VITEST|NODE_ENV|npm_(?!config_))/.test(name)),
  ),
  PATH: process.env.PATH.split(':')
    .filter((folder) => !folder.includes('node_modules'))
    .join(':'),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
};

async function run(cwd, program, ...args) {
  const running = promisify(execFile)(program, args, { cwd, env, maxBuffer: Infinity });
  return (await running.catch((error) => Promise.reject(new Error(error.message + error.stdout)))).stdout;
}

/** A repository of the working tree, so that what is tested is not only what is committed. */
let repository;
beforeAll(async () => {
  repository = mkdtempSync(join(tmpdir(), 'pcegate-'));
  const files = (await run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard')).split('\0');
  for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(repository, file));
  await run(repository, 'git', 'init');
  await run(repository, 'git', 'add', '.');
  await run(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.net', 'commit', '-m', 'Test');
});
afterAll(() => rmSync(repository, { recursive: true, force: true }));

async function expectDemo(cwd, program, ...args) {
  const child = spawn(program, [...args, ...FREE_PORTS], {
    cwd,
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(child, 'close');
  // The whole group, as Ctrl-C would: npm does not pass a signal through its shell.
  const stop = () => (child.exitCode ?? child.signalCode ?? process.kill(-child.pid, 'SIGINT'), closed);
  onTestFinished(stop);
  const lines = [];
  for await (const line of createInterface(child.stdout)) if (lines.push(line) && line.includes('"msg":"ready"')) break;
  child.stdout.resume();
  expect(lines).toContain('  delivered at New York');
  const page = `http://${JSON.parse(lines.at(-1)).restconf}/`;
  const script = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(page)).text())[1];
  expect((await fetch(new URL(script, page))).status).toBe(200);
  await stop();
}

const PROGRAM = `import { decodeMessage, encodeMessage, type Message } from 'pcegate/pcep';
const message: Message = decodeMessage(Uint8Array.of(0x20, 2, 0, 4));
// @ts-expect-error It takes bytes, which only real types can tell.
const wrong = () => decodeMessage('20020004');
console.log(encodeMessage(message).join());
`;

async function expectInstallable(specifier) {
  const project = scratchFolder();
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  await run(project, 'npm', 'install', specifier);
  await expectDemo(project, join(project, 'node_modules/.bin/pcegate'), 'demo');
  writeFileSync(join(project, 'use.ts'), PROGRAM);
  await run(
    project,
    join(ROOT, 'node_modules/.bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--types',
    'node',
    'use.ts',
  );
  expect(await run(project, 'node', 'use.js')).toBe('32,2,0,4\n');
}

test('a fresh clone starts by itself, and packs only what its sources give', { timeout: SLOW }, async () => {
  const clone = scratchFolder();
  await run(clone, 'git', 'clone', repository, '.');
  await expectDemo(clone, 'npm', 'start', '--');
  expect(await run(clone, './dist/cli/main.js', '--version')).toMatch(/^\d+\.\d+\.\d+/);
  expect(await run(clone, 'git', 'status', '--porcelain')).toBe('');

  const witness = join(clone, 'node_modules/installed-once');
  writeFileSync(witness, '');
  await run(clone, 'npm', 'test', '--', 'test/cli/terminal.test.ts');
  expect(existsSync(witness)).toBe(true);

  mkdirSync(join(clone, 'dist/moved'));
  for (const stale of ['dist/moved/old.js', 'dist/cli/old.js', 'dist/cli/old.d.ts'])
    writeFileSync(join(clone, stale), '');
  rmSync(join(clone, 'dist/cli/errors.js'));
  const [{ filename, files }] = JSON.parse(await run(clone, 'npm', 'pack', '--json'));
  expect(files.map(({ path }) => path).filter((path) => /\bold\.|tsbuildinfo|^test\//.test(path))).toEqual([]);
  await expectInstallable(join(clone, filename));
});

test('it installs from a git URL', { timeout: SLOW }, () => expectInstallable(`git+file://${repository}`));
