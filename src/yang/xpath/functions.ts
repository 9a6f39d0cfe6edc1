import type { LeafValue } from '../data.js';
import { isParent } from '../schema.js';
import type { LeafType } from '../type.js';
import { typeOfValue } from '../value.js';
import { xsdRegex } from '../xsd-regex.js';
import type { Instance } from './tree.js';
import {
  identityName,
  textOf,
  toBoolean,
  toNodes,
  toNumber,
  toText,
  type Focus,
  type Scope,
  type Value,
} from './values.js';

interface XPathFunction {
  readonly min: number;
  readonly max: number;
  readonly call: (scope: Scope, args: readonly Value[], focus: Focus) => Value;
}

function nullary(call: (scope: Scope, focus: Focus) => Value): XPathFunction {
  return { min: 0, max: 0, call: (scope, _, focus) => call(scope, focus) };
}

/** With `min` 0, the argument defaults to the context node. */
function unary(call: (scope: Scope, value: Value) => Value, min = 1): XPathFunction {
  return { min, max: 1, call: (scope, [value], focus) => call(scope, value ?? [focus.node]) };
}

function ofTexts(call: (a: string, b: string) => Value): XPathFunction {
  return { min: 2, max: 2, call: (scope, [a = '', b = '']) => call(toText(scope, a), toText(scope, b)) };
}

function ofNumber(call: (value: number) => number): XPathFunction {
  return unary((scope, value) => call(toNumber(scope, value)));
}

function ofNodesAndText(call: (scope: Scope, nodes: readonly Instance[], text: string) => Value): XPathFunction {
  return { min: 2, max: 2, call: (scope, [nodes, text = '']) => call(scope, toNodes(nodes), toText(scope, text)) };
}

function typeOf(instance: Instance | undefined): LeafType | undefined {
  return instance && !isParent(instance.node) ? typeOfValue(instance.node, instance.value as LeafValue) : undefined;
}

function derivedFrom(orSelf: boolean): XPathFunction {
  return ofNodesAndText((scope, nodes, reference) => {
    const base = identityName(scope, reference);
    return nodes.some((instance) => {
      const [type, name] = [typeOf(instance), textOf(scope, instance)];
      if (type?.kind !== 'identityref') return false;
      return (orSelf && name === base) || type.identities.get(name)?.ancestors.has(base);
    });
  });
}

function enumValue(scope: Scope, nodes: Value): number {
  const type = typeOf(toNodes(nodes)[0]);
  return (type?.kind === 'enumeration' ? type.names.get(toText(scope, nodes)) : undefined) ?? NaN;
}

function bitIsSet(scope: Scope, nodes: readonly Instance[], bit: string): boolean {
  return typeOf(nodes[0])?.kind === 'bits' && toText(scope, nodes).split(' ').includes(bit);
}

function deref({ tree }: Scope, nodes: Value): Value {
  const [first] = toNodes(nodes);
  return first && !isParent(first.node) ? tree.referents(first, first.node.type) : [];
}

/** XPath 1.0 §4 and RFC 7950 §10. A module that calls any other function is refused. */
export const FUNCTIONS = new Map<string, XPathFunction>(
  Object.entries({
    true: nullary(() => true),
    false: nullary(() => false),
    last: nullary((_, focus) => focus.size),
    position: nullary((_, focus) => focus.position),
    current: nullary((scope) => [scope.current]),
    boolean: unary((_, value) => toBoolean(value)),
    not: unary((_, value) => !toBoolean(value)),
    count: unary((_, nodes) => toNodes(nodes).length),
    sum: unary((scope, nodes) => toNodes(nodes).reduce((sum, node) => sum + toNumber(scope, [node]), 0)),
    number: unary(toNumber, 0),
    floor: ofNumber(Math.floor),
    ceiling: ofNumber(Math.ceil),
    round: ofNumber(Math.round),
    string: unary(toText, 0),
    'string-length': unary((scope, value) => [...toText(scope, value)].length, 0),
    concat: { min: 2, max: Infinity, call: (scope, args) => args.map((value) => toText(scope, value)).join('') },
    contains: ofTexts((text, part) => text.includes(part)),
    'starts-with': ofTexts((text, part) => text.startsWith(part)),
    'substring-before': ofTexts((text, part) => text.slice(0, Math.max(text.indexOf(part), 0))),
    'substring-after': ofTexts((text, part) =>
      text.includes(part) ? text.slice(text.indexOf(part) + part.length) : '',
    ),
    're-match': ofTexts((text, pattern) => xsdRegex(pattern).test(text)),
    deref: unary(deref),
    'derived-from': derivedFrom(false),
    'derived-from-or-self': derivedFrom(true),
    'enum-value': unary(enumValue),
    'bit-is-set': ofNodesAndText(bitIsSet),
  } satisfies Record<string, XPathFunction>),
);
