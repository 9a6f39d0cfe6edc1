import type { GroupingUse, Module, When } from '../schema.js';
import { mayHold } from './grammar.js';
import type { Library } from './library.js';
import { all, one, refuse, type Statement } from './statement.js';

/** A node of the schema tree, choices and cases included, with its groupings, refines and augments applied. */
export interface Draft {
  readonly keyword: string;
  readonly name: string;
  readonly module: Module;
  readonly statement: Statement;
  /** Its substatements, as refined. */
  children: readonly Statement[];
  readonly nodes: Draft[];
  readonly whens: When[];
  groupings: GroupingUse[];
}

const DATA_KEYWORDS = new Set(['container', 'list', 'leaf', 'leaf-list']);
const NODE_KEYWORDS = new Set([...DATA_KEYWORDS, 'choice', 'case', 'rpc', 'input', 'output', 'notification']);
const AUGMENTABLE = new Set(['container', 'list', 'choice', 'case', 'input', 'output', 'notification']);

/** The top nodes of all modules. */
export function expandModules(library: Library): Draft[] {
  return new Expander(library).expandAll();
}

class Expander {
  /** The groupings being expanded, to catch one that uses itself. */
  private readonly open = new Set<Statement>();

  constructor(private readonly library: Library) {}

  expandAll(): Draft[] {
    const sources = [...this.library.sources.values()];
    const top = sources.flatMap(({ statement, module }) => this.body(statement, module));
    const waiting = sources.flatMap(({ statement }) => all(statement, 'augment'));
    // One augment may add the target of another, and a target's path is always longer than that of its augment.
    waiting.sort((a, b) => a.argument.split('/').length - b.argument.split('/').length);
    for (const augment of waiting) this.augment(augment, top, this.library.sourceOf(augment).module);
    return top;
  }

  private body(holder: Statement, module: Module): Draft[] {
    return holder.children.flatMap((child) => {
      if (child.keyword === 'uses') return this.uses(child, module);
      return NODE_KEYWORDS.has(child.keyword) ? [this.node(child, module)] : [];
    });
  }

  private node(statement: Statement, module: Module): Draft {
    const draft = emptyDraft(statement.keyword, statement.argument || statement.keyword, module, statement);
    draft.children = statement.children;
    this.addWhen(statement, [draft], DATA_KEYWORDS.has(draft.keyword) ? 'self' : 'parent');
    adopt(draft, this.body(statement, module));
    if (draft.keyword !== 'rpc') return draft;
    for (const part of ['input', 'output']) {
      if (!one(statement, part)) draft.nodes.push(emptyDraft(part, part, module, statement));
    }
    return draft;
  }

  private uses(uses: Statement, module: Module): Draft[] {
    const grouping = this.library.definition(uses, 'grouping');
    if (this.open.has(grouping)) refuse(uses, 'the grouping uses itself');
    this.open.add(grouping);
    const drafts = this.body(grouping, module);
    this.open.delete(grouping);
    for (const augment of all(uses, 'augment')) this.augment(augment, drafts, module);
    for (const statement of all(uses, 'refine')) refine(this.target(statement, drafts, module), statement);
    this.addWhen(uses, drafts, 'parent');
    if (!['when', 'refine', 'augment'].some((keyword) => one(uses, keyword))) {
      const use = { module: this.library.sourceOf(grouping).module, name: grouping.argument };
      for (const draft of drafts) draft.groupings.unshift(use);
    }
    return drafts;
  }

  private augment(augment: Statement, roots: readonly Draft[], module: Module): void {
    const target = this.target(augment, roots, module);
    if (!AUGMENTABLE.has(target.keyword)) refuse(augment, `a ${target.keyword} cannot be augmented`);
    const drafts = this.body(augment, module);
    this.addWhen(augment, drafts, 'parent');
    adopt(target, drafts);
  }

  /** Finds the node to be changed; the nodes on the way to it no longer match their groupings. */
  private target(statement: Statement, roots: readonly Draft[], module: Module): Draft {
    let found: Draft | undefined;
    const absolute = statement.argument.startsWith('/');
    for (const part of statement.argument.slice(Number(absolute)).split('/')) {
      const { source, name } = this.library.qualify(statement, part.trim());
      const wanted = absolute ? source.module : module;
      const siblings = found?.nodes ?? roots;
      found = siblings.find((draft) => draft.name === name && draft.module === wanted);
      if (!found) break;
      const altered = found.groupings;
      for (const draft of siblings) draft.groupings = draft.groupings.filter((use) => !altered.includes(use));
    }
    return found ?? refuse(statement, `no node "${statement.argument}"`);
  }

  private addWhen(holder: Statement, drafts: readonly Draft[], context: When['context']): void {
    const when = one(holder, 'when');
    if (!when) return;
    for (const draft of drafts) draft.whens.unshift({ xpath: this.library.xpath(when, draft.module), context });
  }
}

function emptyDraft(keyword: string, name: string, module: Module, statement: Statement): Draft {
  return { keyword, name, module, statement, children: [], nodes: [], whens: [], groupings: [] };
}

/** A node directly under a choice is a case of its own (RFC 7950 §7.9.2). */
function adopt(parent: Draft, drafts: readonly Draft[]): void {
  const inChoice = parent.keyword === 'choice';
  for (const draft of drafts) {
    if (draft.keyword === 'case' && !inChoice) refuse(draft.statement, 'a case must be in a choice');
    const shorthand = inChoice && draft.keyword !== 'case';
    parent.nodes.push(
      shorthand ? { ...emptyDraft('case', draft.name, draft.module, draft.statement), nodes: [draft] } : draft,
    );
  }
}

/** RFC 7950 §7.13.2: a must is added, and anything else replaced. */
function refine(target: Draft, statement: Statement): void {
  for (const change of statement.children) {
    if (!mayHold(target.keyword, change.keyword)) refuse(change, `a ${target.keyword} has no "${change.keyword}"`);
  }
  const kept = target.children.filter(({ keyword }) => keyword === 'must' || !one(statement, keyword));
  target.children = [...kept, ...statement.children];
}
