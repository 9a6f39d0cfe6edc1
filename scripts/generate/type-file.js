const COMMENT_WIDTH = 110;

export function docComment(text) {
  if (!text) return '';
  const words = text.replaceAll('*/', '* /').replace(/\s+/g, ' ');
  if (words.length <= COMMENT_WIDTH) return `/** ${words} */\n`;
  const lines = words.match(new RegExp(`\\S.{0,${COMMENT_WIDTH}}(?= |$)`, 'g'));
  return `/**\n${lines.map((line) => ` * ${line}\n`).join('')} */\n`;
}

/** The type aliases of one module. */
export class TypeFile {
  #aliases = new Map();
  #imports = new Map();

  constructor(module) {
    this.module = module;
  }

  get isEmpty() {
    return this.#aliases.size === 0;
  }

  /** Whether the name is free, or already stands for this very type. */
  accepts(name, type) {
    return (this.#aliases.get(name)?.type ?? type) === type;
  }

  define(name, type, description) {
    if (!this.accepts(name, type)) throw new Error(`${this.module}: two different types would be named ${name}`);
    this.#aliases.set(name, this.#aliases.get(name) ?? { type, description });
    return name;
  }

  import(name, from) {
    this.#imports.set(name, from);
    return name;
  }

  /** How this file refers to an alias of `owner`. */
  reference(name, owner) {
    return owner === this ? name : this.import(name, `./${owner.module}.js`);
  }

  toString() {
    const clash = [...this.#imports.keys()].find((name) => this.#aliases.has(name));
    if (clash) throw new Error(`${this.module}: ${clash} would be both imported and defined`);
    const imports = [...new Set(this.#imports.values())].sort().map((from) => {
      const names = [...this.#imports.keys()].filter((name) => this.#imports.get(name) === from);
      return `import type { ${names.sort().join(', ')} } from '${from}';`;
    });
    const aliases = [...this.#aliases].map(
      ([name, { type, description }]) => `${docComment(description)}export type ${name} = ${type};`,
    );
    const header = `// Generated from yang/${this.module}.yang by \`npm run generate\`. Do not edit.`;
    return [[header, ...imports].join('\n'), ...aliases].join('\n\n');
  }
}
