import { status } from '@grpc/grpc-js';
import type { Batch, Update } from '../../datastore/feed/events.js';
import { encodeJson } from '../../yang/json/encode.js';
import { pathId, type Path } from '../../yang/path.js';
import type { StreamCall } from '../grpc/calls.js';
import { RpcError } from '../grpc/status.js';
import type { Selection } from './selection.js';

/** Replies are encoded `SubscribeResponse` messages. */
export type SubscribeCall = StreamCall<Buffer>;

/** At some hundreds of bytes each, about what may be queued for any other subscriber. */
const MAX_REMEMBERED_LEAVES = 100_000;

export async function sendBatch({ send }: SubscribeCall, { spelling }: Selection, batch: Batch): Promise<void> {
  for (const response of spelling.responses(batch)) await send(response);
}

/** Sends the present value of every leaf, no faster than the client takes them. */
export async function sendSample(call: SubscribeCall, selection: Selection): Promise<void> {
  for await (const batch of call.datastore.readLeaves(call.principal, selection.query)) {
    await sendBatch(call, selection, batch);
  }
}

/** Samples for `suppress_redundant`: remembers what one client was sent, and sends what differs (§3.5.1.5.2). */
export class ChangeSampler {
  private readonly sent = new Map<Selection, Map<string, { path: Path; json: string }>>();
  private remembered = 0;

  constructor(private readonly call: SubscribeCall) {}

  async send(selection: Selection, { unchangedToo = false } = {}): Promise<void> {
    const { call } = this;
    const unseen = this.sent.get(selection);
    const seen = new Map<string, { path: Path; json: string }>();
    const isNews = ({ path, node, value }: Update): boolean => {
      const id = pathId(path);
      const json = node.kind === 'list' ? [...encodeJson(value)].join('') : JSON.stringify(value);
      const before = unseen?.get(id);
      if (before) unseen?.delete(id);
      else this.rememberOneMore();
      seen.set(id, { path, json });
      return unchangedToo || before?.json !== json;
    };
    for await (const batch of call.datastore.readLeaves(call.principal, selection.query)) {
      call.signal.throwIfAborted();
      await sendBatch(call, selection, { ...batch, updates: batch.updates.filter(isNews) });
    }
    // Without deletes, the client could not tell a leaf that went from one that did not change.
    const deletes = [...(unseen?.values() ?? [])].map(({ path }) => path);
    this.remembered -= deletes.length;
    this.sent.set(selection, seen);
    await sendBatch(call, selection, { time: Date.now(), deletes, updates: [] });
  }

  private rememberOneMore(): void {
    if (++this.remembered <= MAX_REMEMBERED_LEAVES) return;
    const message = `suppress_redundant is over its limit of ${MAX_REMEMBERED_LEAVES} leaves; use ON_CHANGE`;
    throw new RpcError(status.RESOURCE_EXHAUSTED, message);
  }
}
