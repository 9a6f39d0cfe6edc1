import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

/** The built command line: `npm run build` first. */
export const CLI = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** The flags that put `serve` or `demo` on free loopback ports. */
export const FREE_PORTS = ['--pcep', '--grpc', '--restconf'].flatMap((flag) => [flag, '127.0.0.1:0']);

/** A running `pcegate`. The caller ends it; `startCli` does that when the test finishes. */
export class CliProcess {
  stdout = '';
  stderr = '';
  /** The JSON lines of its output so far. */
  logs = [];
  #lines = new EventEmitter().setMaxListeners(0);

  /** `prefix` is a command to run it under, such as a Namespace's. */
  constructor(args, { env = {}, cwd, input, prefix = [] } = {}) {
    const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('PCEGATE_'));
    const [program, ...rest] = [...prefix, process.execPath, CLI, ...args];
    this.child = spawn(program, rest, { cwd, env: { ...Object.fromEntries(inherited), ...env } });
    this.child.stdin.on('error', () => {}).end(input);
    this.child.stdout.setEncoding('utf8').on('data', (text) => (this.stdout += text));
    this.child.stderr.setEncoding('utf8').on('data', (text) => (this.stderr += text));
    createInterface(this.child.stdout).on('line', (line) => {
      if (line.startsWith('{"level"')) this.logs.push(JSON.parse(line));
      this.#lines.emit('line');
    });
    /** Resolves to `{ code, signal, stdout, stderr }`. */
    this.exited = once(this.child, 'close').then(([code, signal]) => {
      return { code, signal, stdout: this.stdout, stderr: this.stderr };
    });
  }

  /** The first log line with this message, from index `from` of `logs`. Rejects if the process ends without it. */
  async logged(message, from = 0) {
    for (let ended; ;) {
      const line = this.logs.slice(from).find(({ msg }) => msg === message);
      if (line) return line;
      if (ended) throw new Error(`pcegate ended before it logged "${message}":\n${this.stdout}${this.stderr}`);
      ended = await Promise.race([once(this.#lines, 'line').then(() => false), this.exited]);
    }
  }

  /** The `ready` line, with `pcep`, `grpc` and `restconf` as HOST:PORT. */
  ready() {
    return this.logged('ready');
  }

  stop(signal = 'SIGTERM') {
    this.child.kill(signal);
    return this.exited;
  }
}

export function startCli(args, options) {
  const cli = new CliProcess(args, options);
  onTestFinished(() => cli.stop('SIGKILL'));
  return cli;
}

/** Runs a command to its end. */
export function runCli(args, options) {
  return startCli(args, options).exited;
}
