import { setTimeout as sleep } from 'node:timers/promises';
import { ServiceError } from '../service-error.js';

const FIRST_DELAY_MS = 100;
const MAX_DELAY_MS = 5000;
const FORGET_AFTER_MS = 10 * 60 * 1000;
const MAX_WAITING_PER_ADDRESS = 64;
const MAX_ADDRESSES = 10_000;

interface History {
  failures: number;
  lastFailure: number;
  waiting: number;
  turn: Promise<unknown>;
}

/**
 * Takes the login attempts of one address in turn, and holds the turn for longer after each failure. Guessing in
 * parallel therefore gains nothing, and nobody can lock a user out from another address.
 */
export class LoginThrottle {
  private readonly histories = new Map<string, History>();

  constructor(private readonly pause: (milliseconds: number) => Promise<unknown> = sleep) {}

  /** Whether the address has failed lately, so that even a quick check must wait its turn. */
  suspects(address: string): boolean {
    const history = this.histories.get(address);
    return history !== undefined && history.failures > 0 && Date.now() - history.lastFailure < FORGET_AFTER_MS;
  }

  /** Runs `check` in the address's turn. Undefined is a failure. */
  async attempt<T>(address: string, check: () => Promise<T | undefined>): Promise<T | undefined> {
    const history = this.historyOf(address);
    if (history.waiting >= MAX_WAITING_PER_ADDRESS) {
      const message = `more than ${MAX_WAITING_PER_ADDRESS} logins from your address are waiting; try again later`;
      throw new ServiceError('resource-exhausted', message);
    }
    history.waiting++;
    const outcome = history.turn.then(async () => {
      const result = await check();
      if (result !== undefined) return result;
      history.failures = this.suspects(address) ? history.failures + 1 : 1;
      history.lastFailure = Date.now();
      await this.pause(Math.min(FIRST_DELAY_MS * 2 ** (history.failures - 1), MAX_DELAY_MS));
      return undefined;
    });
    history.turn = outcome.catch(() => undefined).finally(() => history.waiting--);
    return outcome;
  }

  private historyOf(address: string): History {
    const history = this.histories.get(address) ?? { failures: 0, lastFailure: 0, waiting: 0, turn: Promise.resolve() };
    this.histories.delete(address);
    this.histories.set(address, history);
    const [oldest] = this.histories.keys();
    if (this.histories.size > MAX_ADDRESSES && oldest !== undefined) this.histories.delete(oldest);
    return history;
  }
}
