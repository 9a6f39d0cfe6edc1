import {
  entriesOf,
  leafText,
  memberOf,
  type DataObject,
  type DataValue,
  type EntryKey,
  type LeafValue,
  type List,
} from '../data.js';
import { childOf, entryKey, findEntry, type Path } from '../path.js';
import {
  isParent,
  type Case,
  type Choice,
  type DataNode,
  type ListNode,
  type Schema,
  type SchemaNode,
  type When,
} from '../schema.js';
import { memberTypes, type LeafType } from '../type.js';
import { parseInstanceIdentifier } from '../value.js';
import { evaluateXPath } from './evaluate.js';
import { toBoolean, toNodes } from './values.js';

/** One node of the data: a container, a leaf, or one entry of a list or leaf-list. */
export interface Instance {
  readonly node: SchemaNode;
  readonly parent?: Instance;
  readonly value: DataValue;
}

/** Told of each child that is looked at, whether it is there or not. Without a key, a list is read whole. */
type ReadListener = (parent: Instance, node: DataNode, key?: EntryKey) => void;

const NOTHING: DataObject = {};

/**
 * Configuration as XPath sees it (RFC 7950 §6.4.1): defaults in use and non-presence containers are there, though
 * nobody wrote them. Instances are made as they are asked for.
 */
export class DataTree {
  readonly root: Instance;
  /** The nodes whose `when` is being evaluated; one that asks about itself is not there. */
  private readonly undecided = new Set<DataNode>();

  constructor(
    readonly schema: Schema,
    data: DataObject,
    private readonly onRead?: ReadListener,
  ) {
    this.root = { node: schema, value: data };
  }

  children(parent: Instance, node: DataNode): Instance[] {
    if (!node.config) return [];
    const value = this.valueInUse(parent, node);
    if (value === undefined) return [];
    if (node.kind === 'leaf' || node.kind === 'container') return [{ node, parent, value }];
    return Array.from(entriesOf(value as List), (item) => ({ node, parent, value: item }));
  }

  allChildren(parent: Instance): Instance[] {
    return isParent(parent.node)
      ? [...parent.node.children.values()].flatMap((node) => this.children(parent, node))
      : [];
  }

  entry(parent: Instance, node: ListNode, key: EntryKey): Instance | undefined {
    const value = findEntry(node, this.read(parent, node, key) as List | undefined, key);
    return value && { node, parent, value };
  }

  locate(path: Path): Instance | undefined {
    let at: Instance | undefined = this.root;
    for (const { member, key } of path) {
      const node = childOf(at?.node, member);
      if (!at || !node) return undefined;
      if (node.kind === 'list' && key !== undefined) at = this.entry(at, node, key);
      else at = this.children(at, node).find((child) => key === undefined || key === keyOf(child));
    }
    return at;
  }

  pathOf(instance: Instance): Path {
    const { node, parent } = instance;
    if (!parent || node.kind === 'root') return [];
    const member = parent === this.root ? topMember(this.schema, node) : node.member;
    const key = keyOf(instance);
    return [...this.pathOf(parent), key === undefined ? { member } : { member, key }];
  }

  /** What was written, or else the default or the empty container that stands in for it. */
  valueInUse(parent: Instance, node: DataNode): DataValue | undefined {
    const value = this.read(parent, node);
    const standIn = standInFor(node);
    if (standIn === undefined) return value;
    const conditional = node.within !== undefined || node.whens.length > 0;
    if (node.kind === 'container' && !conditional) return value ?? standIn;
    if (this.isWritten(parent, node)) return value;
    return this.isExpected(parent, node) ? standIn : undefined;
  }

  /** An empty list, or a non-presence container with nothing in it, is the same as none. */
  isWritten(parent: Instance, node: DataNode): boolean {
    const value = this.read(parent, node);
    if (node.kind === 'container' && !node.presence) {
      // Looked into even if absent, so that the listener hears of everything that could make it appear.
      const instance = { node, parent, value: value ?? NOTHING };
      return [...node.children.values()].some((child) => this.isWritten(instance, child));
    }
    if (value === undefined || node.kind === 'leaf' || node.kind === 'container') return value !== undefined;
    const [first] = entriesOf(value as List);
    return first !== undefined;
  }

  /** Whether a node that is not written takes its default, and is missed if mandatory (RFC 7950 §7.6.1, §7.6.5). */
  isExpected(parent: Instance, node: DataNode): boolean {
    return this.isInUse(parent, node.within) && !this.failedWhen(parent, node);
  }

  writtenCases(parent: Instance, choice: Choice): Case[] {
    return choice.cases.filter((branch) => branch.nodes.some((node) => this.isWritten(parent, node)));
  }

  isInUse(parent: Instance, branch: Case | undefined): boolean {
    if (!branch) return true;
    const written = this.writtenCases(parent, branch.choice);
    if (written.length > 0) return written.includes(branch);
    return branch.name === branch.choice.defaultCase && this.isInUse(parent, branch.choice.within);
  }

  failedWhen(parent: Instance, node: DataNode): When | undefined {
    if (node.whens.length === 0 || this.undecided.has(node)) return node.whens[0];
    this.undecided.add(node);
    const blank = { node, parent, value: isParent(node) ? NOTHING : '' };
    const failed = node.whens.find((when) => !this.holds(when, when.context === 'self' ? blank : parent));
    this.undecided.delete(node);
    return failed;
  }

  holds({ xpath }: Pick<When, 'xpath'>, context: Instance): boolean {
    return toBoolean(evaluateXPath(this, xpath, context));
  }

  /** What a leaf of this type points to (RFC 7950 §10.3.1). */
  referents(leaf: Instance, type: LeafType): readonly Instance[] {
    const text = leafText(leaf.value as LeafValue);
    if (type.kind === 'union') return memberTypes(type).flatMap((member) => this.referents(leaf, member));
    if (type.kind === 'leafref') {
      const candidates = toNodes(evaluateXPath(this, type.path, leaf));
      return candidates.filter((target) => leafText(target.value as LeafValue) === text);
    }
    const path = type.kind === 'instance-identifier' ? parseInstanceIdentifier(this.schema, text) : undefined;
    const target = path && this.locate(path);
    return target ? [target] : [];
  }

  private read(parent: Instance, node: DataNode, key?: EntryKey): DataValue | undefined {
    this.onRead?.(parent, node, key);
    return memberOf(parent.value as DataObject, parent === this.root ? topMember(this.schema, node) : node.member);
  }
}

function keyOf({ node, value }: Instance): EntryKey | undefined {
  if (node.kind === 'list') return entryKey(node, value as DataObject);
  return node.kind === 'leaf-list' ? leafText(value as LeafValue) : undefined;
}

/** In XPath, the input of an RPC has the name of the RPC. */
function topMember(schema: Schema, node: DataNode): string {
  if (node.name !== 'input') return node.member;
  return [...schema.operations.values()].find((operation) => operation.input === node)?.member ?? node.member;
}

function standInFor(node: DataNode): DataValue | undefined {
  if (node.kind === 'leaf') return node.default;
  if (node.kind === 'leaf-list') return node.defaults.length > 0 ? node.defaults : undefined;
  return node.kind === 'container' && !node.presence ? NOTHING : undefined;
}
