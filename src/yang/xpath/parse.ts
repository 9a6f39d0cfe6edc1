import type { Expression, LocationPath, LocationStep, Operator } from './expression.js';
import { FUNCTIONS } from './functions.js';

const TOKEN = /"[^"]*"|'[^']*'|\d+(?:\.\d*)?|\.\d+|[A-Za-z_][\w.-]*(?::[A-Za-z_][\w.-]*)?|\.\.|\/\/|::|[!<>]=|\S/g;
const NAME = /^[A-Za-z_*]/;
const STEP_START = /^([A-Za-z_*]|\.\.?$)/;
const NUMBER = /^\.?\d/;
const LITERAL = /^["'][^]/;

/** Loosest first. A unary minus binds between the last of these and `|`. */
const PRECEDENCE: readonly (readonly Operator[])[] = [
  ['or'],
  ['and'],
  ['=', '!='],
  ['<', '<=', '>', '>='],
  ['+', '-'],
  ['*', 'div', 'mod'],
];

/** Reads the abbreviated syntax of XPath 1.0, without `//`, attributes and variables. */
export function parseXPath(
  text: string,
  prefixes: ReadonlyMap<string, string>,
  fail: (reason: string) => never,
): Expression {
  return new XPathReader(text.match(TOKEN) ?? [], prefixes, fail).whole();
}

class XPathReader {
  constructor(
    private readonly tokens: string[],
    private readonly prefixes: ReadonlyMap<string, string>,
    private readonly fail: (reason: string) => never,
  ) {}

  whole(): Expression {
    const expression = this.binary(0);
    return this.tokens.length > 0 ? this.unexpected() : expression;
  }

  private binary(level: number): Expression {
    const operators = PRECEDENCE[level];
    if (operators) return this.chain(operators, () => this.binary(level + 1));
    if (!this.take('-')) return this.chain(['|'], () => this.path());
    return { kind: 'binary', operator: '*', left: { kind: 'literal', value: -1 }, right: this.binary(level) };
  }

  private chain(operators: readonly Operator[], operand: () => Expression): Expression {
    let left = operand();
    for (;;) {
      const operator = operators.find((candidate) => this.take(candidate));
      if (!operator) return left;
      left = { kind: 'binary', operator, left, right: operand() };
    }
  }

  private path(): Expression {
    if (this.take('/')) return this.sees(STEP_START) ? this.steps('root') : { kind: 'path', start: 'root', steps: [] };
    if (this.sees(STEP_START) && this.tokens[1] !== '(') return this.steps('context');
    const nodes = this.primary();
    const predicates = this.predicates();
    const start: Expression = predicates.length > 0 ? { kind: 'filter', nodes, predicates } : nodes;
    return this.take('/') ? this.steps(start) : start;
  }

  private steps(start: LocationPath['start']): Expression {
    const steps: LocationStep[] = [];
    do steps.push(this.step());
    while (this.take('/'));
    return { kind: 'path', start, steps };
  }

  private step(): LocationStep {
    if (this.take('..')) return { axis: 'parent' };
    if (this.take('.')) return { axis: 'self' };
    const [first = '', second] = (this.next(NAME) ?? this.unexpected()).split(':');
    if (second === undefined) return { axis: 'child', name: first, predicates: this.predicates() };
    const module = this.prefixes.get(first) ?? this.fail(`unknown prefix "${first}"`);
    return { axis: 'child', module, name: second, predicates: this.predicates() };
  }

  private predicates(): Expression[] {
    const predicates: Expression[] = [];
    while (this.take('[')) predicates.push(this.closedBy(']', this.binary(0)));
    return predicates;
  }

  private primary(): Expression {
    if (this.take('(')) return this.closedBy(')', this.binary(0));
    const value = this.sees(NUMBER) ? Number(this.tokens.shift()) : this.next(LITERAL)?.slice(1, -1);
    return value === undefined ? this.call(this.next(NAME) ?? this.unexpected()) : { kind: 'literal', value };
  }

  private call(name: string): Expression {
    const { min, max } = FUNCTIONS.get(name) ?? this.fail(`the function ${name}() is not supported`);
    const args: Expression[] = [];
    this.take('(');
    if (this.tokens[0] !== ')') {
      do args.push(this.binary(0));
      while (this.take(','));
    }
    if (args.length < min || args.length > max) this.fail(`${name}() cannot take ${args.length} arguments`);
    return this.closedBy(')', { kind: 'call', name, args });
  }

  private closedBy(token: string, expression: Expression): Expression {
    return this.take(token) ? expression : this.unexpected();
  }

  private sees(kind: RegExp): boolean {
    return kind.test(this.tokens[0] ?? '');
  }

  private next(kind: RegExp): string | undefined {
    return this.sees(kind) ? this.tokens.shift() : undefined;
  }

  private take(token: string): boolean {
    return this.tokens[0] === token && this.tokens.shift() !== undefined;
  }

  private unexpected(): never {
    this.fail(this.tokens.length > 0 ? `"${this.tokens[0]}" is not supported here` : 'something is missing at the end');
  }
}
