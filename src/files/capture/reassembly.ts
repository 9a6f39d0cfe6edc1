import { formatEndpoint, type Endpoint } from '../../net/endpoint.js';
import type { Packet } from './pcap.js';
import { tcpSegment, type TcpSegment } from './segment.js';

/** One direction of one TCP connection. All its pieces share this object. */
export interface Flow {
  readonly source: Endpoint;
  readonly destination: Endpoint;
  /** The capture holds the connection's start. */
  readonly fromStart: boolean;
}

/** The next bytes of a flow. */
export interface Piece {
  readonly flow: Flow;
  readonly packet: Packet;
  readonly bytes: Buffer;
  /** How many bytes before these the capture lacks. */
  readonly missing: number;
}

/** If this many later segments have come and a hole is still open, the capture has missed what fills it. */
const MAX_EARLY_SEGMENTS = 1024;

/** The payload of every TCP connection, each byte once and in order. */
export function* reassemble(packets: Iterable<Packet>): Generator<Piece> {
  const streams = new Map<string, Stream>();
  for (const packet of packets) {
    const segment = tcpSegment(packet);
    if (!segment) continue;
    const key = `${formatEndpoint(segment.source)} ${formatEndpoint(segment.destination)}`;
    let stream = streams.get(key);
    if (!stream || (segment.syn && segment.sequence !== stream.firstSequence)) {
      if (stream) yield* stream.drain(0);
      streams.set(key, (stream = new Stream(segment)));
    }
    stream.add(packet, segment);
    yield* stream.drain(MAX_EARLY_SEGMENTS);
  }
  for (const stream of streams.values()) yield* stream.drain(0);
}

class Stream {
  readonly firstSequence: number;
  private readonly flow: Flow;
  private expected: number;
  /** Segments that have not been given out, in order. */
  private readonly waiting: { readonly packet: Packet; readonly sequence: number; readonly segment: TcpSegment }[] = [];

  constructor({ source, destination, sequence, syn }: TcpSegment) {
    this.flow = { source, destination, fromStart: syn };
    this.firstSequence = sequence;
    this.expected = sequence + Number(syn);
  }

  add(packet: Packet, segment: TcpSegment): void {
    if (segment.length === 0) return;
    const sequence = segment.sequence + Number(segment.syn);
    const after = this.waiting.findLastIndex((other) => distance(other.sequence, sequence) >= 0);
    this.waiting.splice(after + 1, 0, { packet, sequence, segment });
  }

  /** Gives out what is in order, and passes over holes until no more than `keep` segments wait. */
  *drain(keep: number): Generator<Piece> {
    for (let next; (next = this.waiting[0]); this.waiting.shift()) {
      const { packet, sequence, segment } = next;
      const ahead = distance(this.expected, sequence);
      if (ahead > 0 && this.waiting.length <= keep) return;
      if (ahead + segment.length <= 0) continue;
      const bytes = segment.payload.subarray(Math.max(0, -ahead));
      this.expected = sequence + segment.length;
      yield { flow: this.flow, packet, bytes, missing: Math.max(0, ahead) };
      const missing = segment.length - segment.payload.length;
      if (missing > 0) yield { flow: this.flow, packet, bytes: Buffer.alloc(0), missing };
    }
  }
}

/** Sequence numbers wrap around at 32 bits. */
function distance(from: number, to: number): number {
  return (to - from) | 0;
}
