import type { UntypedServiceImplementation } from '@grpc/grpc-js';
import type { Schema } from '../../yang/schema.js';
import { applyPaths, type ApplyRequest } from './apply-paths.js';
import type { Calls } from './calls.js';
import type { Message } from './convert.js';
import { invoke, operationOf } from './operations.js';
import { parseRef, pathKinds, type RefMessage } from './path-kinds.js';
import { protos } from './protos.js';
import { getPath, listPaths, type ListRequest } from './read-paths.js';
import { Replays } from './replays.js';
import { waitForPaths, type WaitRequest } from './wait-for-paths.js';
import { watchPaths, type WatchRequest } from './watch-paths.js';

const PATH_SERVICE = 'pcegate.v1.PathService';
const SESSION_SERVICE = 'pcegate.v1.SessionService';

/** The handlers of `pcegate.v1`, by service. */
export function typedServices(calls: Calls, schema: Schema): Record<string, UntypedServiceImplementation> {
  const kinds = pathKinds(schema);
  const replays = new Replays();

  const operationsOf = (service: string): UntypedServiceImplementation => {
    const handlers: UntypedServiceImplementation = {};
    for (const method of protos.lookupService(service).methodsArray) {
      const operation = operationOf(schema, method);
      if (!operation) continue;
      const handle = replays.guard(method.name, (request: Message, call) => invoke(method, operation, request, call));
      handlers[method.name] = calls.unary(handle);
    }
    return handlers;
  };
  const apply = replays.guard('ApplyPaths', (request: ApplyRequest, call) => applyPaths(kinds, request, call));
  const remove = replays.guard('DeletePaths', ({ paths }: { paths: RefMessage[] }, call) =>
    applyPaths(kinds, { paths: [], delete: paths }, call),
  );

  return {
    [PATH_SERVICE]: {
      ApplyPaths: calls.unary(apply),
      DeletePaths: calls.unary(remove),
      GetPath: calls.unary(({ path }: { path?: RefMessage }, call) => getPath(parseRef(kinds, path), call)),
      ListPaths: calls.unary((request: ListRequest, call) => listPaths(kinds, request, call)),
      WaitForPaths: calls.serverStream<WaitRequest, Message>((request, call) => waitForPaths(kinds, request, call)),
      WatchPaths: calls.serverStream<WatchRequest, Message>((request, call) => watchPaths(kinds, request, call)),
      ...operationsOf(PATH_SERVICE),
    },
    [SESSION_SERVICE]: operationsOf(SESSION_SERVICE),
  };
}
