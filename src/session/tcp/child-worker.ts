import { fork, type ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import type { Order, Worker, WorkerListener } from '../pool/orders.js';
import { Watchdog, type FromWorker, type ToWorker, type WorkerSettings } from './worker-channel.js';

/** The same file whether this one runs from src/ or from dist/. */
const PROGRAM = new URL('../../../dist/session/tcp/worker-main.js', import.meta.url);

/** What a worker decodes is garbage at once, so a small young generation costs no time and saves tens of MiB. */
const NODE_FLAGS = ['--max-semi-space-size=4'];

/** Loading takes long on a busy machine, however short the limit on stalls is. */
const START_SECONDS = 60;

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
  readonly #passing = new Map<number, Socket>();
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
    if (this.#passing.set(id, socket).size === 1) this.#passNext();
  }

  order(orders: readonly Order[]): void {
    if (!this.#child) this.#spawn();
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
      execArgv: NODE_FLAGS,
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    const pulse = (): void => this.#post({ kind: 'pulse' });
    const watch = (seconds: number): Watchdog => new Watchdog(seconds, pulse, () => child.kill('SIGKILL'));
    let watchdog = watch(START_SECONDS);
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
      if (!started) {
        started = true;
        watchdog.stop();
        watchdog = watch(this.#settings.stallSeconds);
        answered?.();
      }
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
    for (const socket of this.#passing.values()) socket.destroy();
    this.#passing.clear();
    if (this.#stopped) return this.#stopped();
    if (atOnce) this.#spawn();
    else this.#retry = setTimeout(() => this.#spawn(), RETRY_MS);
    this.#listener.restarted(cause);
  }

  /**
   * Node passes one socket at a time and holds every other message meanwhile, going over its whole queue at each step.
   * So the queue is kept here, where the orders of open sessions can overtake it.
   */
  #passNext(): void {
    const child = this.#child;
    const [next] = this.#passing;
    if (!next || !child?.connected) return;
    const [id, socket] = next;
    child.send({ kind: 'adopt', id } satisfies ToWorker, socket, () => {
      // Node has taken the descriptor from the socket by now, and this frees the rest.
      socket.destroy();
      if (this.#passing.delete(id)) this.#passNext();
    });
  }

  /** A failure means that the process has gone, which its `exit` deals with. */
  #post(message: ToWorker): void {
    if (this.#child?.connected) this.#child.send(message, () => undefined);
  }
}
