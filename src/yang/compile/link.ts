import type { LeafValue } from '../data.js';
import { childOf } from '../path.js';
import type { LeafListNode, LeafNode, SchemaNode } from '../schema.js';
import { schemaOf } from '../schema.js';
import { memberTypes, type LeafrefType } from '../type.js';
import { Mismatch } from '../value/mismatch.js';
import { readValue } from '../value/read.js';
import { memberName, type ChildStep, type Expression, type LocationPath } from '../xpath/expression.js';
import type { Library } from './library.js';
import { refuse, type Statement } from './statement.js';

/** A leaf or leaf-list, with what has to wait until the whole tree is there. */
export interface Unlinked {
  readonly node: LeafNode | LeafListNode;
  readonly statement: Statement;
  readonly defaults: readonly Statement[];
}

/** Gives leafrefs their targets, and then reads the defaults, whose types may be those of the targets. */
export function linkLeaves(library: Library, leaves: readonly Unlinked[]): void {
  for (const leaf of leaves) for (const type of leafrefsOf(leaf.node)) linkLeafref(leaf, type);
  for (const { node, statement } of leaves) refuseLoop(node, statement, []);
  for (const { node, defaults } of leaves) {
    if (defaults.length === 0 || (node.kind === 'leaf' && node.isKey)) continue;
    const values = defaults.map((statement) => defaultValue(library, node, statement));
    Object.assign(node, node.kind === 'leaf' ? { default: values[0] } : { defaults: values });
  }
}

function leafrefsOf(node: LeafNode | LeafListNode): LeafrefType[] {
  return memberTypes(node.type).filter((type) => type.kind === 'leafref');
}

function linkLeafref({ node, statement }: Unlinked, type: LeafrefType): void {
  const { expression, text, module } = type.path;
  if (expression.kind !== 'path' || typeof expression.start !== 'string') refuse(statement, `"${text}" is not a path`);
  let target: SchemaNode | undefined = expression.start === 'root' ? schemaOf(node) : node;
  for (const step of expression.steps) {
    if (step.axis === 'child') target = target && childOf(target, memberName(target, step, module));
    else if (step.axis === 'parent') target = target?.kind === 'root' ? undefined : target?.parent;
  }
  if (target?.kind !== 'leaf' && target?.kind !== 'leaf-list') refuse(statement, `"${text}" leads to no leaf`);
  if (node.config && type.requireInstance && !target.config) {
    refuse(statement, `"${text}" is state, so it needs "require-instance false"`);
  }
  const byKey = target.kind === 'leaf' && target.isKey;
  Object.assign(type, { target, path: { ...type.path, expression: byKey ? withKeyTest(expression) : expression } });
}

/** Turns `/list/key` into `/list[key = current()]/key`, which is one look-up however long the list is. */
function withKeyTest(path: LocationPath): LocationPath {
  const [list, key] = path.steps.slice(-2);
  if (list?.axis !== 'child' || !key) return path;
  const test: Expression = {
    kind: 'binary',
    operator: '=',
    left: { kind: 'path', start: 'context', steps: [key] },
    right: { kind: 'call', name: 'current', args: [] },
  };
  const tested: ChildStep = { ...list, predicates: [...list.predicates, test] };
  return { ...path, steps: path.steps.with(-2, tested) };
}

function refuseLoop(node: LeafNode | LeafListNode, statement: Statement, referrers: readonly SchemaNode[]): void {
  if (referrers.includes(node)) refuse(statement, 'the leafrefs form a loop');
  for (const { target } of leafrefsOf(node)) refuseLoop(target, statement, [...referrers, node]);
}

function defaultValue(library: Library, node: LeafNode | LeafListNode, statement: Statement): LeafValue {
  const { prefixes } = library.sourceOf(statement);
  const moduleOf = (prefix: string): string | undefined => prefixes.get(prefix);
  const value = readValue(node, node.type, { text: statement.argument, form: 'text', moduleOf });
  return value instanceof Mismatch ? refuse(statement, `bad default: ${value.reason}`) : value;
}
