import type { SchemaNode } from '../schema.js';

export type Operator = 'or' | 'and' | '=' | '!=' | '<' | '<=' | '>' | '>=' | '+' | '-' | '*' | 'div' | 'mod' | '|';

export interface ChildStep {
  readonly axis: 'child';
  /** Absent for a name without a prefix, which is in the module of the node that the expression is on. */
  readonly module?: string;
  /** May be `*`. */
  readonly name: string;
  readonly predicates: readonly Expression[];
}

export type LocationStep = ChildStep | { readonly axis: 'parent' | 'self' };

export interface LocationPath {
  readonly kind: 'path';
  readonly start: 'root' | 'context' | Expression;
  readonly steps: readonly LocationStep[];
}

export type Expression =
  | LocationPath
  | { readonly kind: 'literal'; readonly value: string | number }
  | { readonly kind: 'binary'; readonly operator: Operator; readonly left: Expression; readonly right: Expression }
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly Expression[] }
  | { readonly kind: 'filter'; readonly nodes: Expression; readonly predicates: readonly Expression[] };

/** An XPath 1.0 expression of a must, when or path statement (RFC 7950 §6.4). */
export interface XPath {
  readonly text: string;
  readonly expression: Expression;
  /** The module of names without a prefix. */
  readonly module: string;
  /** Module names by prefix, for the identities named in strings. The empty prefix is the module it is written in. */
  readonly prefixes: ReadonlyMap<string, string>;
}

/** The member of `parent` that a step names, in an expression whose bare names are in `module`. */
export function memberName(parent: SchemaNode, step: ChildStep, module: string): string {
  const wanted = step.module ?? module;
  return parent.kind !== 'root' && parent.module.name === wanted ? step.name : `${wanted}:${step.name}`;
}
