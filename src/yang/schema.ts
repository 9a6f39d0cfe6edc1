import type { LeafValue } from './data.js';
import type { Identity, LeafType } from './type.js';
import type { XPath } from './xpath/expression.js';

export interface Module {
  readonly name: string;
  readonly namespace: string;
  readonly prefix: string;
  /** The newest one. */
  readonly revision?: string;
  readonly organization?: string;
  readonly description?: string;
  /** `own` is from our yang/ folder, `extra` was passed as text, and `built-in` only lends its types to the others. */
  readonly origin: 'own' | 'extra' | 'built-in';
  /** False if it has nothing that data could use but types and groupings (RFC 7950 §5.6.5). */
  readonly implemented: boolean;
  /** All are supported, so `if-feature` is not needed. */
  readonly features: readonly string[];
  /** The YANG source. Only that of an `own` module is fit to publish. */
  readonly text: string;
}

/** What a data object may hold. Choices and cases are not levels of the data, so their nodes are children here. */
interface Interior {
  /** By member name, in the schema's order, with a list's keys first. */
  readonly children: ReadonlyMap<string, DataNode>;
  /** Nested ones too. */
  readonly choices: readonly Choice[];
}

/** Compiled modules, and the root of their data tree. */
export interface Schema extends Interior {
  readonly kind: 'root';
  /** Each of these maps is keyed as RFC 7951 would name the thing: `module`, or `module:name`. */
  readonly modules: ReadonlyMap<string, Module>;
  readonly operations: ReadonlyMap<string, Operation>;
  readonly notifications: ReadonlyMap<string, ContainerNode>;
  readonly identities: ReadonlyMap<string, Identity>;
}

/** The `error-message` and `error-app-tag` of a rule (RFC 7950 §7.5.4). */
export interface Complaint {
  readonly message?: string;
  readonly appTag?: string;
}

interface Must extends Complaint {
  readonly xpath: XPath;
}

export interface When {
  readonly xpath: XPath;
  /** On a uses, augment, choice or case, the context is the parent (RFC 7950 §7.21.5). */
  readonly context: 'self' | 'parent';
}

export interface Choice {
  readonly name: string;
  readonly config: boolean;
  readonly mandatory: boolean;
  readonly defaultCase?: string;
  readonly cases: readonly Case[];
  /** The case that this choice is in. */
  readonly within?: Case;
  readonly whens: readonly When[];
}

export interface Case {
  readonly name: string;
  readonly choice: Choice;
  /** Those of nested choices too. */
  readonly nodes: readonly DataNode[];
}

/** A grouping whose nodes were taken over unchanged. Nodes of one `uses` share the object. */
export interface GroupingUse {
  readonly module: Module;
  readonly name: string;
}

export interface NodeBase {
  readonly name: string;
  readonly module: Module;
  /** Its name in the parent's `DataObject`: `module:name` at the top and where the module changes. */
  readonly member: string;
  readonly parent: ParentNode;
  /** Whether clients write it: true for configuration and RPC input; false for state, output and notifications. */
  readonly config: boolean;
  readonly description?: string;
  readonly musts: readonly Must[];
  /** Its own, and those of the uses, augments, choices and cases that lie between it and its parent. */
  readonly whens: readonly When[];
  /** The innermost case that it is in. */
  readonly within?: Case;
  /** Outermost first. */
  readonly groupings: readonly GroupingUse[];
}

export interface ContainerNode extends NodeBase, Interior {
  readonly kind: 'container';
  readonly presence: boolean;
}

export interface Sequence {
  readonly minElements: number;
  /** Infinity if unbounded. */
  readonly maxElements: number;
  readonly userOrdered: boolean;
}

export interface ListNode extends NodeBase, Interior, Sequence {
  readonly kind: 'list';
  /** Empty for a keyless state list. */
  readonly keys: readonly LeafNode[];
  readonly uniques: readonly (readonly LeafNode[])[];
  /** In the data tree, and in no other list: if it is configuration, each entry is a record of its own. */
  readonly outermost: boolean;
}

export interface LeafNode extends NodeBase {
  readonly kind: 'leaf';
  readonly type: LeafType;
  readonly units?: string;
  readonly default?: LeafValue;
  readonly mandatory: boolean;
  readonly isKey: boolean;
}

export interface LeafListNode extends NodeBase, Sequence {
  readonly kind: 'leaf-list';
  readonly type: LeafType;
  readonly units?: string;
  readonly defaults: readonly LeafValue[];
}

export type DataNode = ContainerNode | ListNode | LeafNode | LeafListNode;
export type ParentNode = Schema | ContainerNode | ListNode;
export type SchemaNode = Schema | DataNode;

/** An RPC. Its input and output are containers named so, and have no children if the module declares none. */
export interface Operation {
  readonly name: string;
  readonly module: Module;
  /** `module:name`. The path of its input is `[{ member }]`. */
  readonly member: string;
  readonly description?: string;
  readonly input: ContainerNode;
  readonly output: ContainerNode;
}

export function isParent(node: SchemaNode): node is ParentNode {
  return node.kind !== 'leaf' && node.kind !== 'leaf-list';
}

export function schemaOf(node: SchemaNode): Schema {
  return node.kind === 'root' ? node : schemaOf(node.parent);
}

/** `module:name`, as the top of a JSON document needs it. */
export function qualifiedName(node: { readonly module: Module; readonly name: string }): string {
  return `${node.module.name}:${node.name}`;
}

/** The nodes that cannot exist beside this one, being in other cases of its choices (RFC 7950 §7.9). */
export function rivalsOf(node: DataNode): DataNode[] {
  const rivals: DataNode[] = [];
  for (let own = node.within; own; own = own.choice.within) {
    for (const other of own.choice.cases) if (other !== own) rivals.push(...other.nodes);
  }
  return rivals;
}
