import { format } from 'node:util';
import { type DestinationStream, type Logger, destination, pino, stdTimeFunctions } from 'pino';
import { limitLinesPerPeer } from './log-limit.js';
import { printable } from './terminal.js';

/** Lines wait in memory while the log's reader is slow, and past this they are dropped: PCEP must not wait. */
const MAX_QUEUED_BYTES = 16 * 1024 * 1024;
const LEVEL_WIDTH = 'error'.length;

/** JSON lines on standard output, or readable text if that is a terminal. */
export function createLogger(level = 'info'): Logger {
  return pino(
    {
      level,
      base: undefined,
      hooks: { logMethod: limitLinesPerPeer((delay, run) => setTimeout(run, delay).unref()) },
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
    },
    process.stdout.isTTY ? { write: (line) => process.stdout.write(readableLine(line)) } : boundedOutput(),
  );
}

/** lmdb prints a stack trace at each write that fails, which we report in our own words. */
export function captureConsole(log: Logger): void {
  console.error = (...parts: unknown[]) => log.debug({ text: format(...parts) }, 'a library printed an error');
}

function boundedOutput(): DestinationStream {
  // A log that cannot be written (a full disk, a reader that left) is no reason to stop controlling the network.
  return destination({ sync: false, maxLength: MAX_QUEUED_BYTES }).on('error', () => undefined);
}

/** `12:00:00.000 info  session up peer=192.0.2.1` */
export function readableLine(json: string): string {
  const { time, level, msg, ...fields } = JSON.parse(json) as { time: string; level: string; msg?: string };
  const clock = time.slice(time.indexOf('T') + 1, -1);
  const pairs = Object.entries(fields).map(([name, value]) => `${name}=${readableValue(value)}`);
  return `${printable([clock, level.padEnd(LEVEL_WIDTH), msg, ...pairs].join(' '))}\n`;
}

function readableValue(value: unknown): string {
  return typeof value === 'string' && /^[^\s"]+$/.test(value) ? value : JSON.stringify(value);
}
