import { execFile, execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { onTestFinished } from 'vitest';

const ip = (...args) => execFileSync('ip', args, { encoding: 'utf8' });

/** A network namespace with only its loopback up. It needs root, and goes when the test finishes. */
export class Namespace {
  name = `pcegate-${randomBytes(4).toString('hex')}`;
  /** What to put before a command to run it here. `ip` becomes that command, so a signal reaches it. */
  prefix = ['ip', 'netns', 'exec', this.name];

  /** `addresses` go on the loopback, such as `192.0.2.1/32`. */
  constructor(...addresses) {
    ip('netns', 'add', this.name);
    onTestFinished(() => void ip('netns', 'delete', this.name));
    this.ip('link', 'set', 'lo', 'up');
    for (const address of addresses) this.ip('address', 'add', address, 'dev', 'lo');
  }

  ip(...args) {
    return ip('-n', this.name, ...args);
  }

  /** Joins two namespaces with a veth pair. Each end is `{ device, address }`, the address with its prefix length. */
  connect(other, near, far) {
    this.ip('link', 'add', near.device, 'type', 'veth', 'peer', 'name', far.device, 'netns', other.name);
    for (const [namespace, { device, address }] of [
      [this, near],
      [other, far],
    ]) {
      if (address) namespace.ip('address', 'add', address, 'dev', device);
      namespace.ip('link', 'set', device, 'up');
    }
  }

  /** Runs a program to its end, and returns its output. */
  async run(program, ...args) {
    const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/proxy$/i.test(name)));
    return (await promisify(execFile)('ip', [...this.prefix.slice(1), program, ...args], { env })).stdout;
  }

  /** Starts a program, which is killed when the test finishes. What it prints gathers in `output`. */
  start(program, ...args) {
    const child = spawn('ip', [...this.prefix.slice(1), program, ...args], { stdio: ['ignore', 'pipe', 'pipe'] });
    const started = { child, output: '', exited: once(child, 'exit') };
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (started.output += text));
    onTestFinished(() => (child.kill('SIGKILL'), started.exited));
    return started;
  }
}
