import { leafText, type LeafValue } from '../data.js';
import { isParent } from '../schema.js';
import { valueType } from '../type.js';
import type { Operator, XPath } from './expression.js';
import type { DataTree, Instance } from './tree.js';

export type Value = string | number | boolean | readonly Instance[];
type Scalar = string | number | boolean;

/** What stays the same throughout one expression. */
export interface Scope {
  readonly tree: DataTree;
  readonly xpath: XPath;
  readonly current: Instance;
}

/** The context node, and its place among the nodes being filtered. */
export interface Focus {
  readonly node: Instance;
  readonly position: number;
  readonly size: number;
}

const NUMBER = /^\s*-?(\d+(\.\d*)?|\.\d+)\s*$/;

export function toNodes(value: Value | undefined): readonly Instance[] {
  return typeof value === 'object' ? value : [];
}

export function toBoolean(value: Value): boolean {
  return typeof value === 'object' ? value.length > 0 : Boolean(value);
}

export function toText(scope: Scope, value: Value): string {
  if (typeof value !== 'object') return String(value);
  return value[0] ? textOf(scope, value[0]) : '';
}

export function toNumber(scope: Scope, value: Value): number {
  if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
  const text = toText(scope, value);
  return NUMBER.test(text) ? Number(text) : NaN;
}

export function textOf(scope: Scope, instance: Instance): string {
  if (!isParent(instance.node)) return leafText(instance.value as LeafValue);
  const children = scope.tree.allChildren(instance);
  return children.map((child) => textOf(scope, child)).join('');
}

/** The `module:name` of an identity that the expression names with its own prefixes. */
export function identityName({ xpath }: Scope, reference: string): string {
  const colon = reference.indexOf(':');
  const module = xpath.prefixes.get(reference.slice(0, Math.max(colon, 0)));
  return module ? `${module}:${reference.slice(colon + 1)}` : reference;
}

/** XPath 1.0 §3.4: a comparison with nodes holds if it holds for any one of them. */
export function compare(scope: Scope, operator: Operator, left: Value, right: Value): boolean {
  const rights = operands(scope, right, left);
  return operands(scope, left, right).some((a) => rights.some((b) => compareScalars(scope, operator, a, b)));
}

/** What a value stands for when it is compared with another. */
function operands(scope: Scope, value: Value, other: Value): Scalar[] {
  if (typeof value === 'object') {
    return typeof other === 'boolean' ? [toBoolean(value)] : value.map((instance) => textOf(scope, instance));
  }
  const node = toNodes(other)[0]?.node;
  const isIdentity = node && !isParent(node) && valueType(node.type).kind === 'identityref';
  return [isIdentity && typeof value === 'string' ? identityName(scope, value) : value];
}

function compareScalars(scope: Scope, operator: Operator, a: Scalar, b: Scalar): boolean {
  if (operator === '=' || operator === '!=') return equal(scope, a, b) === (operator === '=');
  const [x, y] = [toNumber(scope, a), toNumber(scope, b)];
  if (x === y) return operator === '<=' || operator === '>=';
  return operator.startsWith('<') ? x < y : x > y;
}

function equal(scope: Scope, a: Scalar, b: Scalar): boolean {
  if (typeof a === typeof b) return a === b;
  if (typeof a === 'boolean' || typeof b === 'boolean') return toBoolean(a) === toBoolean(b);
  return toNumber(scope, a) === toNumber(scope, b);
}
