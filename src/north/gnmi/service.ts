import type { UntypedServiceImplementation } from '@grpc/grpc-js';
import type { Call, Calls } from '../grpc/calls.js';
import { Arbiter } from './arbiter.js';
import { extensionsOf } from './extensions.js';
import { get } from './get.js';
import { ENCODINGS, type Extensible, type GetRequest, type SetRequest } from './messages.js';
import { set } from './set.js';
import { subscribe } from './subscribe.js';

const GNMI_VERSION = '0.10.0';

interface Limits {
  readonly maxReplyBytes: number;
  readonly maxDepth: number;
}

/** The handlers of `gnmi.gNMI`. Sections cited in this folder are those of the gNMI specification. */
export function gnmiService(calls: Calls, { maxReplyBytes, maxDepth }: Limits): UntypedServiceImplementation {
  const arbiter = new Arbiter();
  return {
    Capabilities: calls.unary(capabilities),
    Get: calls.unary((request: GetRequest, call) => get(request, call, maxReplyBytes)),
    Set: calls.unary((request: SetRequest, call) => set(request, call, arbiter, maxDepth)),
    Subscribe: calls.bidiStream(subscribe),
  };
}

function capabilities(request: Extensible, { datastore }: Call): object {
  extensionsOf(request);
  const models = [...datastore.schema.modules.values()].filter(({ origin }) => origin !== 'built-in');
  return {
    supported_models: models.map(({ name, organization, revision }) => ({ name, organization, version: revision })),
    supported_encodings: ENCODINGS,
    gNMI_version: GNMI_VERSION,
  };
}
