/** One statement of a module's text (RFC 7950 §6.3). */
export interface Statement {
  readonly keyword: string;
  /** Empty if it has none. */
  readonly argument: string;
  readonly children: Statement[];
  readonly parent?: Statement;
  readonly line: number;
}

const BLANK = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;
const UNQUOTED = /(?:[^\s;{}"'/]|\/(?![/*]))+/y;
const QUOTED = /"(?:[^"\\]|\\[^])*"|'[^']*'/y;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', '"': '"', '\\': '\\' };
const TAB_AS_SPACES = '        ';

export function moduleStatement(statement: Statement): Statement {
  return statement.parent ? moduleStatement(statement.parent) : statement;
}

/** Refuses a module, naming the place. */
export function refuse(statement: Statement, reason: string): never {
  throw new Error(`${moduleStatement(statement).argument || 'module'}.yang:${statement.line}: ${reason}`);
}

export function all(holder: { readonly children: readonly Statement[] }, keyword: string): Statement[] {
  return holder.children.filter((child) => child.keyword === keyword);
}

export function one(holder: { readonly children: readonly Statement[] }, keyword: string): Statement | undefined {
  return holder.children.find((child) => child.keyword === keyword);
}

export function required(statement: Statement, keyword: string): Statement {
  return one(statement, keyword) ?? refuse(statement, `"${statement.keyword}" needs a "${keyword}" statement`);
}

export function parseStatements(text: string): Statement {
  return new StatementReader(text.replaceAll('\r\n', '\n')).module();
}

class StatementReader {
  private at = 0;
  private line = 1;

  constructor(private readonly text: string) {}

  module(): Statement {
    const module = this.statement(undefined);
    this.match(BLANK);
    if (this.at < this.text.length) this.fail(module, 'there is text after the module');
    return module;
  }

  private statement(parent: Statement | undefined): Statement {
    this.match(BLANK);
    const { line } = this;
    const keyword = this.match(UNQUOTED) ?? this.fail(parent, 'expected a statement or "}"');
    const statement: Statement = { keyword, argument: this.argument(parent), children: [], parent, line };
    if (this.take(';')) return statement;
    if (!this.take('{')) this.fail(statement, `expected ";" or "{" after "${keyword}"`);
    while (!this.take('}')) statement.children.push(this.statement(statement));
    return statement;
  }

  private argument(parent: Statement | undefined): string {
    this.match(BLANK);
    let text = this.quoted(parent);
    if (text === undefined) return this.match(UNQUOTED) ?? '';
    while (this.take('+')) text += this.quoted(parent) ?? this.fail(parent, 'expected a quoted string after "+"');
    return text;
  }

  /** RFC 7950 §6.1.3: in double quotes, the indentation up to the opening quote is not part of the text. */
  private quoted(parent: Statement | undefined): string | undefined {
    this.match(BLANK);
    const start = this.at;
    const token = this.match(QUOTED);
    if (!token?.startsWith('"')) return token?.slice(1, -1);
    const untab = (text: string): string => text.replaceAll('\t', TAB_AS_SPACES);
    const indent = (): number => untab(this.text.slice(this.text.lastIndexOf('\n', start) + 1, start + 1)).length;
    return token
      .slice(1, -1)
      .replace(/[ \t]*\n([ \t]*)/g, (_, blank: string) => `\n${untab(blank).slice(indent())}`)
      .replace(/\\([^])/g, (escape, code: string) => ESCAPES[code] ?? this.fail(parent, `unknown escape ${escape}`));
  }

  private take(character: string): boolean {
    this.match(BLANK);
    if (this.text[this.at] !== character) return false;
    this.at++;
    return true;
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const token = pattern.exec(this.text)?.[0];
    if (!token) return undefined;
    this.at += token.length;
    for (let i = token.indexOf('\n'); i >= 0; i = token.indexOf('\n', i + 1)) this.line++;
    return token;
  }

  private fail(parent: Statement | undefined, reason: string): never {
    refuse({ keyword: '', argument: '', children: [], parent, line: this.line }, reason);
  }
}
