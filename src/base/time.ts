/** In milliseconds, as clocks and timers count. */
export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
