import { execFile, execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

const PATIENCE_MS = 120_000;
const STOP_PATIENCE_MS = 5000;
const POLL_MS = 200;

const ip = (...args) => execFileSync('ip', args, { encoding: 'utf8', stdio: 'pipe' });

/** Tries until `attempt` does not throw, and returns its result. */
export async function eventually(attempt) {
  // The pause grows with the time that a try takes, which spares a busy machine.
  for (let tried = Date.now(), deadline = tried + PATIENCE_MS; ; tried = Date.now()) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await sleep(POLL_MS + Date.now() - tried);
  }
}

/** A network namespace with only its loopback up, and the programs that run in it. It needs root. */
export class Namespace {
  name = `pcegate-${randomBytes(4).toString('hex')}`;
  /** What to put before a command to run it here. `ip` becomes that command, so a signal reaches it. */
  prefix = ['ip', 'netns', 'exec', this.name];
  /** For every program here. No proxy can be reached, and the caller's settings for pcegate do not apply. */
  env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/proxy$|^PCEGATE_/i.test(name)));
  #started = [];
  #removed = false;

  /** `addresses` go on the loopback, such as `192.0.2.1/32`. */
  constructor(...addresses) {
    ip('netns', 'add', this.name);
    this.ip('link', 'set', 'lo', 'up');
    for (const address of addresses) this.ip('address', 'add', address, 'dev', 'lo');
  }

  ip(...args) {
    return ip('-n', this.name, ...args);
  }

  /** Joins two namespaces with a veth pair. An end has a `device`, an `address` or several, and `ip link` options. */
  connect(other, near, far) {
    this.ip('link', 'add', 'name', near.device, 'type', 'veth', 'peer', 'name', far.device, 'netns', other.name);
    this.#raise(near);
    other.#raise(far);
  }

  /** Runs a program to its end, and returns its output. */
  async run(program, ...args) {
    return (await promisify(execFile)('ip', [...this.prefix.slice(1), program, ...args], { env: this.env })).stdout;
  }

  /** Starts a program. What it prints gathers in `output`. */
  start(program, ...args) {
    if (this.#removed) throw new Error(`cannot start ${program}: its namespace is gone`);
    const options = { env: this.env, stdio: ['ignore', 'pipe', 'pipe'] };
    const child = spawn('ip', [...this.prefix.slice(1), program, ...args], options);
    const exited = new Promise((resolve) => child.once('exit', (...status) => resolve(status)));
    const stop = (signal = 'SIGTERM') => {
      const timer = setTimeout(() => child.kill('SIGKILL'), STOP_PATIENCE_MS);
      child.kill(signal);
      return exited.finally(() => clearTimeout(timer));
    };
    const started = { child, output: '', exited, stop };
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (started.output += text));
    this.#started.push(started);
    return started;
  }

  /** Ends its programs too. */
  async remove() {
    if (this.#removed) return;
    this.#removed = true;
    await Promise.all(this.#started.map((program) => program.stop()));
    ip('netns', 'delete', this.name);
  }

  #raise({ device, address = [], options = [] }) {
    for (const each of [address].flat()) {
      this.ip('address', 'add', each, 'dev', device, ...(each.includes(':') ? ['nodad'] : []));
    }
    this.ip('link', 'set', 'dev', device, ...options, 'up');
  }
}
