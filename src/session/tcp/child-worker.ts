import { fork, type ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import type { Order, Worker, WorkerListener } from '../pool/orders.js';
import { Watchdog, type FromWorker, type ToWorker, type WorkerSettings } from './worker-channel.js';

/** The same file whether this one runs from src/ or from dist/. */
const PROGRAM = new URL('../../../dist/session/tcp/worker-main.js', import.meta.url);

/** A worker that cannot even start is not tried again in a tight loop. */
const RETRY_MS = 1000;

/** A worker that is asked to stop lingers for a second at most. */
const STOP_WAIT_MS = 5000;

/**
 * A worker in a process of its own, replaced when it dies or freezes. Threads will not do: Node cannot pass them a
 * socket, and when one of several that share a listening socket ends, libuv aborts the whole process.
 */
export class ChildWorker implements Worker<Socket> {
  /** Settles when the first process answers, or ends without doing so. */
  readonly ready: Promise<void>;
  readonly #settings: WorkerSettings;
  readonly #listener: WorkerListener;
  /** Sockets that wait to be passed on, and are still ours to close. */
  readonly #passing = new Set<Socket>();
  #child: ChildProcess | undefined;
  #retry: NodeJS.Timeout | undefined;
  #stopped: (() => void) | undefined;

  constructor(settings: WorkerSettings, listener: WorkerListener) {
    this.#settings = settings;
    this.#listener = listener;
    this.ready = new Promise((resolve, reject) => this.#spawn(resolve, (cause) => reject(new Error(cause))));
  }

  get pid(): number | undefined {
    return this.#child?.pid;
  }

  adopt(id: number, socket: Socket): void {
    if (!this.#child) this.#spawn();
    this.#passing.add(socket);
    this.#post({ kind: 'adopt', id }, socket);
  }

  order(orders: readonly Order[]): void {
    this.#post({ kind: 'orders', orders });
  }

  async stop(): Promise<void> {
    clearTimeout(this.#retry);
    const child = this.#child;
    if (!child) return;
    const deadline = setTimeout(() => child.kill('SIGKILL'), STOP_WAIT_MS);
    this.#post({ kind: 'stop' });
    await new Promise<void>((resolve) => (this.#stopped = resolve));
    clearTimeout(deadline);
  }

  #spawn(answered?: () => void, failed?: (cause: string) => void): void {
    clearTimeout(this.#retry);
    const child = fork(PROGRAM, {
      serialization: 'advanced',
      execArgv: [],
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    const { stallSeconds } = this.#settings;
    const watchdog = new Watchdog(
      stallSeconds,
      () => this.#post({ kind: 'pulse' }),
      () => child.kill('SIGKILL'),
    );
    let started = false;
    const ended = (how: string): void => {
      if (this.#child !== child) return;
      const cause = `the session worker ended with ${how}`;
      watchdog.stop();
      child.kill('SIGKILL');
      failed?.(cause);
      this.#replace(cause, started);
    };
    child.on('message', (message: FromWorker) => {
      if (this.#child !== child) return;
      if (!started) answered?.();
      started = true;
      watchdog.heard();
      if (message.kind === 'bulletin') this.#listener.bulletin(message.bulletin);
    });
    child.on('error', (error) => ended(error.message));
    child.on('exit', (code, signal) => ended(signal ?? `exit code ${code}`));
    this.#child = child;
    this.#post({ kind: 'start', settings: this.#settings });
  }

  #replace(cause: string, atOnce: boolean): void {
    this.#child = undefined;
    for (const socket of this.#passing) socket.destroy();
    this.#passing.clear();
    if (this.#stopped) return this.#stopped();
    if (atOnce) this.#spawn();
    else this.#retry = setTimeout(() => this.#spawn(), RETRY_MS);
    this.#listener.restarted(cause);
  }

  /** A failure means that the process has gone, which its `exit` deals with. */
  #post(message: ToWorker, socket?: Socket): void {
    if (!this.#child?.connected) return;
    this.#child.send(message, socket, () => {
      if (!socket) return;
      // Node has taken the descriptor from the socket by now, and this frees the rest.
      this.#passing.delete(socket);
      socket.destroy();
    });
  }
}
