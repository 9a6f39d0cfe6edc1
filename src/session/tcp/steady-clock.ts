import { systemClock, type Clock } from '../clock.js';

/** Setting the system's time must not expire every dead timer. */
export const steadyClock: Clock = { ...systemClock, now: () => performance.timeOrigin + performance.now() };
