import { isDataObject, leafText, memberOf, type DataObject, type LeafValue } from '../data.js';
import { DataError, quoted, type ErrorTag } from '../error.js';
import { formatPath, type Path } from '../path.js';
import {
  isParent,
  type Choice,
  type DataNode,
  type LeafListNode,
  type LeafNode,
  type ListNode,
  type ParentNode,
} from '../schema.js';
import { memberTypes, type LeafType } from '../type.js';
import { isOfType } from '../value.js';
import type { DataTree, Instance } from '../xpath/tree.js';

/** One entry's values for one `unique` statement of its list. */
interface Claim {
  /** Equal within a list for the claims that collide. */
  readonly id: string;
  readonly leaves: readonly Instance[];
}

/** The constraints of RFC 7950 §8.1 on one record or RPC input, with the errors of §15. */
export class Rules {
  constructor(
    private readonly tree: DataTree,
    /** The number of entries of an outermost list, which are records of their own and are not visited. */
    private readonly sizeOf: (parent: Instance, list: ListNode) => number,
  ) {}

  check(instance: Instance): void {
    const { node } = instance;
    if (node.kind === 'root') return this.checkChildren(instance, node);
    if (isParent(node)) this.checkChildren(instance, node);
    else this.checkReference(instance, node);
    const broken = node.musts.find((must) => !this.tree.holds(must, instance));
    if (!broken) return;
    const reason = broken.message ?? `the rule ${quoted(oneLine(broken.xpath.text))} does not hold`;
    this.fail('operation-failed', reason, this.tree.pathOf(instance), broken.appTag ?? 'must-violation');
  }

  /** An entry that lacks one of the leaves claims nothing (RFC 7950 §7.8.3). */
  claims(entry: Instance, list: ListNode): Claim[] {
    return list.uniques.flatMap((nodes, index) => {
      const leaves = nodes.flatMap((node) => this.descendants(entry, node));
      const id = JSON.stringify([index, ...leaves.map((leaf) => leaf.value)]);
      return leaves.length === nodes.length ? [{ id, leaves }] : [];
    });
  }

  refuseClaim(entry: Instance, { leaves }: Claim, holder: Path): never {
    const path = this.tree.pathOf(entry);
    const named = leaves.map((leaf) => {
      const members = this.tree.pathOf(leaf).map((step) => step.member);
      return `${members.slice(path.length).join('/')} ${quoted(leafText(leaf.value as LeafValue))}`;
    });
    const reason = `${named.join(' with ')} is already used by ${formatPath(this.tree.schema, holder)}`;
    this.fail('operation-failed', reason, path, 'data-not-unique');
  }

  private checkChildren(parent: Instance, schemaNode: ParentNode): void {
    for (const choice of schemaNode.choices) if (choice.config) this.checkChoice(parent, choice);
    for (const node of schemaNode.children.values()) if (node.config) this.checkChild(parent, node);
  }

  private checkChoice(parent: Instance, choice: Choice): void {
    const { tree } = this;
    const written = tree.writtenCases(parent, choice);
    if (written.length > 1) {
      const names = written.map(({ nodes }) => `"${nodes.find((node) => tree.isWritten(parent, node))?.name}"`);
      this.fail('bad-element', `${names.join(' and ')} exclude each other`, tree.pathOf(parent));
    }
    if (written.length > 0 || !choice.mandatory || !tree.isInUse(parent, choice.within)) return;
    if (!choice.whens.every((when) => tree.holds(when, parent))) return;
    const names = choice.cases.flatMap(({ nodes }) => nodes.slice(0, 1).map((node) => `"${node.name}"`));
    this.fail('data-missing', `one of ${names.join(', ')} is needed`, tree.pathOf(parent), 'missing-choice');
  }

  private checkChild(parent: Instance, node: DataNode): void {
    const { tree } = this;
    const written = tree.isWritten(parent, node);
    // Even an empty container is data that a false `when` forbids (RFC 7950 §8.3.1), unless it is a whole record.
    const given = written || (parent !== tree.root && isDataObject(memberOf(parent.value as DataObject, node.member)));
    const failed = given ? tree.failedWhen(parent, node) : undefined;
    if (failed) this.fail('unknown-element', `allowed only when ${oneLine(failed.xpath.text)}`, this.at(parent, node));
    if (!written && isRequired(node) && tree.isExpected(parent, node)) {
      if (node.kind === 'leaf') this.fail('missing-element', 'a value is required', this.at(parent, node));
      if (node.kind !== 'container') this.checkSize(parent, node, 0);
    }
    if (node.kind === 'list' && node.outermost) {
      if (written) this.checkSize(parent, node, this.sizeOf(parent, node));
      return;
    }
    if (parent === tree.root || (!isParent(node) && node.musts.length === 0 && isPlainLeaf(node))) return;
    const instances = tree.children(parent, node);
    if (written && 'maxElements' in node) this.checkSize(parent, node, instances.length);
    for (const instance of instances) this.check(instance);
    if (node.kind === 'list') this.checkUnique(node, instances);
  }

  private checkSize(parent: Instance, node: ListNode | LeafListNode, size: number): void {
    if (size < node.minElements) {
      const reason = `has ${size} entries, but needs at least ${node.minElements}`;
      this.fail('operation-failed', reason, this.at(parent, node), 'too-few-elements');
    }
    if (size > node.maxElements) {
      const reason = `has ${size} entries, but the limit is ${node.maxElements}`;
      this.fail('operation-failed', reason, this.at(parent, node), 'too-many-elements');
    }
  }

  private checkUnique(list: ListNode, entries: readonly Instance[]): void {
    const holders = new Map<string, Instance>();
    for (const entry of entries) {
      for (const claim of this.claims(entry, list)) {
        const holder = holders.get(claim.id);
        if (holder) this.refuseClaim(entry, claim, this.tree.pathOf(holder));
        holders.set(claim.id, entry);
      }
    }
  }

  /** In a union, a reference that leads nowhere leaves the value to the other members (RFC 7950 §9.12.4). */
  private checkReference(leaf: Instance, node: LeafNode | LeafListNode): void {
    const value = leaf.value as LeafValue;
    const types = memberTypes(node.type);
    if (!types.some(needsInstance)) return;
    const fitting = types.length > 1 ? types.filter((type) => isOfType(node, type, value)) : types;
    if (fitting.some((type) => !needsInstance(type) || this.tree.referents(leaf, type).length > 0)) return;
    const path = node.kind === 'leaf-list' && leaf.parent ? this.at(leaf.parent, node) : this.tree.pathOf(leaf);
    this.fail('data-missing', describeMissing(fitting[0], leafText(value)), path, 'instance-required');
  }

  private descendants(entry: Instance, node: DataNode): Instance[] {
    const parents = node.parent === entry.node ? [entry] : this.descendants(entry, node.parent as DataNode);
    return parents.flatMap((parent) => this.tree.children(parent, node));
  }

  private at(parent: Instance, node: DataNode): Path {
    return [...this.tree.pathOf(parent), { member: node.member }];
  }

  private fail(tag: ErrorTag, reason: string, path: Path, appTag?: string): never {
    throw new DataError(tag, reason, { schema: this.tree.schema, path, appTag });
  }
}

function isRequired(node: DataNode): boolean {
  return node.kind === 'leaf' ? node.mandatory || node.isKey : node.kind !== 'container' && node.minElements > 0;
}

function isPlainLeaf(node: DataNode): boolean {
  return node.kind === 'leaf' && !memberTypes(node.type).some(needsInstance);
}

function needsInstance(type: LeafType): boolean {
  return 'requireInstance' in type && type.requireInstance;
}

/** `no node "Seatle" in the topology` */
function describeMissing(type: LeafType | undefined, text: string): string {
  if (type?.kind !== 'leafref') return `nothing is at ${quoted(text)}`;
  const { target } = type;
  const thing = target.kind === 'leaf' && target.isKey ? (target.parent as ListNode) : target;
  return `no ${thing.name} ${quoted(text)}${thing.parent.kind === 'root' ? '' : ` in the ${thing.parent.name}`}`;
}

function oneLine(text: string): string {
  return text.trim().replace(/\s+/g, ' ');
}
