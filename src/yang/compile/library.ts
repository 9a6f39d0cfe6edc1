import type { Complaint, Module } from '../schema.js';
import type { Identity } from '../type.js';
import type { XPath } from '../xpath/expression.js';
import { parseXPath } from '../xpath/parse.js';
import { checkGrammar } from './grammar.js';
import { all, moduleStatement, one, parseStatements, refuse, required, type Statement } from './statement.js';

interface Source {
  readonly module: Module;
  readonly statement: Statement;
  /** Module names by prefix; the empty prefix is this module. */
  readonly prefixes: ReadonlyMap<string, string>;
}

const IMPLEMENTED = new Set('container list leaf leaf-list choice uses augment rpc notification identity'.split(' '));

export function parseSource(text: string, origin: Module['origin']): Source {
  const statement = parseStatements(text);
  checkGrammar(statement);
  const revisions = all(statement, 'revision').map((revision) => revision.argument);
  const module: Module = {
    name: statement.argument,
    namespace: required(statement, 'namespace').argument,
    prefix: required(statement, 'prefix').argument,
    revision: revisions.sort().at(-1),
    organization: one(statement, 'organization')?.argument,
    description: one(statement, 'description')?.argument,
    origin,
    implemented: origin === 'own' || statement.children.some(({ keyword }) => IMPLEMENTED.has(keyword)),
    features: all(statement, 'feature').map(({ argument }) => argument),
    text,
  };
  const prefixes = new Map([['', module.name]]);
  for (const named of [statement, ...all(statement, 'import')]) {
    const prefix = required(named, 'prefix');
    if (prefixes.has(prefix.argument)) refuse(prefix, `the prefix "${prefix.argument}" is taken`);
    prefixes.set(prefix.argument, named.argument);
  }
  return { module, statement, prefixes };
}

export function complaintOf(rule: Statement): Complaint {
  return { message: one(rule, 'error-message')?.argument, appTag: one(rule, 'error-app-tag')?.argument };
}

/** The modules being compiled, and what the names in them refer to (RFC 7950 §5.5). */
export class Library {
  readonly sources = new Map<string, Source>();
  readonly identities = new Map<string, Identity>();

  constructor(sources: readonly Source[]) {
    for (const source of sources) {
      if (this.sources.has(source.module.name)) refuse(source.statement, 'the module is given twice');
      this.sources.set(source.module.name, source);
    }
    for (const { statement } of sources) for (const link of all(statement, 'import')) this.source(link, link.argument);
    for (const { statement } of sources) for (const identity of all(statement, 'identity')) this.identity(identity, []);
  }

  sourceOf(statement: Statement): Source {
    return this.source(statement, moduleStatement(statement).argument);
  }

  /** Splits `prefix:name` as it is meant in this statement. */
  qualify(statement: Statement, reference: string): { source: Source; name: string } {
    const colon = reference.indexOf(':');
    const prefix = reference.slice(0, Math.max(colon, 0));
    const module = this.sourceOf(statement).prefixes.get(prefix) ?? refuse(statement, `unknown prefix "${prefix}"`);
    return { source: this.source(statement, module), name: reference.slice(colon + 1) };
  }

  /** The typedef, grouping or identity that a statement's argument names. */
  definition(reference: Statement, keyword: string): Statement {
    const { source, name } = this.qualify(reference, reference.argument);
    let scope = source === this.sourceOf(reference) ? reference.parent : source.statement;
    for (; scope; scope = scope.parent) {
      const found = scope.children.find((child) => child.keyword === keyword && child.argument === name);
      if (found) return found;
    }
    return refuse(reference, `no ${keyword} "${reference.argument}"`);
  }

  /** The `module:name` of the identity that a `base` statement names. */
  baseName(base: Statement): string {
    return this.qualifiedName(this.definition(base, 'identity'));
  }

  /** `module` is that of the node that the statement is on. */
  xpath(statement: Statement, module: Module): XPath {
    const { prefixes } = this.sourceOf(statement);
    const text = statement.argument;
    const expression = parseXPath(text, prefixes, (reason) => refuse(statement, `${reason} in "${text}"`));
    return { text, expression, module: module.name, prefixes };
  }

  private source(asker: Statement, name: string): Source {
    return this.sources.get(name) ?? refuse(asker, `no module "${name}"`);
  }

  private qualifiedName(definition: Statement): string {
    return `${moduleStatement(definition).argument}:${definition.argument}`;
  }

  private identity(statement: Statement, descendants: readonly Statement[]): Identity {
    if (descendants.includes(statement)) refuse(statement, 'the identity is derived from itself');
    const ancestors = all(statement, 'base').flatMap((base) => [
      this.baseName(base),
      ...this.identity(this.definition(base, 'identity'), [...descendants, statement]).ancestors,
    ]);
    const identity = {
      name: statement.argument,
      module: this.sourceOf(statement).module,
      ancestors: new Set(ancestors),
    };
    this.identities.set(this.qualifiedName(statement), identity);
    return identity;
  }
}
