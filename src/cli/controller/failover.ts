import type { Logger } from 'pino';
import type { StoreError } from '../../store/error.js';
import type { Cluster } from '../../store/etcd/cluster.js';
import { type Candidate, campaign } from '../../store/etcd/election.js';
import { openEtcd } from '../../store/etcd/medium.js';
import type { Term } from '../../store/etcd/term.js';
import { openStore } from '../../store/grouped-store.js';
import type { Store } from '../../store/store.js';
import { type Duty, type Role, STOPPING } from './duty.js';

interface Failover {
  readonly cluster: Cluster;
  readonly candidate: Candidate;
  readonly duty: Duty;
  readonly log: Logger;
  readonly onRole: (role: Role) => void;
}

/** Stands by, leads when elected, and stands by again, until the signal. Throws what no election can mend. */
export async function takeTurns(failover: Failover, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    const term = await standBy(failover, signal);
    if (term) await lead(failover, term, signal);
  }
}

function standBy({ cluster, candidate, duty, log, onRole }: Failover, signal: AbortSignal): Promise<Term | undefined> {
  let told: string | undefined;
  const following = (leader: Candidate | undefined, problem?: StoreError): void => {
    const reason = `this controller is a standby; ${leader ? describe(leader) : 'it cannot tell who leads'}`;
    if (reason === told) return;
    told = reason;
    duty.layDown(reason);
    if (!leader) return log.warn({ cause: problem?.message }, 'no election is possible');
    log.info({ leader }, 'standing by');
    onRole('standby');
  };
  return campaign(cluster, candidate, { following }, signal);
}

function describe({ name, grpc, restconf }: Candidate): string {
  return grpc ? `the leader has gRPC at ${grpc} and RESTCONF at ${restconf}` : `the store is held by ${name}`;
}

async function lead({ duty, log, onRole }: Failover, term: Term, stopping: AbortSignal): Promise<void> {
  const cause = (): string => (term.signal.reason as StoreError).message;
  // At once, even in the middle of taking over: another controller is about to lead.
  term.signal.addEventListener('abort', () => duty.layDown(cause()));
  let store: Store | undefined;
  try {
    duty.layDown('this controller is taking over');
    store = await openStore(await openEtcd(term));
    await duty.takeUp(store, term.signal);
    log.info('leading');
    onRole('leader');
    await firstAbort(term.signal, stopping);
  } catch (error) {
    if (!term.signal.aborted) throw error;
  } finally {
    if (term.signal.aborted) log.warn({ cause: cause() }, 'deposed');
    else duty.layDown(STOPPING);
    await store?.close();
    await term.resign();
  }
}

function firstAbort(...signals: AbortSignal[]): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      for (const signal of signals) signal.removeEventListener('abort', done);
      resolve();
    };
    for (const signal of signals) signal.addEventListener('abort', done);
    if (signals.some(({ aborted }) => aborted)) done();
  });
}
