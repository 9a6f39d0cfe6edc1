import { status } from '@grpc/grpc-js';
import { paced } from '../../datastore/read/paced.js';
import { pathOf } from '../../datastore/read/pattern.js';
import type { Query } from '../../datastore/read/query.js';
import { encodeJson } from '../../yang/json/encode.js';
import { formatPath } from '../../yang/path.js';
import type { Call } from '../grpc/calls.js';
import { invalidArgument, RpcError } from '../grpc/status.js';
import { jsonValue } from './encode-value.js';
import { depthOf } from './extensions.js';
import type { GetRequest } from './messages.js';
import { select, type Selection } from './selection.js';
import { bytesField, toBuffer, utf8, type Wire } from './wire.js';

const GET_RESPONSE = { notification: 1 };

const CONTENT: Readonly<Record<string, Query['content']>> = {
  ALL: 'all',
  CONFIG: 'config',
  STATE: 'state',
  OPERATIONAL: 'state',
};

/** An encoded `GetResponse`, with one notification for each path (§3.3). */
export async function get(request: GetRequest, call: Call, maxBytes: number): Promise<Buffer> {
  const { schema } = call.datastore;
  const content = CONTENT[request.type ?? 'ALL'];
  if (!content) throw invalidArgument(`unknown data type ${request.type}`);
  const paths = request.path.length > 0 ? request.path : [undefined];
  const notifications: Buffer[] = [];
  let room = maxBytes;
  const mustFit = (wire: Wire): void => {
    call.signal.throwIfAborted();
    if (wire.length <= room) return;
    const message = `the reply is over the limit of ${maxBytes} bytes (max-request-size); ask for less, or use Subscribe in ONCE mode`;
    throw new RpcError(status.RESOURCE_EXHAUSTED, message);
  };

  for await (const selections of paced(await select(schema, request, paths, { content, depth: depthOf(request) }))) {
    const time = Date.now();
    const updates: Buffer[] = [];
    for (const selection of selections) {
      for await (const fields of updateFields(selection, call, mustFit)) {
        mustFit(fields);
        room -= fields.length;
        updates.push(toBuffer(fields));
      }
    }
    const [first] = selections;
    const body = Buffer.concat(updates).toString('latin1');
    if (!first || body === '') {
      const path = pathOf(first?.query.pattern ?? []);
      throw new RpcError(status.NOT_FOUND, `${formatPath(schema, path)}: there is no such data`);
    }
    notifications.push(toBuffer(bytesField(GET_RESPONSE.notification, first.spelling.header(time) + body)));
  }
  return Buffer.concat(notifications);
}

/** JSON carries each match whole. PROTO has only scalars, so it goes leaf by leaf. */
async function* updateFields(
  { query, spelling }: Selection,
  { datastore, principal }: Call,
  mustFit: (wire: Wire) => void,
): AsyncGenerator<Wire> {
  if (spelling.encoding === 'PROTO') {
    for await (const { updates } of datastore.readLeaves(principal, query)) {
      yield updates.map((update) => spelling.leafField(update)).join('');
    }
    return;
  }
  for await (const { path, value } of paced(datastore.read(principal, query))) {
    let json = '';
    for await (const chunk of paced(encodeJson(value))) mustFit((json += utf8(chunk)));
    yield spelling.updateField(path, jsonValue(spelling.encoding, json));
  }
}
