import { docComment, TypeFile } from './type-file.js';

/**
 * A node can have two types. Its `written` type is configuration or input with the defaults filled in. Its `rendered`
 * type is what the backend supplies: state, and of configuration only the keys and containers that lead to state.
 *
 * Types are named for their path: `TopologyNode`, `TopologyNodeState`, and `TopologyNodeView` for the rendered type
 * of a configured node. The grouping `route` gives `RouteFields` if it is written, and `RenderedRoute` if not.
 */
export function typeFiles(schema) {
  const own = [...schema.modules.values()].filter((module) => module.origin === 'own');
  const files = new Map(own.map((module) => [module, new TypeFile(module.name)]));
  const [written, rendered] = [new Types(files, true), new Types(files, false)];
  for (const [module, file] of files) {
    const ofModule = (items) => [...items.values()].filter((item) => item.module === module);
    const tops = ofModule(schema.children);
    const index = (name, members) => members.length > 0 && file.define(name, `{\n${members.join('\n')}\n}`);
    const top = { file, prefix: '' };
    index('ConfigRoot', written.members(written.select(tops), top));
    index('StateRoot', rendered.members(rendered.select(tops), top));
    index(
      'Operations',
      ofModule(schema.operations).map(({ name, member, description, input, output }) => {
        const inputType = written.alias(input, file, `${pascal(name)}Input`, description);
        const outputType = rendered.alias(output, file, `${pascal(name)}Output`);
        return `readonly '${member}': { readonly input: ${inputType}; readonly output: ${outputType} };`;
      }),
    );
    index(
      'Notifications',
      ofModule(schema.notifications).map(
        (node) => `readonly '${node.member}': ${rendered.alias(node, file, `${pascal(node.name)}Notification`)};`,
      ),
    );
  }
  return new Map([...files.values()].filter((file) => !file.isEmpty).map((file) => [file.module, String(file)]));
}

function pascal(name) {
  return name.replace(/(?:^|[-_.]+)(.)/g, (_, letter) => letter.toUpperCase());
}

function holdsState(node) {
  return !node.config || [...(node.children?.values() ?? [])].some(holdsState);
}

class Types {
  constructor(files, isWritten) {
    this.files = files;
    this.isWritten = isWritten;
  }

  select(nodes) {
    return [...nodes].filter((node) => (this.isWritten ? node.config : node.isKey || holdsState(node)));
  }

  /** Names the type of a container or list entry. */
  alias(node, file, name, description = node.description) {
    const type = this.object(this.select(node.children.values()), { file, prefix: name }, 0);
    return file.define(this.isWritten || !node.config ? name : `${name}View`, type, description);
  }

  /** `depth` is how many of the nodes' groupings are already accounted for. */
  object(nodes, scope, depth) {
    const parts = [];
    let loose = nodes;
    for (const use of new Set(nodes.map((node) => node.groupings[depth]))) {
      const members = nodes.filter((node) => node.groupings[depth] === use);
      if (!use || !this.isShared(members)) continue;
      parts.push(this.grouping(use, members, scope, depth));
      loose = loose.filter((node) => !members.includes(node));
    }
    if (loose.length > 0) parts.push(`{\n${this.members(loose, scope).join('\n')}\n}`);
    return parts.join(' & ') || 'Record<string, never>';
  }

  /** Whether the nodes of a grouping look here as they do wherever else it is used. */
  isShared(nodes) {
    const inherits = (node) => node.whens.some((when) => when.context === 'parent');
    const isPlain = (node) => !node.isKey && node.member === node.name && node.config === this.isWritten;
    return nodes.every((node) => isPlain(node) && !inherits(node)) && nodes.some((node) => !node.within);
  }

  grouping(use, nodes, scope, depth) {
    const file = this.files.get(use.module);
    const prefix = this.isWritten ? pascal(use.name) : `Rendered${pascal(use.name)}`;
    const type = this.object(nodes, { file, prefix, grouping: use.name }, depth + 1);
    const name = this.isWritten ? `${prefix}Fields` : prefix;
    if (!file.accepts(name, type)) return this.object(nodes, scope, depth + 1);
    return scope.file.reference(file.define(name, type), file);
  }

  members(nodes, scope) {
    return nodes.map((node) => {
      const comment = docComment([node.description, node.units && `In ${node.units}.`].filter(Boolean).join(' '));
      return `${comment}readonly '${node.member}'${this.isAlwaysThere(node) ? '' : '?'}: ${this.value(node, scope)};`;
    });
  }

  isAlwaysThere(node) {
    if (node.within || node.whens.length > 0) return false;
    if (node.isKey || node.mandatory) return true;
    if (!this.isWritten) return false;
    if (node.kind === 'container') return !node.presence;
    return node.default !== undefined || node.minElements > 0 || node.defaults?.length > 0;
  }

  value(node, { file, prefix, grouping }) {
    if (node.kind === 'leaf') return this.leaf(node.type, file);
    if (node.kind === 'leaf-list') return `readonly (${this.leaf(node.type, file)})[]`;
    const name = this.alias(node, file, this.nameOf(node, prefix, grouping));
    if (node.kind === 'container') return name;
    return this.isWritten && !node.outermost
      ? `readonly ${name}[]`
      : `${file.import('List', '../../yang/data.js')}<${name}>`;
  }

  /** A grouping is often named for its one node, and the name should not say that twice. */
  nameOf(node, prefix, grouping) {
    if (!grouping?.endsWith(node.name)) return prefix + pascal(node.name);
    if (this.isWritten || node.name === 'state') return pascal(grouping);
    return prefix + (node.kind === 'list' ? 'Entry' : 'Content');
  }

  leaf(type, file) {
    switch (type.kind) {
      case 'integer':
        return type.bits === 64 ? 'string' : 'number';
      case 'boolean':
        return 'boolean';
      case 'empty':
        return 'readonly [null]';
      case 'leafref':
        return this.leaf(type.target.type, file);
      case 'union':
        return [...new Set(type.members.map((member) => this.leaf(member, file)))].join(' | ');
      case 'enumeration':
        return this.literals(type, type.names, file);
      case 'identityref':
        return this.literals(type, type.identities, file);
      default:
        return 'string';
    }
  }

  literals({ typedef }, names, file) {
    const union = [...names.keys()].map((name) => JSON.stringify(name)).join(' | ') || 'never';
    const owner = this.files.get(typedef?.module);
    if (!owner?.accepts(pascal(typedef.name), union)) return union;
    return file.reference(owner.define(pascal(typedef.name), union), owner);
  }
}
