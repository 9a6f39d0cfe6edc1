import type { handleUnaryCall, UntypedServiceImplementation } from '@grpc/grpc-js';
import type { DocumentLimits } from '../../yang/document-limits.js';
import type { Call, Calls } from '../grpc/calls.js';
import { Lanes } from '../grpc/lanes.js';
import { Arbiter } from './arbiter.js';
import { extensionsOf } from './extensions.js';
import { get } from './get.js';
import { ENCODINGS, type Extensible, type GetRequest, type SetRequest } from './messages.js';
import { set } from './set.js';
import { subscribe } from './subscribe.js';

const GNMI_VERSION = '0.10.0';
const GETS_PER_CONNECTION = 4;
/** A reply counts against no limit until it is whole, so only this many are being built, for all connections. */
const GETS_AT_ONCE = 8;

interface Limits {
  readonly maxReplyBytes: number;
  readonly document: DocumentLimits;
}

/** The handlers of `gnmi.gNMI`. Sections cited in this folder are those of the gNMI specification. */
export function gnmiService(calls: Calls, { maxReplyBytes, document }: Limits): UntypedServiceImplementation {
  const arbiter = new Arbiter();
  return {
    Capabilities: calls.unary(capabilities),
    Get: aFewAtATime(calls.unary((request: GetRequest, call) => get(request, call, maxReplyBytes))),
    Set: calls.unary((request: SetRequest, call) => set(request, call, arbiter, document)),
    Subscribe: calls.bidiStream(subscribe),
  };
}

/** A reply stays in memory until the client has read it, so one that reads nothing must not get ever more of them. */
function aFewAtATime(handle: handleUnaryCall<GetRequest, Buffer>): handleUnaryCall<GetRequest, Buffer> {
  const [lanes, builders] = [new Lanes(GETS_PER_CONNECTION), new Lanes(GETS_AT_ONCE)];
  return (call, respond) => {
    if (call.cancelled) return;
    let built: (() => void) | undefined;
    const finish: typeof respond = (...outcome) => {
      built?.();
      respond(...outcome);
    };
    const leave = lanes.join(call.getPeer(), () => (built = builders.join('', () => handle(call, finish))));
    // grpc-js emits this when the stream closes, also after a reply.
    call.once('cancelled', () => {
      built?.();
      leave();
    });
  };
}

function capabilities(request: Extensible, { datastore }: Call): object {
  extensionsOf(request);
  const models = [...datastore.schema.modules.values()].filter(({ implemented }) => implemented);
  return {
    supported_models: models.map(({ name, organization, revision }) => ({ name, organization, version: revision })),
    supported_encodings: ENCODINGS,
    gNMI_version: GNMI_VERSION,
  };
}
