import { DataError } from '../../yang/error.js';
import { resolveOperation } from '../../yang/names.js';
import type { Operation, Schema } from '../../yang/schema.js';
import { escapeXml } from '../../yang/xml/encode.js';
import { notFound, Status } from '../http/http-error.js';
import { contentOf, unwrap } from './content.js';
import { Spelled, type Envelope } from './envelope.js';
import { admits, sendData, type Exchange } from './exchange.js';
import { replyEncoding } from './media.js';
import { parseParameters } from './parameters.js';

/** Each operation as an empty leaf (RFC 8040 §3.3.2). */
export function operationList({ operations }: Schema): Envelope {
  const leaf = ({ name, module }: Operation): Spelled =>
    new Spelled([null], () => `<${name} xmlns="${escapeXml(module.namespace)}"/>`);
  return Object.fromEntries([...operations].map(([member, operation]) => [member, leaf(operation)]));
}

/** RFC 8040 §3.6. */
export async function invokeOperation(exchange: Exchange, name: string): Promise<void> {
  const { request, reply, query, limits, datastore } = exchange;
  const { member, module, input, output } = operationNamed(datastore.schema, name);
  if (!admits(exchange, ['POST'])) return;
  parseParameters(query, []);
  const encoding = replyEncoding(request.headers);
  const result = await datastore.invoke(request.principal, member, () => {
    const content = contentOf(request, limits);
    return content?.names.length ? unwrap(content, module, 'input').decode(input, [{ member }]) : {};
  });
  if (result && output.children.size > 0) sendData(exchange, encoding, { node: output, value: result });
  else reply.code(Status.noContent).send();
}

function operationNamed(schema: Schema, name: string): Operation {
  try {
    return resolveOperation(schema, name);
  } catch (error) {
    throw error instanceof DataError ? notFound(error.message) : error;
  }
}
