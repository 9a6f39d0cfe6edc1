import { isParent, type DataNode, type ParentNode, type Schema, type SchemaNode } from '../../yang/schema.js';
import { targetOf } from './pattern.js';
import type { DefaultsMode, Fields, PatternStep, Query } from './query.js';

/** The part of the schema that a query asks for. Nothing outside of it is ever read. */
export interface Shape<Node extends SchemaNode = DataNode> {
  readonly node: Node;
  readonly children: readonly Shape[];
  /** Present on the levels that the query's pattern names. */
  readonly step?: PatternStep;
  /** At or below the end of the pattern. */
  readonly matched: boolean;
  /** Has no paths below it: a leaf, a leaf-list or a keyless list. */
  readonly atomic: boolean;
  /** Neither is nor holds a list with keys, so its size is bounded. */
  readonly flat: boolean;
  /** The indexes of the children that are not flat. */
  readonly branches: readonly number[];
  /** It, or something in it, is state. */
  readonly readsState: boolean;
  readonly defaults: DefaultsMode;
}

/** -1 if the shape has no such child. */
export function indexOfChild({ children }: Shape<SchemaNode>, member: string): number {
  let index = children.length - 1;
  while (index >= 0 && children[index]?.node.member !== member) index--;
  return index;
}

/** The shape from the root, through the pattern, to all that is wanted under it. Undefined if that is nothing. */
export function shapeOf(schema: Schema, query: Query): Shape<Schema> | undefined {
  const { pattern, content = 'all', defaults = 'explicit', outline = false, modules } = query;
  const depth = query.depth ?? Infinity;

  const make = <Node extends SchemaNode>(node: Node, children: readonly Shape[]): Shape<Node> => {
    const atomic = !isParent(node) || (node.kind === 'list' && node.keys.length === 0);
    const branches = children.flatMap(({ flat }, index) => (flat ? [] : index));
    const flat = atomic || (node.kind !== 'list' && branches.length === 0);
    const readsState = (node.kind !== 'root' && !node.config) || children.some((child) => child.readsState);
    return { node, children, step: undefined, matched: true, atomic, flat, branches, readsState, defaults };
  };

  const wanted = (node: DataNode): boolean =>
    (content === 'all' || node.config === (content === 'config')) && (modules?.has(node.module.name) ?? true);

  const holdsWanted = (node: DataNode): boolean =>
    wanted(node) || (isParent(node) && [...node.children.values()].some(holdsWanted));

  const below = (parent: ParentNode, levels: number, fields?: Fields): Shape[] => {
    const chosen = fields?.size ? fields : undefined;
    const shapes: Shape[] = [];
    for (const node of parent.children.values()) {
      if (node.kind === 'leaf' && node.isKey) shapes.push(make(node, []));
      else if ((chosen ? chosen.has(node.member) : levels > 0) && holdsWanted(node)) {
        // Chosen fields and their ancestors are at the level of the match (RFC 8040 §4.8.2).
        const left = chosen ? levels : levels - 1;
        if (!isParent(node)) shapes.push(make(node, []));
        else if (left > 0 || outline || chosen) shapes.push(make(node, below(node, left, chosen?.get(node.member))));
      }
    }
    return shapes;
  };

  const target = targetOf(schema, pattern);
  const children = isParent(target) ? below(target, depth, query.fields) : [];
  if (target.kind === 'root') return make(schema, children);
  if (!holdsWanted(target)) return undefined;
  const chain = pattern.reduceRight<readonly Shape[]>(
    (inner, step, index) => [{ ...make(step.node, inner), step, matched: index === pattern.length - 1 }],
    children,
  );
  return { ...make(schema, chain), matched: false };
}

/** Equal for shapes that select the same data. */
export function shapeId({ node, step, children, defaults }: Shape<SchemaNode>): string {
  const name = node.kind === 'root' ? defaults : node.member;
  return `${name}${step ? JSON.stringify(step.keys ?? []) : ''}(${children.map(shapeId).join()})`;
}
