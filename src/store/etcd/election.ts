import { setTimeout } from 'node:timers/promises';
import { StoreError } from '../error.js';
import { type Cluster, Refusal } from './cluster.js';
import { LEADER_KEY, Term } from './term.js';

/** What a leader tells the others about itself. */
export interface Candidate {
  readonly name: string;
  /** Northbound addresses, as HOST:PORT. */
  readonly grpc?: string;
  readonly restconf?: string;
}

interface Observer {
  /** Called at each look, with undefined while etcd is out of reach. */
  following(leader: Candidate | undefined, problem?: StoreError): void;
}

/** One cheap read each time. Unlike a watch, a read cannot go quiet on a member that is cut off from the rest. */
const POLL_MILLISECONDS = 250;

/** Waits to be elected. Resolves to undefined if the signal comes first, and throws if etcd refuses this user. */
export async function campaign(
  cluster: Cluster,
  candidate: Candidate,
  observer: Observer,
  signal: AbortSignal,
): Promise<Term | undefined> {
  while (!signal.aborted) {
    try {
      const outcome = await stand(cluster, candidate);
      if (outcome instanceof Term) return outcome;
      observer.following(outcome);
    } catch (error) {
      if (!(error instanceof StoreError) || isPermanent(error)) throw error;
      observer.following(undefined, error);
    }
    await setTimeout(POLL_MILLISECONDS);
  }
  return undefined;
}

/** Takes the lead if nobody has it. Otherwise returns who does. */
export async function stand(cluster: Cluster, candidate: Candidate): Promise<Term | Candidate> {
  const { entry } = await cluster.get(LEADER_KEY);
  if (entry) return readCandidate(entry.value);

  const lease = await cluster.call(async (etcd, options) => {
    const askedAt = performance.now();
    const { ID, TTL } = await etcd.leaseClient.leaseGrant({ TTL: cluster.options.leaseSeconds }, options);
    return { id: ID, seconds: Number(TTL), askedAt };
  });
  const key = cluster.key(LEADER_KEY);
  const claim = { request_put: { key, value: Buffer.from(JSON.stringify(candidate)), lease: lease.id } };
  const { header, responses } = await cluster.call((etcd, options) => {
    const vacant = { key, target: 'Create', result: 'Equal', create_revision: 0 } as const;
    return etcd.kv.txn({ compare: [vacant], success: [claim], failure: [{ request_range: { key } }] }, options);
  });
  const holder = responses[0]?.response_range?.kvs[0];
  // The holder may be an earlier try of ours whose answer was lost.
  if (holder && holder.lease !== lease.id) return readCandidate(holder.value);
  return new Term(cluster, lease, holder?.create_revision ?? header.revision);
}

function isPermanent(error: StoreError): boolean {
  return error instanceof Refusal && /authentication|permission|user name/i.test(error.message);
}

function readCandidate(value: Buffer): Candidate {
  try {
    return { name: 'unknown', ...(JSON.parse(value.toString()) as Partial<Candidate>) };
  } catch {
    return { name: 'unknown' };
  }
}
