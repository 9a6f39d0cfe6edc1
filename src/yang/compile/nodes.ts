import { childOf } from '../path.js';
import {
  qualifiedName,
  type Case,
  type Choice,
  type ContainerNode,
  type DataNode,
  type LeafListNode,
  type LeafNode,
  type ListNode,
  type NodeBase,
  type Operation,
  type ParentNode,
  type Schema,
  type Sequence,
} from '../schema.js';
import { expandModules, type Draft } from './expand.js';
import { complaintOf, type Library } from './library.js';
import { linkLeaves, type Unlinked } from './link.js';
import { all, one, refuse, required, type Statement } from './statement.js';
import { compileType, typedefsOf } from './types.js';

type Open<T> = { -readonly [Key in keyof T]: T[Key] };

/** Where a draft's nodes go, and what they inherit from the choices and cases around them. */
interface Place {
  readonly parent: ParentNode;
  readonly children: Map<string, DataNode>;
  readonly choices: Choice[];
  readonly config: boolean;
  readonly whens: NodeBase['whens'];
  readonly groupings: NodeBase['groupings'];
  readonly within?: Case;
  /** In a list, an RPC or a notification. */
  readonly nested: boolean;
}

export function buildSchema(library: Library): Schema {
  return new Builder(library).schema();
}

class Builder {
  private readonly leaves: Unlinked[] = [];

  constructor(private readonly library: Library) {}

  schema(): Schema {
    const schema = {
      kind: 'root' as const,
      ...interior(),
      modules: new Map([...this.library.sources].map(([name, source]) => [name, source.module])),
      operations: new Map<string, Operation>(),
      notifications: new Map<string, ContainerNode>(),
      identities: this.library.identities,
    };
    const top = inside(schema, true, false);
    for (const draft of expandModules(this.library)) {
      const { name, module } = draft;
      const member = qualifiedName(draft);
      const message = (part: Draft): ContainerNode =>
        this.container(part, inside(schema, part.keyword === 'input', true));
      if (draft.keyword === 'notification') {
        schema.notifications.set(member, message(draft));
      } else if (draft.keyword === 'rpc') {
        const [input, output] = draft.nodes.toSorted((a, b) => a.name.localeCompare(b.name)).map(message);
        const description = one(draft, 'description')?.argument;
        if (input && output) schema.operations.set(member, { name, module, member, description, input, output });
      } else {
        this.add(draft, top);
      }
    }
    linkLeaves(this.library, this.leaves);
    return schema;
  }

  private add(draft: Draft, place: Place): DataNode[] {
    if (draft.keyword === 'choice') return this.choice(draft, place);
    const node = this.node(draft, place);
    if (place.children.has(node.member)) refuse(draft.statement, `"${node.name}" is defined twice`);
    if (place.parent.kind === 'root' && node.config && 'type' in node) {
      refuse(draft.statement, 'configuration is stored by container and list entry, so a leaf cannot be at the top');
    }
    place.children.set(node.member, node);
    return [node];
  }

  private node(draft: Draft, place: Place): DataNode {
    if (draft.keyword === 'container') return this.container(draft, place);
    return draft.keyword === 'list' ? this.list(draft, place) : this.leaf(draft, place);
  }

  private base(draft: Draft, place: Place): NodeBase {
    const { name, module } = draft;
    const { parent } = place;
    return {
      name,
      module,
      member: parent.kind !== 'root' && parent.module === module ? name : qualifiedName(draft),
      parent,
      config: configOf(draft, place),
      description: one(draft, 'description')?.argument,
      musts: all(draft, 'must').map((must) => ({ xpath: this.library.xpath(must, module), ...complaintOf(must) })),
      whens: [...place.whens, ...draft.whens],
      within: place.within,
      groupings: [...place.groupings, ...draft.groupings],
    };
  }

  private container(draft: Draft, place: Place): ContainerNode {
    const presence = one(draft, 'presence') !== undefined;
    const node = { kind: 'container' as const, ...this.base(draft, place), ...interior(), presence };
    for (const child of draft.nodes) this.add(child, inside(node, node.config, place.nested));
    return node;
  }

  private list(draft: Draft, place: Place): ListNode {
    const keys: LeafNode[] = [];
    const uniques: LeafNode[][] = [];
    const base = { ...this.base(draft, place), ...interior(), ...sequence(draft) };
    const node = { kind: 'list' as const, ...base, keys, uniques, outermost: !place.nested };
    const own = inside(node, node.config, true);
    const keyDrafts = words(one(draft, 'key')).map(
      (name) =>
        draft.nodes.find((child) => child.keyword === 'leaf' && child.name === localName(name)) ??
        refuse(draft.statement, `the key "${name}" is not a leaf of the list`),
    );
    if (keyDrafts.length === 0 && node.config) refuse(draft.statement, 'a list that clients write needs a key');
    for (const key of keyDrafts) keys.push(...(this.add(key, own) as LeafNode[]));
    for (const key of keys as Open<LeafNode>[]) key.isKey = true;
    for (const child of draft.nodes) if (!keyDrafts.includes(child)) this.add(child, own);
    for (const unique of all(draft, 'unique'))
      uniques.push(words(unique).map((path) => uniqueLeaf(node, path, unique)));
    return node;
  }

  private leaf(draft: Draft, place: Place): LeafNode | LeafListNode {
    const typeStatement = required(draft.statement, 'type');
    const holders = [draft, ...typedefsOf(this.library, typeStatement)];
    const inherited = (keyword: string): Statement[] =>
      holders.map((holder) => all(holder, keyword)).find((found) => found.length > 0) ?? [];
    const type = compileType(this.library, typeStatement, draft.module);
    const base = { ...this.base(draft, place), type, units: inherited('units')[0]?.argument };
    const node: LeafNode | LeafListNode =
      draft.keyword === 'leaf'
        ? { kind: 'leaf', ...base, mandatory: isMandatory(draft), isKey: false, default: undefined }
        : { kind: 'leaf-list', ...base, ...sequence(draft), defaults: [] };
    const needed = node.kind === 'leaf' ? node.mandatory : node.minElements > 0;
    if (needed && one(draft, 'default')) refuse(draft.statement, 'a mandatory node cannot have a default');
    this.leaves.push({ node, statement: typeStatement, defaults: needed ? [] : inherited('default') });
    return node;
  }

  private choice(draft: Draft, outer: Place): DataNode[] {
    const cases: Case[] = [];
    const place = { ...inherit(outer, draft), config: configOf(draft, outer) };
    const defaultCase = one(draft, 'default')?.argument;
    const { config, whens, within } = place;
    const choice = { name: draft.name, config, mandatory: isMandatory(draft), defaultCase, cases, within, whens };
    if (defaultCase !== undefined && (choice.mandatory || !draft.nodes.some(({ name }) => name === defaultCase))) {
      refuse(draft.statement, 'the default must name a case, of a choice that is not mandatory');
    }
    place.choices.push(choice);
    return draft.nodes.flatMap((branch) => {
      const own: Open<Case> = { name: branch.name, choice, nodes: [] };
      cases.push(own);
      own.nodes = branch.nodes.flatMap((child) => this.add(child, { ...inherit(place, branch), within: own }));
      return own.nodes;
    });
  }
}

function interior(): Pick<Place, 'children' | 'choices'> {
  return { children: new Map(), choices: [] };
}

function inside(parent: ParentNode & ReturnType<typeof interior>, config: boolean, nested: boolean): Place {
  return { parent, children: parent.children, choices: parent.choices, config, whens: [], groupings: [], nested };
}

function inherit(place: Place, draft: Draft): Place {
  return { ...place, whens: [...place.whens, ...draft.whens], groupings: [...place.groupings, ...draft.groupings] };
}

function configOf(draft: Draft, place: Place): boolean {
  const config = one(draft, 'config');
  if (config?.argument === 'true' && !place.config) refuse(config, 'configuration cannot be within state');
  return place.config && config?.argument !== 'false';
}

function isMandatory(draft: Draft): boolean {
  return one(draft, 'mandatory')?.argument === 'true';
}

function sequence(draft: Draft): Sequence {
  return {
    minElements: Number(one(draft, 'min-elements')?.argument ?? 0),
    maxElements: Number(one(draft, 'max-elements')?.argument) || Infinity,
    userOrdered: one(draft, 'ordered-by')?.argument === 'user',
  };
}

function words(statement: Statement | undefined): string[] {
  return statement?.argument.match(/\S+/g) ?? [];
}

function localName(reference: string): string {
  return reference.slice(reference.indexOf(':') + 1);
}

function uniqueLeaf(list: ListNode, path: string, statement: Statement): LeafNode {
  const node = path.split('/').reduce<DataNode | undefined>((parent, name, depth) => {
    return depth === 0 || parent?.kind === 'container' ? childOf(parent, localName(name)) : undefined;
  }, list);
  return node?.kind === 'leaf' ? node : refuse(statement, `"${path}" is not a leaf, reached through containers`);
}
