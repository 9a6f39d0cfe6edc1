import type { Clock, Timer } from '../session/clock.js';
import { reasonOf } from './forwarding.js';
import { removeInstruction } from './instructions.js';
import { type Item, isLsp } from './item.js';
import { needsPath, offered, revert } from './lsp/configured.js';
import { removeLsp } from './lsp/head-end.js';
import { requestPath } from './lsp/path-requests.js';
import type { Router } from './router.js';

/** Node fires a timer at once if it is longer. */
const LONGEST_TIMER = 2 ** 31 - 1;
/** The wait before another try at removing what the data plane would not. */
const RETRY_MILLISECONDS = 10_000;

/** What happens to LSPs and instructions that lose their PCE (RFC 8231 §5.7, RFC 8281 §6, RFC 9050 §5.5.5). */
export class Orphans {
  /** The redelegation timer of each PCE whose session was lost. */
  readonly #absent = new Map<string, Timer>();
  /** When the state time-out ends, by key, soonest first. An item that has a PCE again by then is spared. */
  readonly #deadlines = new Map<string, number>();
  #stateTimer?: Timer;

  constructor(
    private readonly router: Router,
    private readonly clock: Clock,
    private readonly enqueue: (task: () => Promise<void>) => void,
  ) {}

  /** After a restart, every PCE is absent. */
  restored(): void {
    const items = this.router.database.all();
    for (const controller of new Set(items.flatMap((item) => item.controller ?? []))) this.sessionLost(controller);
    for (const item of items) if (!item.configured || item.carrier) this.#startStateTimeout(item.key);
  }

  sessionLost(controller: string): void {
    for (const item of this.#controlledBy(controller)) this.#startStateTimeout(item.key);
    const wait = Math.min(this.router.settings.redelegationTimeout, LONGEST_TIMER);
    const timer = this.clock.after(wait, () =>
      this.enqueue(async () => {
        if (this.#absent.get(controller) !== timer) return;
        this.#absent.delete(controller);
        for (const item of this.#controlledBy(controller)) {
          await this.router.commit(offered(this.router, { ...item, controller: undefined }));
        }
      }),
    );
    this.#absent.set(controller, timer);
  }

  /** A PCE that is back in time still has its delegations, and any PCE gets the configured LSPs that have none. */
  async sessionUp(controller: string): Promise<void> {
    this.#absent.get(controller)?.cancel();
    this.#absent.delete(controller);
    for (const item of this.router.database.all()) {
      const next = needsPath(item) ? item : offered(this.router, item);
      if (next !== item) await this.router.commit(next);
    }
  }

  /** The PCE has returned a delegation, or the operator revoked it. */
  async release(item: Item, srpId?: number): Promise<void> {
    await this.router.commit({ ...item, controller: undefined }, { srpId });
    this.#startStateTimeout(item.key);
  }

  stop(): void {
    for (const timer of this.#absent.values()) timer.cancel();
    this.#stateTimer?.cancel();
  }

  #controlledBy(controller: string): Item[] {
    return this.router.database.all().filter((item) => item.controller === controller);
  }

  #startStateTimeout(key: string): void {
    const { stateTimeout } = this.router.settings;
    if (stateTimeout === Infinity) return;
    this.#deadlines.delete(key);
    this.#deadlines.set(key, this.clock.now() + stateTimeout);
    if (!this.#stateTimer) this.#wait(stateTimeout);
  }

  #wait(milliseconds: number): void {
    this.#stateTimer = this.clock.after(Math.min(milliseconds, LONGEST_TIMER), () =>
      this.enqueue(() => this.#expire()),
    );
  }

  /** Newest first, so that a native IP path goes in the order PPA, EPR, BPI. */
  async #expire(): Promise<void> {
    const now = this.clock.now();
    for (const [key] of [...this.#deadlines].filter(([, deadline]) => deadline <= now).reverse()) {
      try {
        await this.#flush(key);
        this.#deadlines.delete(key);
      } catch (error) {
        this.router.log.error({ item: key, reason: reasonOf(error) }, 'cannot remove what has timed out');
      }
    }
    this.#stateTimer = undefined;
    const [next] = this.#deadlines.values();
    if (next !== undefined) this.#wait(next <= now ? RETRY_MILLISECONDS : Math.max(0, next - this.clock.now()));
  }

  async #flush(key: string): Promise<void> {
    const { router } = this;
    const item = router.database.get(key);
    if (!item || (item.controller !== undefined && item.controller === router.controller)) return;
    router.log.info({ item: key, name: item.report.lsp.name }, 'state timed out');
    if (!isLsp(item)) return removeInstruction(router, item);
    if (!item.configured) return removeLsp(router, item);
    await revert(router, item);
    requestPath(router, router.database.get(key) ?? item);
  }
}
