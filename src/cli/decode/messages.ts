import type { Capture } from '../../files/capture/read.js';
import type { Flow, Piece } from '../../files/capture/reassembly.js';
import { PCEP_PORT } from '../../net/endpoint.js';
import { DecodeError, Framer, HEADER_BYTES, messageKind } from '../../pcep/index.js';

/** Where something was found: at an offset of a run of bytes, and in a capture also in a packet of a flow. */
export interface Place {
  readonly offset: number;
  readonly piece?: Piece;
}

/** A problem makes the command fail. A note only explains why something is not shown. */
type Finding = Place &
  (
    | { readonly kind: 'message'; readonly bytes: Uint8Array }
    | { readonly kind: 'problem' | 'note'; readonly text: string }
  );

/** Version 1, no flags. */
const FIRST_BYTE = 0x20;

/** The whole messages in a file, and what stops others from being found. */
export function* findMessages(capture: Capture): Generator<Finding> {
  if (capture.kind === 'bytes') {
    const stream = new MessageStream(true);
    yield* stream.read(capture.bytes);
    yield* stream.finish();
    return;
  }
  // A flow is PCEP if it has PCEP's port or starts as PCEP does, since a lab listens anywhere.
  const streams = new Map<Flow, MessageStream | undefined>();
  for (const piece of capture.pieces) {
    const { flow, bytes } = piece;
    if (!streams.has(flow)) {
      const isPcep = flow.source.port === PCEP_PORT || flow.destination.port === PCEP_PORT || startsMessage(bytes);
      streams.set(flow, isPcep ? new MessageStream(flow.fromStart) : undefined);
    }
    yield* streams.get(flow)?.read(bytes, piece) ?? [];
  }
  for (const stream of streams.values()) yield* stream?.finish() ?? [];
}

function startsMessage(bytes: Uint8Array): boolean {
  const [first, , , lengthLow = 0] = bytes;
  return (
    bytes.length >= HEADER_BYTES && first === FIRST_BYTE && lengthLow % 4 === 0 && messageKind(bytes) !== 'unknown'
  );
}

/** Frames one direction. Having lost its place, it starts again at the next packet that begins with a header. */
class MessageStream {
  private framer: Framer | undefined;
  /** How many bytes of the stream have passed, seen or not. */
  private length = 0;
  private piece: Piece | undefined;
  private sawStartTls = false;
  private encrypted = false;

  constructor(fromStart: boolean) {
    if (fromStart) this.framer = new Framer();
  }

  *read(bytes: Uint8Array, piece?: Piece): Generator<Finding> {
    if (this.encrypted) return;
    this.piece = piece;
    if (piece?.missing) {
      yield { kind: 'problem', offset: this.length, piece, text: `the capture lacks ${piece.missing} bytes here` };
      this.length += piece.missing;
      this.framer = undefined;
    }
    if (!this.framer && startsMessage(bytes)) this.framer = new Framer();
    if (!this.framer && this.length === 0)
      yield { kind: 'note', offset: 0, piece, text: 'the capture starts inside a message, or inside TLS' };
    this.length += bytes.length;
    this.framer?.push(bytes);
    yield* this.messages();
  }

  *finish(): Generator<Finding> {
    const left = this.framer?.buffered;
    if (left)
      yield {
        kind: 'problem',
        offset: this.length - left,
        piece: this.piece,
        text: `the last message is cut short after ${left} bytes`,
      };
  }

  private *messages(): Generator<Finding> {
    while (this.framer) {
      const place = { offset: this.length - this.framer.buffered, piece: this.piece };
      try {
        const bytes = this.framer.next();
        if (!bytes) return;
        this.sawStartTls = messageKind(bytes) === 'start-tls';
        yield { kind: 'message', ...place, bytes };
      } catch (error) {
        if (!(error instanceof DecodeError)) throw error;
        this.framer = undefined;
        this.encrypted = this.sawStartTls;
        if (this.encrypted) yield { kind: 'note', ...place, text: 'the rest is encrypted with TLS' };
        else yield { kind: 'problem', ...place, offset: place.offset + error.offset, text: error.message };
      }
    }
  }
}
