import { EXIT } from './errors.js';

/** Something that runs until it is stopped or fails. */
export interface Service {
  /** Resolves once it has stopped; rejects if it stopped by itself, for a failure. */
  readonly ended: Promise<void>;
  stop(): Promise<void>;
}

/** Stops the service at SIGTERM or SIGINT. A signal during its start, or a second one, ends the process at once. */
export async function runUntilSignal(starting: Promise<Service>): Promise<void> {
  let running: Service | undefined;
  const onSignal = (): void => {
    if (!running) process.exit(EXIT.done);
    running.stop().catch(() => undefined);
    running = undefined;
  };
  process.on('SIGTERM', onSignal).on('SIGINT', onSignal);
  running = await starting;
  await running.ended;
}

/** Aborts at SIGTERM or SIGINT, for a command that does its own winding up. A second signal ends the process. */
export function interruption(): AbortSignal {
  const interrupted = new AbortController();
  for (const signal of ['SIGTERM', 'SIGINT']) process.once(signal, () => interrupted.abort());
  return interrupted.signal;
}
