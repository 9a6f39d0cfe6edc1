import { DataError, quoted } from './error.js';
import type { Path } from './path.js';
import {
  isParent,
  qualifiedName,
  schemaOf,
  type DataNode,
  type Module,
  type Operation,
  type Schema,
  type SchemaNode,
} from './schema.js';
import { suggestion } from './suggest.js';

interface Named {
  readonly name: string;
  readonly module: Module;
}

/**
 * The child that a client means by `name` or `module:name`. A bare name is first sought in the parent's module, then
 * in ours, and then in any other, as long as only one has it.
 */
export function findChild(parent: SchemaNode, name: string): DataNode | undefined {
  return isParent(parent) ? findNamed(parent.children, name) : undefined;
}

/** As `findChild`, but throws, with a suggestion. `path` is that of the parent. */
export function resolveChild(parent: SchemaNode, name: string, path: Path): DataNode {
  const child = findChild(parent, name);
  if (!child) throw unknownChild(parent, name, path);
  return child;
}

/** The RPC that a client means by `name` or `module:name`. Throws, with a suggestion. */
export function resolveOperation(schema: Schema, name: string): Operation {
  const operation = findNamed(schema.operations, name);
  if (operation) return operation;
  throw new DataError('unknown-element', `no operation ${quoted(name)}${hint(name, schema.operations)}`);
}

export function unknownChild(parent: SchemaNode, name: string, path: Path): DataError {
  const advice = isParent(parent) ? hint(name, parent.children) : '';
  return new DataError('unknown-element', `unknown name ${quoted(name)}${advice}`, { schema: schemaOf(parent), path });
}

function findNamed<Item extends Named>(items: ReadonlyMap<string, Item>, name: string): Item | undefined {
  const exact = items.get(name);
  if (exact) return exact;
  const matches = [...items.values()].filter((item) => item.name === name || qualifiedName(item) === name);
  const preferred = matches.length > 1 ? matches.filter((item) => item.module.origin === 'own') : matches;
  return preferred.length === 1 ? preferred[0] : undefined;
}

function hint(name: string, items: ReadonlyMap<string, Named>): string {
  const known = [...items.values()];
  const bare = name.slice(name.indexOf(':') + 1);
  const namesakes = known.filter((item) => item.name === bare).map((item) => `"${qualifiedName(item)}"`);
  if (namesakes.length > 0) return `; did you mean ${namesakes.join(' or ')}?`;
  return suggestion(name, known.map(bare === name ? (item) => item.name : qualifiedName));
}
