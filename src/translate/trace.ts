import type { IpAddress } from '../net/address.js';
import { DataError } from '../yang/error.js';
import type { Binding, BindingContext, Handlers } from './binding.js';
import type { Operations, PcepMessageNotification } from './generated/pcegate-trace.js';

/** Every subscriber to notifications pays for each traced message. */
const MAX_TRACED_SESSIONS = 16;
const SECOND = 1000;

interface Lease {
  until: number;
  readonly untap: () => void;
}

/** A trace is a lease, so that a client that vanishes leaves none running. */
export function bindTrace(context: BindingContext): Binding {
  const { transport, network } = context.engine;
  const leases = new Map<IpAddress, Lease>();

  /** Not on a timer: the engine's timers end with it, and the transport that holds the taps lives on. */
  function endExpired(): void {
    for (const [address, { until, untap }] of leases) {
      if (network.clock.now() < until) continue;
      untap();
      leases.delete(address);
    }
  }

  function begin(address: IpAddress): Lease {
    if (leases.size >= MAX_TRACED_SESSIONS) {
      throw new DataError('resource-denied', `the limit of ${MAX_TRACED_SESSIONS} traced sessions is reached`);
    }
    const untap = transport.tap(address, (direction, bytes) => {
      endExpired();
      if (!leases.has(address)) return;
      const message: PcepMessageNotification = { address, direction, bytes: Buffer.from(bytes).toString('base64') };
      context.notify('pcegate-trace:pcep-message', message);
    });
    return { until: 0, untap };
  }

  const operations: Handlers<Operations> = {
    'pcegate-trace:trace-session'({ address, duration }) {
      endExpired();
      const lease = leases.get(address) ?? begin(address);
      lease.until = Math.max(lease.until, network.clock.now() + duration * SECOND);
      leases.set(address, lease);
    },
  };
  return { operations };
}
