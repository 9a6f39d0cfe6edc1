import { Multimap } from '../../base/multimap.js';
import type { Timer } from '../../session/clock.js';
import type { Network } from '../network/network.js';
import { Blocked, Failure } from '../setbacks.js';
import { SECOND } from '../settings.js';
import type { Path } from './path.js';

/** Each start may search for a route. Between batches, the engine reads its sessions and answers the northbound. */
const STARTS_PER_TURN = 64;
/** A run holds tens of kilobytes, so past this many a burst waits for earlier runs to end. */
const CROWD = 2048;
/** Runs that wait for a silent router must not hold up the rest, so a batch starts after this many milliseconds anyway. */
const CROWD_DELAY = 50;
const FIRST_RETRY = SECOND;
const LONGEST_RETRY = 60 * SECOND;
/** Resources are freed in bursts. Blocked paths look once after each, in milliseconds. */
const UNBLOCK_DELAY = 50;
/** A router may undo each repair at once. After this many runs in quick succession, a path pauses between them. */
const RESTLESS_STREAK = 16;
const RESTLESS_PAUSE = SECOND;

export interface Work {
  run(path: Path): Promise<void>;
  /** When the path should stop waiting for the routers that it lacks; `Infinity` if never. */
  holdExpiry(path: Path): number;
  done(path: Path): void;
}

/** Decides when each path is reconciled: at once when something changes, and again when a setback may have passed. */
export class Scheduler {
  readonly #network: Network;
  readonly #work: Work;
  readonly #queue = new Set<Path>();
  /** Paths whose last run had a setback, with the routers that it named. */
  readonly #stuck = new Map<Path, readonly string[]>();
  readonly #waitingFor = new Multimap<string, Path>();
  readonly #blocked = new Set<Path>();
  #draining = false;
  #crowded: Timer | undefined;
  #unblocking = false;
  #running = 0;

  constructor(network: Network, work: Work) {
    this.#network = network;
    this.#work = work;
  }

  /** Paths that are being reconciled, or wait their turn. */
  get backlog(): number {
    return this.#queue.size + this.#running;
  }

  /** Something has happened that is worth a new try, even during a back-off. */
  wake(path: Path): void {
    path.streak = 0;
    this.alert(path);
  }

  /** The same for what a router can cause again and again. */
  alert(path: Path): void {
    path.backingOff = false;
    path.interrupt?.();
    this.nudge(path);
  }

  /** A router has said something about the path. That does not cut a back-off short. */
  nudge(path: Path): void {
    if (path.running) return void (path.again = true);
    if (path.backingOff) return this.#work.done(path);
    const { clock } = this.#network;
    const pause = path.streak < RESTLESS_STREAK ? 0 : path.ranAt + RESTLESS_PAUSE - clock.now();
    // It is longer only if the clock has been set back.
    if (pause > 0 && pause <= RESTLESS_PAUSE) {
      path.timer?.cancel();
      path.timer = clock.after(pause, () => this.alert(path));
      return this.#work.done(path);
    }
    this.#queue.add(path);
    this.#drainSoon();
  }

  wakeWaitingFor(node: string): void {
    for (const path of this.#waitingFor.get(node)) this.wake(path);
  }

  wakeStuck(): void {
    for (const path of this.#stuck.keys()) this.wake(path);
  }

  /** Something has been freed, or a router has come that may open a route. */
  wakeBlocked(): void {
    if (this.#blocked.size === 0 || this.#unblocking) return;
    this.#unblocking = true;
    this.#network.clock.after(UNBLOCK_DELAY, () => {
      this.#unblocking = false;
      for (const path of this.#blocked) this.nudge(path);
    });
  }

  #drainSoon(): void {
    if (this.#draining || this.#queue.size === 0) return;
    const { clock } = this.#network;
    if (this.#running >= CROWD) return void (this.#crowded ??= clock.after(CROWD_DELAY, () => this.#startBatch()));
    this.#crowded = void this.#crowded?.cancel();
    this.#draining = true;
    clock.after(0, () => this.#startBatch());
  }

  #startBatch(): void {
    this.#draining = false;
    this.#crowded = undefined;
    let starts = STARTS_PER_TURN;
    for (const path of this.#queue) {
      if (starts-- === 0) break;
      this.#queue.delete(path);
      void this.#run(path);
    }
    this.#drainSoon();
  }

  async #run(path: Path): Promise<void> {
    path.timer = void path.timer?.cancel();
    path.running = true;
    path.again = false;
    path.plans = new Map();
    // A wake during the run clears this, and so shows that the run's setback is already out of date.
    path.backingOff = true;
    this.#running++;
    try {
      await this.#work.run(path);
    } catch (error) {
      this.#noteBug(path, error);
    }
    this.#running--;
    path.running = false;
    try {
      this.#file(path);
      this.#work.done(path);
    } catch (error) {
      this.#noteBug(path, error);
    }
    path.plans = undefined;
    if (path.again && !path.backingOff) this.nudge(path);
    this.#drainSoon();
  }

  /** A fault of ours in one path must not end the controller. */
  #noteBug(path: Path, error: unknown): void {
    this.#network.log.error({ err: error, kind: path.technology.kind, path: path.name }, 'internal error');
    path.problem = new Failure('internal error; see the log');
  }

  /** Notes what the path now waits for. */
  #file(path: Path): void {
    const { clock, random } = this.#network;
    const setbacks = [path.problem, path.cleanupProblem].filter((setback) => setback !== undefined);
    const nodes = setbacks.flatMap((setback) => setback.node ?? []);
    for (const node of this.#stuck.get(path) ?? []) this.#waitingFor.delete(node, path);
    for (const node of nodes) this.#waitingFor.add(node, path);
    if (setbacks.length > 0) this.#stuck.set(path, nodes);
    else this.#stuck.delete(path);

    const failed = setbacks.some((setback) => setback instanceof Failure);
    const hold = path.problem ? this.#work.holdExpiry(path) - clock.now() : Infinity;
    if (path.problem instanceof Blocked || hold <= 0) this.#blocked.add(path);
    else this.#blocked.delete(path);
    path.failures = failed ? path.failures + 1 : 0;
    path.backingOff &&= failed;
    // Looking for a route sends nothing, and is paced already.
    const quick = clock.now() - path.ranAt < 2 * RESTLESS_PAUSE && !(path.problem instanceof Blocked);
    path.streak = quick ? path.streak + 1 : 0;
    path.ranAt = clock.now();

    const backOff = Math.min(FIRST_RETRY * 2 ** (path.failures - 1), LONGEST_RETRY) * (1 - random() / 4);
    const delay = Math.min(failed ? backOff : Infinity, hold > 0 ? hold : Infinity);
    if (delay < Infinity) path.timer = clock.after(Math.ceil(delay), () => this.alert(path));
  }
}
