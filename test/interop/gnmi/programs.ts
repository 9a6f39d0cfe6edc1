import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { onTestFinished } from 'vitest';
import { certificateAuthority } from '../../support/certificates.js';
import { scratchFile, scratchFolder } from '../../support/scratch.js';
import { tool } from '../../support/tools.js';

export const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

/** The Go example's module, which also pins the OpenConfig definitions that we compare ours with. */
export const GO_MODULE = beside('../../../examples/telemetry');

/** Without proxies, so that traffic stays on loopback. */
const environment = (env) => ({
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/proxy$|^PCEGATE_/i.test(name))),
  ...env,
});

/** Runs a program to its end without blocking a server in this process. Returns its output. */
export async function run(program, args, env) {
  return (await promisify(execFile)(program, args, { env: environment(env) })).stdout;
}

/** Starts a program. `until(pattern)` returns its lines of output up to the next that matches. */
export function follow(program, args, env) {
  const child = spawn(program, args, { env: environment(env), stdio: ['ignore', 'pipe', 'inherit'] });
  const closed = once(child, 'close');
  onTestFinished(() => (child.kill('SIGKILL'), closed));
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  return {
    async until(pattern) {
      const seen = [];
      while (!pattern.test(seen.at(-1) ?? '')) {
        const { value, done } = await lines.next();
        if (done) throw new Error(`${program} ended before it printed ${pattern}:\n${seen.join('\n')}`);
        seen.push(value);
      }
      return seen;
    },
  };
}

export const python = (script, ...args) => run(tool('python'), [beside(script), ...args]);

/** Runs a scenario of pygnmi_client.py with these arguments for `gNMIclient`. */
export async function pygnmi(scenario, address, options = { insecure: true }) {
  const output = await python('pygnmi_client.py', scenario, address, JSON.stringify(options));
  // pygnmi logs errors to standard output too.
  return JSON.parse(output.trim().split('\n').at(-1));
}

/** A new authority. `issue(name)` makes a certificate and key for 127.0.0.1, and returns their paths. */
export function newAuthority() {
  const authority = certificateAuthority();
  const issue = (name) => {
    const { cert, key } = authority.issue(name);
    return { certificate: scratchFile('certificate.pem', cert), key: scratchFile('key.pem', key) };
  };
  return { ca: scratchFile('ca.pem', authority.cert), issue };
}

export const orchestrator = (args, env) =>
  run(tool('python'), [beside('../../../examples/orchestrator.py'), ...args], env);

export function telemetry(args, env) {
  const program = join(scratchFolder(), 'telemetry');
  execFileSync('go', ['build', '-buildvcs=false', '-o', program], { cwd: GO_MODULE });
  return follow(program, args, env);
}
