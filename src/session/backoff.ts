/** In milliseconds. The wait doubles from `first` to `longest`. */
export interface BackoffSettings {
  readonly first: number;
  readonly longest: number;
}

/** Short enough that routers find a new leader within seconds. */
export const DEFAULT_BACKOFF: BackoffSettings = { first: 500, longest: 10_000 };

/** Exponential back-off (RFC 5440 §6.2), spread over its upper half so that routers do not return all at once. */
export function backoffDelay({ first, longest }: BackoffSettings, failures: number, random: () => number): number {
  return Math.ceil((Math.min(longest, first * 2 ** failures) * (1 + random())) / 2);
}
