import { setTimeout as pause } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';
import { ipEnds } from '../../support/every-path.js';
import { eventually } from './live-network.js';

const CLIENTS = 3;
/** How many paths each client keeps. It deletes its oldest, so that is where a lost write shows. */
const KEPT = 6;
const PAUSE_MS = 20;

const ENDS = { source: 'A', destination: 'D' };
const KINDS = [
  ['pcegate-pcecc:pcecc/lsp', () => ENDS],
  ['pcegate-pcecc:pcecc/lsp', () => ({ ...ENDS, 'label-allocation': 'pcc' })],
  ['pcegate-native-ip:native-ip/path', (n) => ipEnds(100 + n)],
  ['pcegate-mpls:mpls/lsp', () => ({ ...ENDS, 'setup-type': 'rsvp-te' })],
  ['pcegate-mpls:mpls/lsp', () => ({ ...ENDS, 'setup-type': 'sr-mpls' })],
  ['pcegate-gmpls:gmpls/lsp', () => ({ ...ENDS, switching: 'lsc' })],
];

/** Clients that create and delete paths of every kind all the while, each at whichever controller takes the write. */
export class Writers {
  acknowledged = 0;
  #problems = [];
  #kept = Array.from({ length: CLIENTS }, () => []);
  #made = 0;
  #stopping = false;
  #abandoned = false;

  /** `controllers` may change while they write. */
  constructor(controllers) {
    this.controllers = controllers;
    this.running = Promise.all(this.#kept.map((kept) => this.#run(kept)));
    onTestFinished(() => void (this.#stopping = this.#abandoned = true));
  }

  /** Waits for this many more acknowledgements. */
  progress(count) {
    const goal = this.acknowledged + count;
    return eventually(() => expect(this.acknowledged).toBeGreaterThanOrEqual(goal));
  }

  /** Gives the names of the paths that must exist. */
  async stop() {
    this.#stopping = true;
    await this.running;
    expect(this.#problems).toEqual([]);
    return this.#kept.flat().map((url) => url.split('=')[1]);
  }

  async removeAll() {
    for (const url of this.#kept.flat()) await this.#write('DELETE', url);
    expect(this.#problems).toEqual([]);
  }

  async #run(kept) {
    while (!this.#stopping) {
      const n = this.#made++;
      const [list, fields] = KINDS[n % KINDS.length];
      kept.push(`${list}=load-${n}`);
      await this.#write('PUT', kept.at(-1), { [list.replace(/:.*\//, ':')]: [{ name: `load-${n}`, ...fields(n) }] });
      if (kept.length > KEPT) await this.#write('DELETE', kept.shift());
    }
  }

  /** Repeats a write until its outcome is known. */
  async #write(method, url, body) {
    let maybeDone = false;
    while (!this.#abandoned) {
      await pause(PAUSE_MS);
      const controller = await this.#readyController();
      if (!controller) continue;
      const response = await controller.send(method, url, body).catch(() => undefined);
      const text = await response?.text().catch(() => '');
      if (response?.ok || (response?.status === 404 && maybeDone)) return void this.acknowledged++;
      if (response && response.status !== 503) return void this.#problems.push(`${method} ${url}: ${text}`);
      maybeDone = true;
    }
  }

  #readyController() {
    const ask = async (controller) => {
      const response = await controller.http('/readyz', { signal: AbortSignal.timeout(1000) });
      return (await response.text()) === 'ready\n' ? controller : Promise.reject(new Error('not ready'));
    };
    return Promise.any(this.controllers.map(ask)).catch(() => undefined);
  }
}
