import type { FastifyReply } from 'fastify';
import { escapeXml } from '../../yang/xml/encode.js';
import { DATA_TYPE, type Encoding } from './media.js';

/** A module's two spellings. */
export interface Namespace {
  readonly name: string;
  readonly namespace: string;
}

const ietf = (name: string): Namespace => ({ name, namespace: `urn:ietf:params:xml:ns:yang:${name}` });

export const RESTCONF = ietf('ietf-restconf');
export const YANG_PATCH = ietf('ietf-yang-patch');

/** A value whose XML is not just its JSON as text. */
export class Spelled {
  constructor(
    private readonly json: unknown,
    readonly xml: (member: string) => string,
  ) {}

  toJSON(): unknown {
    return this.json;
  }
}

/** The protocol's own messages, which have no schema here. `null` is the value of an empty leaf, within an array. */
export type Envelope =
  string | null | undefined | Spelled | readonly Envelope[] | { readonly [member: string]: Envelope };

function xmlOf(member: string, value: Envelope, attributes = ''): string {
  if (value === undefined) return '';
  if (value instanceof Spelled) return value.xml(member);
  if (Array.isArray(value)) return value.map((item: Envelope) => xmlOf(member, item)).join('');
  const content =
    typeof value === 'string'
      ? escapeXml(value)
      : Object.entries(value ?? {})
          .map(([name, inner]: [string, Envelope]) => xmlOf(name, inner))
          .join('');
  return content ? `<${member}${attributes}>${content}</${member}>` : `<${member}${attributes}/>`;
}

export function sendEnvelope(
  reply: FastifyReply,
  encoding: Encoding,
  module: Namespace,
  name: string,
  value: Envelope,
): FastifyReply {
  const text =
    encoding === 'json'
      ? JSON.stringify({ [`${module.name}:${name}`]: value })
      : xmlOf(name, value, ` xmlns="${module.namespace}"`);
  return sendText(reply, encoding, `${text}\n`);
}

/** As bytes, because fastify adds a charset to text, and these media types take no parameters (RFC 8040 §11.3). */
export function sendText(reply: FastifyReply, encoding: Encoding, text: string): FastifyReply {
  return reply.type(DATA_TYPE[encoding]).send(Buffer.from(text));
}
