import type { IRequestOp } from 'etcd3';
import { messageOf } from '../../base/message-of.js';
import { Refusal } from './cluster.js';
import { HEAD_KEY, type Head, chunkKey } from './layout.js';
import type { Term } from './term.js';

/**
 * Stages a batch's chunks, and then moves the head, which commits them. Returns the head's new revision.
 *
 * Every transaction is conditional on the term and on the old head, so it can be repeated until a member answers. If
 * it stays unknown whether the head moved, the term ends: nobody acts on a store whose content they do not know.
 */
export async function append(term: Term, oldRevision: string, head: Head, chunks: readonly Buffer[]): Promise<string> {
  const { cluster, signal } = term;
  const key = cluster.key(HEAD_KEY);
  const value = Buffer.from(JSON.stringify({ ...head, term: term.revision }));
  const compare = [term.fence, { key, target: 'Mod', result: 'Equal', mod_revision: oldRevision } as const];
  const remove = (from: Buffer, to: Buffer): IRequestOp => ({ request_delete_range: { key: from, range_end: to } });

  const transactions = chunks.map((chunk, index): IRequestOp[] => [
    { request_put: { key: chunkKey(cluster, head.last, index), value: chunk } },
  ]);
  transactions.at(-1)?.push(
    { request_put: { key, value } },
    // What an abandoned batch of the same number left, and the batches that no longer count.
    remove(chunkKey(cluster, head.last, chunks.length), chunkKey(cluster, head.last + 1)),
    remove(chunkKey(cluster, 0), chunkKey(cluster, head.first)),
  );

  let unanswered = 0;
  let refusal: Refusal | undefined;
  try {
    for (const success of transactions) {
      term.check();
      const reply = await cluster.call((etcd, options) => {
        unanswered++;
        return etcd.kv.txn({ compare, success }, options);
      }, signal);
      unanswered--;
      if (!reply.succeeded) break;
      if (success === transactions.at(-1)) return reply.header.revision;
    }
  } catch (error) {
    if (!(error instanceof Refusal)) throw term.end(messageOf(error));
    unanswered--;
    refusal = error;
  }

  // An earlier try may have got through. And etcd applies the write that takes it past its quota, yet reports failure.
  const { entry } = await cluster.get(HEAD_KEY, signal).catch((error: unknown) => {
    throw term.end(messageOf(error));
  });
  if (entry?.value.equals(value)) return entry.mod_revision;
  if (refusal && unanswered === 0) throw refusal;
  throw term.end(refusal?.message ?? 'etcd has fenced it off');
}
