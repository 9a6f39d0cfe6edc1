import { constants, type ServerHttp2Stream } from 'node:http2';
import { ServerInterceptingCall, status, type ServerInterceptor } from '@grpc/grpc-js';
import { DataError } from '../../yang/error.js';
import { type Buffers, requestTooLarge } from '../buffers.js';

/** grpc-js tells nothing of a message until it is whole, so we look at these two of its private fields. */
interface CallInternals {
  readonly stream: ServerHttp2Stream;
  readonly incomingEncoding: string;
}

/** A message starts with a flag for compression, and its length. */
const PREFIX = { lengthAt: 1, bytes: 5 };
/** The most that DEFLATE can make of one byte. */
const MAX_INFLATION = 1032;
/** About what a call takes before it has sent anything. */
const CALL_BYTES = 16 * 1024;

/** Counts each call's request and unread replies in `buffers`. It must be the first interceptor. */
export function metering(buffers: Buffers, maxRequestBytes: number): ServerInterceptor {
  return ({ requestStream }, call) => {
    const { stream, incomingEncoding } = call as unknown as CallInternals;
    const drop = (details: string): void => {
      if (stream.headersSent) return stream.close(constants.NGHTTP2_ENHANCE_YOUR_CALM);
      call.sendStatus({ code: status.RESOURCE_EXHAUSTED, details });
      stream.close();
    };
    const [request, reply] = [buffers.open(drop), buffers.open(drop)];
    const inflation = incomingEncoding === 'identity' ? 1 : MAX_INFLATION;
    let received = 0;
    /** The size of the first message, with its prefix. */
    let expected: number | undefined;
    const awaitRest = (): void => request.awaitClient(CALL_BYTES + Math.min(received * inflation, maxRequestBytes));

    stream.prependListener('data', (chunk: Buffer) => {
      if (stream.closed) return;
      expected ??= chunk.length >= PREFIX.bytes ? PREFIX.bytes + chunk.readUInt32BE(PREFIX.lengthAt) : 0;
      if (expected > PREFIX.bytes + maxRequestBytes) return drop(requestTooLarge(maxRequestBytes));
      received += chunk.length;
      awaitRest();
      // Dropping the call would not stop its message from being inflated.
      if (expected > 0 && received >= expected) request.keep();
    });
    stream.on('drain', () => reply.release());
    stream.once('close', () => [request, reply].forEach((holding) => holding.release()));
    awaitRest();

    const onReceiveMessage = (message: unknown, proceed: (message: unknown) => void): void => {
      if (message instanceof DataError) return drop(message.message);
      if (requestStream) request.release();
      else awaitRest();
      received = expected = 0;
      proceed(message);
    };
    const onReceiveHalfClose = (proceed: () => void): void => {
      request.keep();
      proceed();
    };
    return new ServerInterceptingCall(call, {
      start: (listen) => listen({ onReceiveMessage, onReceiveHalfClose }),
      sendMessage(message: unknown, proceed) {
        request.release();
        proceed(message);
        if (stream.writableNeedDrain) reply.awaitClient(stream.writableLength);
      },
    });
  };
}
