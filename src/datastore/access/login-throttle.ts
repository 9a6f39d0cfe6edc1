import { setTimeout as sleep } from 'node:timers/promises';
import { MINUTE } from '../../base/time.js';
import { ServiceError } from '../service-error.js';

const FIRST_DELAY_MS = 100;
const MAX_DELAY_MS = 5000;
const FORGET_AFTER_MS = 10 * MINUTE;
const MAX_WAITING_PER_ADDRESS = 64;
const MAX_ADDRESSES = 10_000;

interface History {
  failures: number;
  lastFailure: number;
  /** The users whose passwords it has got wrong. */
  readonly targets: Set<string>;
  waiting: number;
  turn: Promise<unknown>;
}

const isRecent = ({ lastFailure }: History): boolean => Date.now() - lastFailure < FORGET_AFTER_MS;

/**
 * Takes the login attempts of one address in turn, and holds the turn for longer after each failure. Guessing in
 * parallel therefore gains nothing, and nobody can lock a user out from another address.
 */
export class LoginThrottle {
  private readonly histories = new Map<string, History>();

  constructor(private readonly pause: (milliseconds: number) => Promise<unknown> = sleep) {}

  /** Whether the address has lately got this user's password wrong, so that even a quick check must wait its turn. */
  suspects(address: string, user: string): boolean {
    const history = this.histories.get(address);
    return history !== undefined && history.targets.has(user) && isRecent(history);
  }

  /** Runs `check` in the address's turn. Undefined is a failure. `user` is the one aimed at, if there is such a user. */
  async attempt<T>(
    address: string,
    user: string | undefined,
    check: () => Promise<T | undefined>,
  ): Promise<T | undefined> {
    const history = this.historyOf(address);
    if (history.waiting >= MAX_WAITING_PER_ADDRESS) {
      const message = `more than ${MAX_WAITING_PER_ADDRESS} logins from your address are waiting; try again later`;
      throw new ServiceError('resource-exhausted', message);
    }
    history.waiting++;
    const outcome = history.turn.then(async () => {
      const result = await check();
      if (result !== undefined) return result;
      if (!isRecent(history)) history.targets.clear();
      if (user !== undefined) history.targets.add(user);
      history.failures = isRecent(history) ? history.failures + 1 : 1;
      history.lastFailure = Date.now();
      await this.pause(Math.min(FIRST_DELAY_MS * 2 ** (history.failures - 1), MAX_DELAY_MS));
      return undefined;
    });
    history.turn = outcome.catch(() => undefined).finally(() => history.waiting--);
    return outcome;
  }

  private historyOf(address: string): History {
    const history = this.histories.get(address) ?? {
      failures: 0,
      targets: new Set(),
      lastFailure: 0,
      waiting: 0,
      turn: Promise.resolve(),
    };
    this.histories.delete(address);
    this.histories.set(address, history);
    const [oldest] = this.histories.keys();
    if (this.histories.size > MAX_ADDRESSES && oldest !== undefined) this.histories.delete(oldest);
    return history;
  }
}
