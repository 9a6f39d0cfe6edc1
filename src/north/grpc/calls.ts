import { once } from 'node:events';
import {
  status,
  type handleBidiStreamingCall,
  type handleServerStreamingCall,
  type handleUnaryCall,
  type Metadata,
  type ServerDuplexStream,
  type ServerUnaryCall,
  type ServerWritableStream,
} from '@grpc/grpc-js';
import type { Logger } from 'pino';
import type { Principal } from '../../datastore/access/principal.js';
import type { Datastore } from '../../datastore/api.js';
import type { SubscriptionEvent } from '../../datastore/feed/events.js';
import type { Query } from '../../datastore/read/query.js';
import { principalOf } from './admission.js';
import { RpcError, statusOf } from './status.js';

export interface Call {
  readonly datastore: Datastore;
  readonly principal: Principal;
  readonly metadata: Metadata;
  /** Aborts when the call is over, for whatever reason. */
  readonly signal: AbortSignal;
}

export interface StreamCall<Reply> extends Call {
  /** Resolves when the client has room for more, and rejects once the call is over. */
  readonly send: (reply: Reply) => Promise<void>;
}

type ReplyStream<Reply> = ServerWritableStream<unknown, Reply> | ServerDuplexStream<unknown, Reply>;

const OVER = new RpcError(status.CANCELLED, 'the call is over');

/** Turns async functions into grpc-js handlers: what they throw becomes the call's status. */
export class Calls {
  private readonly streams = new Set<AbortController>();

  constructor(
    private readonly datastore: Datastore,
    private readonly log: Logger,
  ) {}

  unary<Request, Reply>(
    handle: (request: Request, call: Call) => Reply | Promise<Reply>,
  ): handleUnaryCall<Request, Reply> {
    return (surface, respond) => {
      this.run(surface, new AbortController(), (call) => handle(surface.request, call)).then(
        (reply) => respond(null, reply),
        (error: unknown) => respond(statusOf(error, this.log)),
      );
    };
  }

  serverStream<Request, Reply>(
    handle: (request: Request, call: StreamCall<Reply>) => Promise<void>,
  ): handleServerStreamingCall<Request, Reply> {
    return (surface) => this.stream<Reply>(surface, (call) => handle(surface.request, call));
  }

  bidiStream<Request, Reply>(
    handle: (requests: AsyncIterableIterator<Request>, call: StreamCall<Reply>) => Promise<void>,
  ): handleBidiStreamingCall<Request, Reply> {
    return (surface) =>
      this.stream<Reply>(surface, (call) => handle(surface.iterator({ destroyOnReturn: false }), call));
  }

  /** Ends the streams, which would otherwise keep the server open for ever. */
  endStreams(): void {
    for (const life of this.streams) life.abort(new RpcError(status.UNAVAILABLE, 'the controller is shutting down'));
  }

  private stream<Reply>(surface: ReplyStream<Reply>, handle: (call: StreamCall<Reply>) => Promise<void>): void {
    const life = new AbortController();
    const { signal } = life;
    const send = async (reply: Reply): Promise<void> => {
      signal.throwIfAborted();
      if (!surface.write(reply)) await once(surface, 'drain', { signal });
    };
    this.streams.add(life);
    this.run(surface, life, (call) => Promise.race([handle({ ...call, send }), once(signal, 'abort')]))
      .then(
        () => surface.end(),
        (error: unknown) => surface.emit('error', statusOf(error, this.log)),
      )
      .finally(() => this.streams.delete(life));
  }

  private async run<Result>(
    surface: Pick<ServerUnaryCall<unknown, unknown>, 'metadata' | 'cancelled'> & NodeJS.EventEmitter,
    life: AbortController,
    handle: (call: Call) => Result | Promise<Result>,
  ): Promise<Result> {
    const { metadata } = surface;
    const { signal } = life;
    surface.once('cancelled', () => life.abort(OVER));
    try {
      if (surface.cancelled) throw OVER;
      const result = await handle({ datastore: this.datastore, principal: principalOf(metadata), metadata, signal });
      signal.throwIfAborted();
      return result;
    } catch (error) {
      throw signal.aborted ? signal.reason : error;
    } finally {
      life.abort(OVER);
    }
  }
}

/** Runs `release` when the call is over. */
export function whenOver({ signal }: Call, release: () => void): void {
  if (signal.aborted) release();
  else signal.addEventListener('abort', release, { once: true });
}

/** A subscription that lasts as long as the call. */
export function changesOf(
  call: Call,
  queries: readonly Query[],
  updatesOnly = false,
): AsyncIterable<SubscriptionEvent> {
  const subscription = call.datastore.subscribe(call.principal, queries, { updatesOnly });
  whenOver(call, () => subscription.close());
  return subscription;
}
