import { status as grpcStatus } from '@grpc/grpc-js';
import { paced } from '../../datastore/read/paced.js';
import type { Query } from '../../datastore/read/query.js';
import type { DataObject } from '../../yang/data.js';
import { formatPath } from '../../yang/path.js';
import { changesOf, type Call, type StreamCall } from './calls.js';
import { enumValueName, type Message } from './convert.js';
import { Page } from './page.js';
import {
  dataPath,
  parseRef,
  queryOf,
  refId,
  refMessage,
  type PathKind,
  type PathRef,
  type RefMessage,
} from './path-kinds.js';
import { protos } from './protos.js';
import { notFound } from './read-paths.js';
import { RpcError } from './status.js';
import { touchedBy } from './watch-paths.js';

export interface WaitRequest {
  readonly paths: readonly RefMessage[];
  readonly fail_fast?: boolean;
}

interface Progress {
  readonly status: string;
  readonly reason: string;
  readonly inSync: boolean;
  readonly failed: boolean;
}

const STATUS = protos.lookupEnum('pcegate.v1.PathStatus');
const PROGRESS_LEAVES = ['status', 'reason', 'in-sync', 'change-failed'];
const PROGRESS_FIELDS = new Map([['state', new Map(PROGRESS_LEAVES.map((leaf) => [leaf, new Map()]))]]);
/** Beyond this many paths, one watch of their whole list costs less than a watch of each. */
const MAX_SINGLE_WATCHES = 100;
/** Long enough that looking at every path again takes a few percent of the time at most. */
const QUIET_MS = 2000;
const QUIET_MS_PER_PATH = 1;

/** After a change the old path stays `up` until the new one replaces it, so `up` alone is not enough. */
function isReady(progress: Progress | undefined): boolean {
  return progress?.status === 'up' && progress.inSync;
}

export async function waitForPaths(
  kinds: readonly PathKind[],
  request: WaitRequest,
  call: StreamCall<Message>,
): Promise<void> {
  const wanted = new Map<string, PathRef>();
  for await (const message of paced(request.paths)) {
    const ref = parseRef(kinds, message);
    wanted.set(refId(ref), ref);
  }
  const known = new Map<string, Progress>();
  const page = new Page();
  let ready = 0;
  const report = (): Promise<void> => call.send({ progress: page.take(), ready, total: wanted.size });
  const lookAt = async (refs: Iterable<PathRef>): Promise<void> => {
    for await (const ref of paced(refs)) {
      const id = refId(ref);
      if (!wanted.has(id)) continue;
      const [before, progress] = [known.get(id), readProgress(call, ref)];
      const { status, reason, inSync } = progress;
      if (before?.status === status && before.reason === reason && before.inSync === inSync) continue;
      if (request.fail_fast) refuseFailure(call, ref, progress);
      known.set(id, progress);
      ready += Number(isReady(progress)) - Number(isReady(before));
      if (page.full) await report();
      page.add({ path: refMessage(ref), status: enumValueName(STATUS, status), reason, in_sync: inSync });
    }
  };

  for await (const refs of suspects(call, kinds, [...wanted.values()])) {
    await lookAt(refs);
    // News that another path has gone down may still be on its way.
    if (ready === wanted.size) await lookAt(wanted.values());
    if (page.length > 0 || ready === wanted.size) await report();
    if (ready === wanted.size) return;
  }
}

/**
 * The paths worth a look: first all, then those that the feed names, and all again when it is quiet. The feed does
 * not tell of a change that was undone before it looked, though we may have read the state in between.
 */
async function* suspects(call: Call, kinds: readonly PathKind[], all: PathRef[]): AsyncGenerator<PathRef[]> {
  const watched = all.length > MAX_SINGLE_WATCHES ? kinds.map((kind) => ({ kind })) : all;
  const queries = watched.map((ref) => progressQuery(call, ref));
  const events = changesOf(call, queries, true)[Symbol.asyncIterator]();
  for (let next = events.next(); ;) {
    let timer: NodeJS.Timeout | undefined;
    const quiet = new Promise<void>(
      (resolve) => (timer = setTimeout(resolve, QUIET_MS + all.length * QUIET_MS_PER_PATH)),
    );
    const event = await Promise.race([next, quiet]).finally(() => clearTimeout(timer));
    if (event?.done) return;
    yield event?.value.kind === 'changes' ? touchedBy(kinds, event.value.batch) : all;
    if (event) next = events.next();
  }
}

function progressQuery(call: Call, ref: { kind: PathKind; name?: string }): Query {
  return { ...queryOf(call, ref), fields: PROGRESS_FIELDS };
}

/** The leaves are read together, since the feed may deliver them apart. */
function readProgress(call: Call, ref: PathRef): Progress {
  const [match] = call.datastore.read(call.principal, progressQuery(call, ref));
  if (!match) throw notFound(call, ref);
  const state = (match.value as DataObject).state as
    { status?: string; reason?: string; 'in-sync'?: boolean; 'change-failed'?: boolean } | undefined;
  const { status = 'pending', reason = '', 'in-sync': inSync = false, 'change-failed': changeFailed } = state ?? {};
  return { status, reason, inSync, failed: status === 'failed' || changeFailed === true };
}

function refuseFailure({ datastore }: Call, ref: PathRef, { failed, reason }: Progress): void {
  if (!failed) return;
  throw new RpcError(grpcStatus.FAILED_PRECONDITION, `${formatPath(datastore.schema, dataPath(ref))}: ${reason}`);
}
