import { setTimeout as sleep } from 'node:timers/promises';
import { SECOND } from '../../base/time.js';
import type { Path } from '../../yang/path.js';
import { type PathEntry, type PathList, type PathRef, type PathState, entryPath, teardownOf } from './path-lists.js';
import type { Query, Restconf } from './restconf.js';

export interface Outcome {
  readonly ref: PathRef;
  readonly result: 'done' | 'failed' | 'waiting';
  readonly reason?: string;
}

export interface WaitOptions {
  readonly seconds: number;
  /** Called after each look at the controller. */
  readonly onProgress?: (outcomes: readonly Outcome[]) => void;
}

/** What to read of each path, and what that says. */
interface Goal {
  readonly listOf: (list: PathList) => Path;
  readonly query: Query;
  readonly judge: (entry: PathEntry | undefined) => Omit<Outcome, 'ref'>;
}

const MIN_PAUSE_MS = 100;
/** Waiting takes at most a fifth of the controller's time, however long the lists are. */
const PAUSE_PER_READ = 4;
/** Beyond this many paths, one read of their list costs less than a read of each. */
const MAX_SINGLE_READS = 20;

/** Until each path is up as last written or has failed, or the time is over. */
export function waitUntilUp(client: Restconf, refs: readonly PathRef[], options: WaitOptions): Promise<Outcome[]> {
  return wait(client, refs, options, {
    listOf: ({ path }) => path,
    query: { fields: 'state(status;reason;in-sync;change-failed)' },
    judge: (entry) => (entry ? judgeState(entry.state ?? {}) : { result: 'failed', reason: 'it was deleted' }),
  });
}

/** Until the routers have confirmed that each path is removed, or the time is over. */
export function waitUntilGone(client: Restconf, refs: readonly PathRef[], options: WaitOptions): Promise<Outcome[]> {
  return wait(client, refs, options, {
    listOf: (list) => teardownOf(client.schema, list) ?? list.path,
    query: {},
    judge: (entry) => (entry ? { result: 'waiting', reason: entry.reason as string } : { result: 'done' }),
  });
}

function judgeState({
  status,
  reason,
  'in-sync': inSync,
  'change-failed': changeFailed,
}: PathState): Omit<Outcome, 'ref'> {
  if (status === 'up' && inSync) return { result: 'done' };
  if (status === 'failed') return { result: 'failed', reason };
  if (changeFailed) return { result: 'failed', reason: `${reason}; the old path stays ${status}` };
  return { result: 'waiting', reason: reason ?? 'being changed' };
}

async function wait(client: Restconf, refs: readonly PathRef[], options: WaitOptions, goal: Goal): Promise<Outcome[]> {
  const deadline = performance.now() + options.seconds * SECOND;
  let outcomes = refs.map((ref): Outcome => ({ ref, result: 'waiting' }));
  for (;;) {
    const started = performance.now();
    // A failed path is tried again, so it may be up by the time that the others are.
    const open = outcomes.filter(({ result }) => result !== 'done').map(({ ref }) => ref);
    const entries = await read(client, open, goal);
    outcomes = outcomes.map((outcome) => {
      const { ref, result } = outcome;
      return result === 'done' ? outcome : { ref, ...goal.judge(entries.get(ref.list)?.get(ref.name)) };
    });
    options.onProgress?.(outcomes);
    const now = performance.now();
    if (now >= deadline || outcomes.every(({ result }) => result !== 'waiting')) return outcomes;
    await sleep(Math.min(deadline - now, Math.max(MIN_PAUSE_MS, (now - started) * PAUSE_PER_READ)));
  }
}

async function read(
  client: Restconf,
  refs: readonly PathRef[],
  { listOf, query }: Goal,
): Promise<Map<PathList, Map<string, PathEntry>>> {
  const found = new Map<PathList, Map<string, PathEntry>>();
  for (const list of new Set(refs.map((ref) => ref.list))) {
    const wanted = refs.filter((ref) => ref.list === list);
    const paths =
      wanted.length > MAX_SINGLE_READS ? [listOf(list)] : wanted.map(({ name }) => entryPath(listOf(list), name));
    const entries = await Promise.all(paths.map((path) => client.entries<PathEntry>(path, query)));
    found.set(list, new Map(entries.flat().map((entry) => [entry.name, entry])));
  }
  return found;
}
