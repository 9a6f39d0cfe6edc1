import { status } from '@grpc/grpc-js';
import { SECOND } from '../../base/time.js';
import type { Edit } from '../../datastore/config/transaction.js';
import { paced } from '../../datastore/read/paced.js';
import type { DocumentLimits } from '../../yang/document-limits.js';
import type { Call } from '../grpc/calls.js';
import { invalidArgument, RpcError } from '../grpc/status.js';
import type { Arbiter } from './arbiter.js';
import { deleteEdits, writeEdits, type SetContext } from './edits.js';
import { extensionsOf } from './extensions.js';
import { NANOSECONDS_PER_MS, timestampOf, type Commit, type Duration, type SetRequest } from './messages.js';

/** Ten minutes, as the commit-confirmed extension says (its §3.2.1). */
const DEFAULT_ROLLBACK_MS = 600_000;

/** One transaction (§3.4). Returns the `SetResponse`. */
export async function set(request: SetRequest, call: Call, arbiter: Arbiter, limits: DocumentLimits): Promise<object> {
  const { datastore, principal } = call;
  const { commit, master_arbitration: claim } = extensionsOf(request, 'commit', 'master_arbitration');
  if (request.union_replace.length > 0)
    throw new RpcError(status.UNIMPLEMENTED, 'union_replace is unsupported; use replace');
  if (commit && (!commit.id || !commit.action)) throw invalidArgument('the commit extension needs an id and an action');
  const { id = '', action = 'commit' } = commit ?? {};

  // The datastore refuses a reader, whose claim must not depose the master first.
  const arbitrate = (): void => (claim && principal.role === 'read-write' ? arbiter.admit(claim) : undefined);
  arbitrate();
  const edits: Edit[] = [];
  for await (const edit of paced(editsOf(request, { schema: datastore.schema, prefix: request.prefix, limits }))) {
    call.signal.throwIfAborted();
    edits.push(edit);
  }

  if (action === 'commit') {
    const confirm = commit && {
      id,
      timeoutMs: millisecondsOf(commit.commit?.rollback_duration) || DEFAULT_ROLLBACK_MS,
    };
    // A new master may appear while the write waits for its turn.
    await datastore.write(principal, { edits, confirm, precondition: arbitrate });
  } else {
    if (edits.length > 0) throw invalidArgument(`a Set with the commit action ${action} cannot also change data`);
    await datastore.settle(principal, id, action === 'set_rollback_duration' ? newTimeout(commit) : action);
  }
  return {
    prefix: request.prefix,
    timestamp: String(timestampOf(Date.now())),
    response: [
      ...request.delete.map((path) => ({ path, op: 'DELETE' })),
      ...request.replace.map(({ path }) => ({ path, op: 'REPLACE' })),
      ...request.update.map(({ path }) => ({ path, op: 'UPDATE' })),
    ],
  };
}

function* editsOf(request: SetRequest, context: SetContext): Generator<Edit> {
  for (const path of request.delete) yield* deleteEdits(context, path);
  for (const update of request.replace) yield* writeEdits(context, 'replace', update);
  for (const update of request.update) yield* writeEdits(context, 'merge', update);
}

function newTimeout(commit: Commit | undefined): { timeoutMs: number } {
  const timeoutMs = millisecondsOf(commit?.set_rollback_duration?.rollback_duration);
  if (timeoutMs === 0) throw invalidArgument('set_rollback_duration needs a rollback_duration above zero');
  return { timeoutMs };
}

function millisecondsOf({ seconds = '0', nanos = 0 }: Duration = {}): number {
  const milliseconds = Number(seconds) * SECOND + nanos / NANOSECONDS_PER_MS;
  if (milliseconds < 0) throw invalidArgument('rollback_duration cannot be negative');
  return Math.ceil(milliseconds);
}
