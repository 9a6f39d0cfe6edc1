import type { Batch } from '../../datastore/feed/events.js';
import { paced } from '../../datastore/read/paced.js';
import { changesOf, type StreamCall } from './calls.js';
import type { Message } from './convert.js';
import { Page } from './page.js';
import { kindsOf, parseRef, queryOf, readPath, refAt, refId, refMessage } from './path-kinds.js';
import type { PathKind, PathRef, RefMessage } from './path-kinds.js';
import { refsOf } from './read-paths.js';

export interface WatchRequest extends RefMessage {
  readonly updates_only?: boolean;
}

/** The change feed says which paths to look at. Each is then read whole, so no mirror of them is kept. */
export async function watchPaths(
  all: readonly PathKind[],
  request: WatchRequest,
  call: StreamCall<Message>,
): Promise<void> {
  const kinds = kindsOf(all, request.kind);
  const named = request.name ? kinds.map((kind) => parseRef(kinds, { ...request, kind: kind.name })) : undefined;
  const queries = (named ?? kinds.map((kind) => ({ kind }))).map((ref) => queryOf(call, ref));
  for await (const event of changesOf(call, queries, true)) {
    if (event.kind === 'changes') {
      await sendPaths(call, touchedBy(kinds, event.batch), { withDeleted: true });
      continue;
    }
    if (!request.updates_only) await sendPaths(call, named ?? refsOf(call, kinds), { withDeleted: false });
    await call.send({ synced: true });
  }
}

/** The paths that a batch has news of. */
export function touchedBy(kinds: readonly PathKind[], { deletes, updates }: Batch): PathRef[] {
  const refs = [...deletes, ...updates.map(({ path }) => path)].flatMap((path) => refAt(kinds, path) ?? []);
  return [...new Map(refs.map((ref) => [refId(ref), ref])).values()];
}

async function sendPaths(call: StreamCall<Message>, refs: Iterable<PathRef>, { withDeleted = false }): Promise<void> {
  const page = new Page();
  const deleted: RefMessage[] = [];
  for await (const ref of paced(refs)) {
    const path = readPath(call, ref);
    if (path) page.add(path);
    else if (withDeleted) deleted.push(refMessage(ref));
    if (page.full) await call.send({ paths: page.take() });
  }
  if (page.length + deleted.length > 0) await call.send({ paths: page.take(), deleted });
}
