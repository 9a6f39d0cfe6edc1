import { expect, test } from 'vitest';
import { loadServedSchema } from '../../../src/translate/schema.js';
import { all, one, parseStatements } from '../../../src/yang/compile/statement.js';
import { memberTypes } from '../../../src/yang/type.js';
import { reference } from '../../support/reference.js';
import { yanglint } from './official.js';

const schema = loadServedSchema();
const declared = [...schema.modules.values()].filter(({ origin, implemented }) => origin === 'extra' && implemented);

/** The official modules as libyang compiles them: groupings, augments and typedefs resolved. */
const official = new Map(
  yanglint('-Q', '-i', '-f', 'info', ...declared.map((it) => reference('ietf-yang', `${it.name}@${it.revision}.yang`)))
    .split(/^(?=module )/m)
    // libyang 2.1 escapes neither quotes nor backslashes in some arguments, and we need none of those.
    .map((text) =>
      text.replace(/^ *(must|when) ".*"( \{|;)$/gm, '$1 x$2').replace(/^ *pattern ".*"( \{|;)$/gm, 'pattern x$1'),
    )
    .map((text) => parseStatements(text))
    .map((module) => [module.argument, module]),
);

const childrenOf = (holder) =>
  holder.children.flatMap((child) => (['choice', 'case'].includes(child.keyword) ? childrenOf(child) : [child]));
const find = (holder, keyword, name) =>
  childrenOf(holder).find((child) => child.keyword === keyword && child.argument === name);
const membersOf = (type) => (all(type, 'type').length > 0 ? all(type, 'type').flatMap(membersOf) : [type]);

/** Whether the official type holds every name that ours does, and is written the same way. */
function fits(ours, theirs) {
  const name = ours.kind === 'integer' ? `${ours.signed ? '' : 'u'}int${ours.bits}` : ours.kind;
  if (theirs.argument !== name) return false;
  if (name === 'decimal64') return one(theirs, 'fraction-digits').argument === String(ours.fractionDigits);
  if (ours.names) {
    const names = all(theirs, name === 'bits' ? 'bit' : 'enum').map(({ argument }) => argument);
    return names.filter((it) => ours.names.has(it)).join() === [...ours.names.keys()].join();
  }
  const identities = [...(ours.identities?.values() ?? [])];
  return identities.every((it) => derives(official.get(it.module.name), it.name, one(theirs, 'base').argument));
}

function derives(module, name, base) {
  const derived = all(find(module, 'identity', base) ?? { children: [] }, 'derived');
  return derived.some(({ argument }) => argument === name || derives(module, name, argument));
}

function* faults(node, theirs, path) {
  if (!theirs) return yield `${path} is not an official ${node.kind}`;
  if (node.type) {
    const members = membersOf(one(theirs, 'type'));
    const fitting = memberTypes(node.type).every((ours) => members.some((member) => fits(ours, member)));
    if (!fitting) yield `${path} has another type`;
    return;
  }
  // libyang 2.1 prints keys with nothing between them.
  const keys = one(theirs, 'key')?.argument.replaceAll(' ', '');
  if (node.keys?.map(({ name }) => name).join('') !== keys) yield `${path} has other keys`;
  if (Boolean(node.presence) !== (one(theirs, 'presence')?.argument === 'true')) yield `${path} differs in presence`;
  for (const child of node.children.values()) {
    yield* faults(child, find(theirs, child.kind, child.name), `${path}/${child.name}`);
  }
}

test.each(declared)('what we declare of $name is in the official module, with the same keys and types', (module) => {
  const theirs = official.get(module.name);
  const ours = (nodes) => [...nodes.values()].filter((node) => node.module === module);
  expect(one(theirs, 'namespace').argument).toBe(module.namespace);
  expect([
    ...ours(schema.children).flatMap((it) => [...faults(it, find(theirs, it.kind, it.name), it.name)]),
    ...ours(schema.notifications).flatMap((it) => [...faults(it, find(theirs, 'notification', it.name), it.name)]),
    ...ours(schema.operations).flatMap((it) => [
      ...faults(it.input, one(find(theirs, 'rpc', it.name), 'input'), it.name),
    ]),
    ...ours(schema.identities).flatMap(({ name }) => (find(theirs, 'identity', name) ? [] : `no identity ${name}`)),
  ]).toEqual([]);
});
