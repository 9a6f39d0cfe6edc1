import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Namespace } from '../support/namespace.js';
import { scratchFolder } from '../support/scratch.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const PATIENCE = { timeout: 240_000, interval: 200 };

/** Each command of the README's shell blocks, without its comment. */
const commands = [...readFileSync(`${ROOT}/README.md`, 'utf8').matchAll(/```sh\n(.*?)```/gs)]
  .flatMap(([, block]) => block.replaceAll('\\\n', '').split('\n'))
  .map((line) => line.replace(/ +# .*/, ''))
  .filter(Boolean);

test("the README's commands work as they are written, on the default ports", async () => {
  const [start, tests, write, read, install, show, compute, remove, ...unchecked] = commands;
  // CI runs the second itself, and package.test.ts runs both in a fresh clone.
  expect([start, tests, unchecked]).toEqual(['npm start', 'npm test', []]);

  const namespace = new Namespace();
  const prefix = scratchFolder();
  const shell = (command) => [
    'bash',
    '-c',
    `cd "$0" && export npm_config_prefix="$1" PATH="$1/bin:$PATH" && ${command}`,
    ROOT,
    prefix,
  ];
  const run = (command) => namespace.run(...shell(command));

  const demo = spawn('ip', [...namespace.prefix.slice(1), ...shell(start)], { detached: true });
  const closed = once(demo, 'close');
  onTestFinished(() => (demo.exitCode ?? process.kill(-demo.pid, 'SIGINT'), closed));
  let output = '';
  for (const stream of [demo.stdout, demo.stderr]) stream.on('data', (text) => (output += text));
  await vi.waitFor(() => expect(output).toContain('The live map is at http://127.0.0.1:8080/'), PATIENCE);

  expect(await run(write)).toBe('');
  const state = await vi.waitFor(async () => {
    const reply = JSON.parse(await run(read))['pcegate-pcecc:state'];
    expect(reply.status).toBe('up');
    return reply;
  }, PATIENCE);
  await run(install);
  expect(await run(show)).toContain(String(state.hop[1]['in-label']));
  expect(await run(compute)).toMatch(/Seattle.*Atlanta/s);
  await run(remove);
  expect(await run(read)).toContain('ietf-restconf:errors');
});
