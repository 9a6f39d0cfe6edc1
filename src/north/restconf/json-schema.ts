import type { DataNode, ParentNode } from '../../yang/schema.js';
import { valueType, type LeafType } from '../../yang/type.js';

/** The JSON Schema of a value as RFC 7951 §6 encodes it. */
export function typeSchema(declared: LeafType): object {
  const type = valueType(declared);
  switch (type.kind) {
    case 'integer': {
      if (type.bits === 64) return { type: 'string', format: type.signed ? 'int64' : 'uint64', pattern: '^-?[0-9]+$' };
      const { intervals } = type.range;
      return { type: 'integer', minimum: Number(intervals[0]?.min), maximum: Number(intervals.at(-1)?.max) };
    }
    case 'decimal64':
      return { type: 'string', format: 'decimal', pattern: '^-?[0-9]+(\\.[0-9]+)?$' };
    case 'boolean':
      return { type: 'boolean' };
    case 'empty':
      return { type: 'array', items: { type: 'null' }, minItems: 1, maxItems: 1 };
    case 'enumeration':
      return { type: 'string', enum: [...type.names.keys()] };
    case 'identityref':
      return { type: 'string', enum: [...type.identities.keys()] };
    case 'union':
      return { anyOf: type.members.map(typeSchema) };
    case 'binary':
      return { type: 'string', contentEncoding: 'base64' };
    default:
      return { type: 'string', format: type.typedef?.name };
  }
}

/** Collects the JSON Schemas of containers and list entries, each once, under the name of its path. */
export class Components {
  readonly schemas: Record<string, object> = {};

  /** A reference to the schema of the root, a container or a list entry. */
  object(node: ParentNode, name: string): object {
    const children = [...node.children.values()];
    const always = (child: DataNode): boolean =>
      child.kind === 'leaf' &&
      (child.isKey || (child.config && child.mandatory && !child.within && !child.whens.length));
    this.schemas[name] ??= {
      type: 'object',
      description: node.kind === 'root' ? undefined : node.description,
      properties: Object.fromEntries(
        children.map((child) => [child.member, this.member(child, childName(name, child))]),
      ),
      required: children.filter(always).map(({ member }) => member),
    };
    return { $ref: `#/components/schemas/${name}` };
  }

  member(node: DataNode, name: string): object {
    const access = node.config ? {} : { readOnly: true };
    if (node.kind === 'container') return { ...this.object(node, name), ...access };
    if (node.kind === 'list') return { type: 'array', items: this.object(node, name), ...access };
    const about = { description: node.description, 'x-units': node.units, ...access };
    if (node.kind === 'leaf') return { ...typeSchema(node.type), default: node.default, ...about };
    return { type: 'array', items: typeSchema(node.type), ...about };
  }
}

export const ROOT_NAME = 'data';

export function childName(parent: string, { member }: { readonly member: string }): string {
  const name = member.replace(':', '_');
  return parent === ROOT_NAME ? name : `${parent}.${name}`;
}
