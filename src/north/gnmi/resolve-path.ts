import type { status } from '@grpc/grpc-js';
import { expandPattern, type PathElement } from '../../datastore/read/pattern.js';
import type { Pattern } from '../../datastore/read/query.js';
import { DataError, quoted } from '../../yang/error.js';
import type { Schema } from '../../yang/schema.js';
import { invalidArgument, RpcError } from '../grpc/status.js';
import type { GnmiPath } from './messages.js';

/** A prefix and a path, joined (§2.4.1). */
export interface ResolvedPath {
  /** As the client wrote them. */
  readonly elements: readonly PathElement[];
  readonly origin: string;
  /** The module that the origin names, if it names one. */
  readonly module?: string;
  /** The places in the schema that it stands for: one, unless it has a wildcard for a name. */
  readonly patterns: readonly Pattern[];
}

/** Clients use all of these for "the YANG tree". */
const WHOLE_TREE = new Set(['', 'openconfig', 'rfc7951']);
/** No model is half as deep, and each `...` costs a walk of the schema. */
const MAX_ELEMENTS = 32;
const NAME = /^(?:[A-Za-z_][\w.-]*:)?[A-Za-z_][\w.-]*$/;

export function isWildcard(name: string): boolean {
  return name === '*' || name === '...';
}

/** `unknown` is the status for a well-formed path that no model has, which differs between RPCs (§3.3.4, §3.4.7). */
export function resolvePath(
  schema: Schema,
  prefix: GnmiPath | undefined,
  path: GnmiPath | undefined,
  unknown: status,
): ResolvedPath {
  const elements = [...elementsOf(prefix), ...elementsOf(path)];
  const origin = path?.origin || prefix?.origin || '';
  if (prefix?.origin && prefix.origin !== origin) throw invalidArgument('the prefix and the path differ in origin');
  if (!WHOLE_TREE.has(origin) && !schema.modules.has(origin)) {
    throw new RpcError(unknown, `unknown origin ${quoted(origin)}; leave it out, or name a YANG module`);
  }
  const module = WHOLE_TREE.has(origin) ? undefined : origin;
  try {
    const patterns = module === undefined ? expandPattern(schema, elements) : expandWithin(schema, module, elements);
    return { elements, origin, module, patterns };
  } catch (error) {
    throw error instanceof DataError && error.tag === 'unknown-element' ? new RpcError(unknown, error.message) : error;
  }
}

function elementsOf(path: GnmiPath | undefined): PathElement[] {
  if (!path) return [];
  // Ignoring the old field would turn the path into the root, and a delete into a delete of everything.
  if (path.elem.length === 0 && path.element.length > 0) {
    throw invalidArgument('the path field "element" is obsolete; use "elem"');
  }
  if (path.elem.length > MAX_ELEMENTS) throw invalidArgument(`a path is over the limit of ${MAX_ELEMENTS} elements`);
  return path.elem.map(({ name = '', key = {} }) => {
    if (!isWildcard(name) && !NAME.test(name)) throw invalidArgument(`the path element ${quoted(name)} is not a name`);
    if (name === '...' && Object.keys(key).length > 0) throw invalidArgument('the path element "..." takes no keys');
    return { name, keys: key };
  });
}

function expandWithin(schema: Schema, module: string, elements: readonly PathElement[]): Pattern[] {
  const [top = { name: '*' }, ...rest] = elements.every(({ name }) => name === '...') ? [] : elements;
  const name = isWildcard(top.name) || top.name.includes(':') ? top.name : `${module}:${top.name}`;
  const patterns = expandPattern(schema, [{ ...top, name }, ...rest]);
  const within = patterns.filter(([first]) => first?.node.module.name === module);
  if (within.length === 0) throw new DataError('unknown-element', `the module ${module} has no such path`);
  return within;
}
