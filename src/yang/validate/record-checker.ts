import type { DataObject, EntryKey } from '../data.js';
import { entryKey, stepId, type Path } from '../path.js';
import type { DataNode, ListNode, Schema, SchemaNode } from '../schema.js';
import { DataTree, type Instance } from '../xpath/tree.js';
import type { Findings } from './record-index.js';
import { Rules } from './rules.js';

/** Checks records of one candidate configuration, and finds what each reads and claims. */
export class RecordChecker {
  private readonly tree: DataTree;
  private readonly rules: Rules;
  private readonly claimed = new Map<string, Path>();
  /** Many records read the same place; this way they share one string. */
  private readonly places = new Map<string, string>();
  private readonly reads = new Set<string>();
  private record?: Instance;

  constructor(
    schema: Schema,
    candidate: DataObject,
    sizes: ReadonlyMap<string, number>,
    /** Among the records that are not being checked. */
    private readonly holderOf: (claim: string) => Path | undefined,
  ) {
    this.tree = new DataTree(schema, candidate, (parent, node, key) => this.noteRead(parent, node, key));
    this.rules = new Rules(this.tree, (parent, list) => sizes.get(stepId(idOf(parent), list.member)) ?? 0);
  }

  check(id: string, path: Path): Findings {
    this.reads.clear();
    this.record = undefined;
    const record = (this.record = this.tree.locate(path));
    // An entry is checked whenever it comes or goes. A top container may come and go with a `when` or a choice.
    if (path.at(-1)?.key !== undefined) this.reads.clear();
    if (record) this.rules.check(record);
    const claims = record?.node.kind === 'list' ? this.claim(record, record.node, path) : [];
    return { id, path, reads: [...this.reads], claims };
  }

  private claim(entry: Instance, list: ListNode, path: Path): string[] {
    return this.rules.claims(entry, list).map((claim) => {
      const id = stepId(idOf(entry.parent), list.member, claim.id);
      const holder = this.claimed.get(id) ?? this.holderOf(id);
      if (holder) this.rules.refuseClaim(entry, claim, holder);
      this.claimed.set(id, path);
      return id;
    });
  }

  private noteRead(parent: Instance, node: DataNode, key: EntryKey | undefined): void {
    const outermost = node.kind === 'list' && node.outermost;
    if (!outermost && !isShared(parent, node, this.record)) return;
    const place = stepId(idOf(parent), node.member, outermost ? key : undefined);
    const known = this.places.get(place);
    if (known === undefined) this.places.set(place, place);
    this.reads.add(known ?? place);
  }
}

/** Whether this is a part of another record that can change. What lies deeper is covered by the member above it. */
function isShared(parent: Instance, node: DataNode, record: Instance | undefined): boolean {
  if (parent.node.kind === 'root') return node.kind === 'container' && node.presence;
  return parent !== record && isRecord(parent.node) && !(node.kind === 'leaf' && node.isKey);
}

function isRecord(node: SchemaNode): boolean {
  return node.kind === 'list' ? node.outermost : node.kind === 'container' && node.parent.kind === 'root';
}

function idOf(instance: Instance | undefined): string {
  if (!instance || instance.node.kind === 'root') return '';
  const { node, parent, value } = instance;
  return stepId(idOf(parent), node.member, node.kind === 'list' ? entryKey(node, value as DataObject) : undefined);
}
