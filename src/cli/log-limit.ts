import type { LogFn, Logger } from 'pino';
import { MINUTE } from '../base/time.js';

const MAX_LINES_PER_MINUTE = 100;
/** Enough for a few messages about each of the most sessions. Past it, further peers share one count. */
const MAX_COUNTS = 100_000;
const OTHER_PEERS = 'others';

interface Count {
  readonly peer: string;
  readonly message: string;
  lines: number;
}

/** A pino hook that keeps any one router from flooding the log. It says afterwards how much it left out. */
export function limitLinesPerPeer(
  after: (milliseconds: number, run: () => void) => unknown,
): (this: Logger, args: Parameters<LogFn>, write: LogFn) => void {
  const counts = new Map<string, Count>();
  const endMinute = (log: Logger): void => {
    for (const { peer, message, lines } of counts.values()) {
      if (lines > MAX_LINES_PER_MINUTE)
        log.warn({ about: peer, message, lines: lines - MAX_LINES_PER_MINUTE }, 'left out');
    }
    counts.clear();
  };
  const countOf = (peer: string, message: string): Count => {
    const key = `${peer} ${message}`;
    let count = counts.get(key);
    if (!count && counts.size >= MAX_COUNTS && peer !== OTHER_PEERS) return countOf(OTHER_PEERS, 'any');
    if (!count) counts.set(key, (count = { peer, message, lines: 0 }));
    return count;
  };
  return function (args, write) {
    const [fields, message = ''] = args as unknown as [{ peer?: unknown } | undefined, string?];
    if (typeof fields?.peer === 'string') {
      if (counts.size === 0) after(MINUTE, () => endMinute(this));
      if (++countOf(fields.peer, message).lines > MAX_LINES_PER_MINUTE) return;
    }
    write.apply(this, args);
  };
}
