import { KEY_SEPARATOR, type EntryKey } from '../data.js';
import { childOf, pathId } from '../path.js';
import type { LeafNode, ListNode } from '../schema.js';
import { valueType } from '../type.js';
import {
  memberName,
  type ChildStep,
  type Expression,
  type LocationPath,
  type Operator,
  type XPath,
} from './expression.js';
import { FUNCTIONS } from './functions.js';
import type { DataTree, Instance } from './tree.js';
import { compare, textOf, toBoolean, toNodes, toNumber, type Focus, type Scope, type Value } from './values.js';

const ARITHMETIC: Partial<Record<Operator, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  div: (a, b) => a / b,
  mod: (a, b) => a % b,
};

export function evaluateXPath(tree: DataTree, xpath: XPath, current: Instance): Value {
  return evaluate({ tree, xpath, current }, xpath.expression, alone(current));
}

function alone(node: Instance): Focus {
  return { node, position: 1, size: 1 };
}

function evaluate(scope: Scope, expression: Expression, focus: Focus): Value {
  switch (expression.kind) {
    case 'literal':
      return expression.value;
    case 'path':
      return walk(scope, expression, focus);
    case 'filter':
      return filter(scope, toNodes(evaluate(scope, expression.nodes, focus)), expression.predicates);
    case 'call': {
      const args = expression.args.map((argument) => evaluate(scope, argument, focus));
      return FUNCTIONS.get(expression.name)?.call(scope, args, focus) ?? [];
    }
    case 'binary': {
      const { operator } = expression;
      const left = evaluate(scope, expression.left, focus);
      const logical = operator === 'and' || operator === 'or';
      if (logical && toBoolean(left) === (operator === 'or')) return operator === 'or';
      const right = evaluate(scope, expression.right, focus);
      if (logical) return toBoolean(right);
      if (operator === '|') return distinct(scope, [...toNodes(left), ...toNodes(right)]);
      const arithmetic = ARITHMETIC[operator];
      return arithmetic?.(toNumber(scope, left), toNumber(scope, right)) ?? compare(scope, operator, left, right);
    }
  }
}

function walk(scope: Scope, { start, steps }: LocationPath, focus: Focus): readonly Instance[] {
  let nodes: readonly Instance[];
  if (typeof start === 'string') nodes = [start === 'root' ? scope.tree.root : focus.node];
  else nodes = toNodes(evaluate(scope, start, focus));
  for (const step of steps) {
    const only = nodes.length === 1 ? nodes[0] : undefined;
    if (step.axis === 'child') {
      nodes = only ? descend(scope, only, step) : nodes.flatMap((node) => descend(scope, node, step));
    } else if (step.axis === 'parent') {
      nodes = only?.parent
        ? [only.parent]
        : distinct(
            scope,
            nodes.flatMap((node) => node.parent ?? []),
          );
    }
  }
  return nodes;
}

function distinct({ tree }: Scope, nodes: readonly Instance[]): Instance[] {
  return [...new Map(nodes.map((node) => [pathId(tree.pathOf(node)), node])).values()];
}

function descend(scope: Scope, parent: Instance, step: ChildStep): readonly Instance[] {
  const { tree, xpath } = scope;
  if (step.name === '*') return filter(scope, tree.allChildren(parent), step.predicates);
  const node = childOf(parent.node, memberName(parent.node, step, xpath.module));
  if (!node) return [];
  const keys = node.kind === 'list' ? keysAskedFor(scope, node, step.predicates) : undefined;
  if (!keys || node.kind !== 'list') return filter(scope, tree.children(parent, node), step.predicates);
  const entries = keys.map((key) => tree.entry(parent, node, key)).filter((entry) => entry !== undefined);
  return filter(scope, entries, step.predicates.slice(node.keys.length));
}

function filter(scope: Scope, candidates: readonly Instance[], predicates: readonly Expression[]): readonly Instance[] {
  let nodes = candidates;
  for (const predicate of predicates) {
    const size = nodes.length;
    nodes = nodes.filter((node, i) => {
      const value = evaluate(scope, predicate, { node, position: i + 1, size });
      return typeof value === 'number' ? value === i + 1 : toBoolean(value);
    });
  }
  return nodes;
}

/** If the first predicates are `[key = ...]` for every key, the entries are looked up and the others never read. */
function keysAskedFor(scope: Scope, list: ListNode, predicates: readonly Expression[]): EntryKey[] | undefined {
  let keys: EntryKey[] | undefined;
  const leading = predicates.slice(0, list.keys.length);
  for (const leaf of list.keys) {
    const wanted = leading.map((predicate) => comparedWith(scope, leaf, predicate)).find(Boolean);
    const texts = wanted && keyTexts(scope, leaf, evaluate(scope, wanted, alone(scope.current)));
    if (!texts) return undefined;
    keys = keys?.flatMap((key) => texts.map((text) => key + KEY_SEPARATOR + text)) ?? texts;
  }
  return keys;
}

/** Undefined where equality is not that of canonical text. */
function keyTexts(scope: Scope, leaf: LeafNode, value: Value): string[] | undefined {
  if (typeof value === 'string') return valueType(leaf.type).kind === 'identityref' ? undefined : [value];
  if (typeof value !== 'object') return undefined;
  const texts = value.map((node) => textOf(scope, node));
  return texts.length > 1 ? [...new Set(texts)] : texts;
}

function comparedWith(scope: Scope, leaf: LeafNode, predicate: Expression): Expression | undefined {
  if (predicate.kind !== 'binary' || predicate.operator !== '=') return undefined;
  const { left, right } = predicate;
  if (left.kind !== 'path' || left.start !== 'context' || left.steps.length !== 1) return undefined;
  const [step] = left.steps;
  if (step?.axis !== 'child' || step.predicates.length > 0) return undefined;
  return memberName(leaf.parent, step, scope.xpath.module) === leaf.member && isFixed(right) ? right : undefined;
}

/** Whether the expression has the same value for every entry. */
function isFixed(expression: Expression): boolean {
  if (expression.kind === 'call') {
    return expression.name === 'current' || (expression.args.length > 0 && expression.args.every(isFixed));
  }
  if (expression.kind !== 'path') return expression.kind === 'literal';
  return typeof expression.start === 'string' ? expression.start === 'root' : isFixed(expression.start);
}
