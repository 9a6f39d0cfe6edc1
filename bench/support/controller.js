import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { defer, deferred } from './cleanup.js';
import { own } from './processes.js';

export const CLI = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
export const SESSIONS = 'pcegate-speaker:speaker/session';
export const PCECC = 'pcegate-pcecc:pcecc';

const FREE_PORTS = ['--pcep', '--grpc', '--restconf'].flatMap((flag) => [flag, '127.0.0.1:0']);

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'pcegate-bench-'));
  defer(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** `pcegate serve` with its default settings and a store on disk. */
export async function startController({ topology, flags = [], dataDir = scratchFolder() }) {
  const profile = process.env.BENCH_PROFILE;
  const nodeFlags = profile ? ['--cpu-prof', `--cpu-prof-dir=${profile}`] : [];
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('PCEGATE_')));
  const args = [...nodeFlags, CLI, 'serve', '--data-dir', dataDir, ...FREE_PORTS, ...flags];
  const child = spawn(process.execPath, args, { env, stdio: ['ignore', 'pipe', 'inherit'] });
  // A profile is written only at a clean exit.
  const stop = own(child, profile ? 'SIGTERM' : 'SIGKILL');

  const ready = deferred();
  child.on('exit', () => ready.reject(new Error('the controller ended before it was ready')));
  createInterface(child.stdout).on('line', (line) => {
    if (line.includes('"msg":"ready"')) ready.resolve(JSON.parse(line));
  });
  const { pcep, grpc, restconf } = await ready.promise;
  const controller = { pid: child.pid, stop, pcep, grpc, restconf, ...restconfClient(restconf) };
  if (topology) await controller.merge('pcegate-topology:topology', topology);
  return controller;
}

function restconfClient(address) {
  const agent = new Agent({ keepAlive: true });
  defer(() => agent.destroy());

  async function send(method, path, body) {
    const headers = body && { 'content-type': 'application/yang-data+json' };
    const sent = request(`http://${address}/restconf/data/${path}`, { method, agent, headers });
    const [response] = await once(sent.end(body && JSON.stringify(body)), 'response');
    const reply = await text(response);
    assert(response.statusCode < 300, `${method} ${path}: ${reply.slice(0, 1000)}`);
    return reply && Object.values(JSON.parse(reply))[0];
  }

  return {
    send,
    /** The value, without the name around it. */
    read: (path) => send('GET', path),
    merge: (container, value) => send('PATCH', container, { [container]: value }),
  };
}
