import type { LeafValue } from '../data.js';
import { joinKey, type Path, type Step } from '../path.js';
import { isParent, type DataNode, type LeafListNode, type LeafNode, type Schema, type SchemaNode } from '../schema.js';
import type { LeafType } from '../type.js';
import { Mismatch, type Spelling } from './mismatch.js';

type ReadValue = (node: LeafNode | LeafListNode, type: LeafType, spelling: Spelling) => LeafValue | Mismatch;

const STEP = /\/([\w.:-]+)((?:\[(?:[^\]'"]|'[^']*'|"[^"]*")*\])*)/gy;
const PREDICATE = /\[\s*([\w.:-]+)\s*=\s*('[^']*'|"[^"]*")\s*\]/gy;

/** The matches, if together they are the whole text. */
function tile(text: string, pattern: RegExp): RegExpExecArray[] | undefined {
  const matches = [...text.matchAll(pattern)];
  return matches.reduce((length, [match]) => length + match.length, 0) === text.length ? matches : undefined;
}

/** RFC 7950 §9.13 and RFC 7951 §6.11. Entries are named by key, so those of a keyless list cannot be. */
export function readInstanceIdentifier(schema: Schema, spelling: Spelling, read: ReadValue): Path | undefined {
  const path: Step[] = [];
  let parent: SchemaNode = schema;
  for (const [, name = '', predicates = ''] of tile(spelling.text, STEP) ?? []) {
    const node = childNamed(parent, name, spelling);
    const tests = tile(predicates, PREDICATE);
    if (!node || !tests) return undefined;
    const keys = node.kind === 'list' ? node.keys : node.kind === 'leaf-list' ? [node] : [];
    if (tests.length !== keys.length || (node.kind === 'list' && keys.length === 0)) return undefined;
    const values: LeafValue[] = [];
    for (const key of keys) {
      const test = tests.find(([, label = '']) => (label === '.' ? node : childNamed(node, label, spelling)) === key);
      const value = test?.[2] && read(key, key.type, { ...spelling, form: 'text', text: test[2].slice(1, -1) });
      if (!test || value === undefined || value instanceof Mismatch) return undefined;
      values.push(value);
    }
    path.push(keys.length > 0 ? { member: node.member, key: joinKey(values) } : { member: node.member });
    parent = node;
  }
  return path.length > 0 ? path : undefined;
}

/** In XML every name has a prefix; in JSON a name is a member name. */
function childNamed(parent: SchemaNode, reference: string, { moduleOf }: Spelling): DataNode | undefined {
  if (!isParent(parent)) return undefined;
  if (!moduleOf) return parent.children.get(reference);
  const [prefix = '', name] = reference.split(':');
  const module = moduleOf(prefix);
  return [...parent.children.values()].find((child) => child.name === name && child.module.name === module);
}
