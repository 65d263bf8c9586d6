// Parses and evaluates the expressions of `expr`, `if`, `for` and `while`.
import { applyBinary, applyFunction, applyUnary, isTrue, type Operand } from './arithmetic';
import { quoted, type TclError } from './errors';
import { checkNesting } from './limits';
import { parseBoolean, parseNumber, type TclNumber } from './numbers';
import { Parser, type Word } from './parser';
import type { Value } from './values';

export type Expression =
  | { kind: 'number'; value: TclNumber }
  | { kind: 'word'; word: Word }
  | { kind: 'unary'; operator: string; operand: Expression }
  | { kind: 'binary'; operator: string; left: Expression; right: Expression }
  | { kind: 'choice'; test: Expression; whenTrue: Expression; whenFalse: Expression }
  | { kind: 'call'; name: string; args: Expression[] };

const LOOSEST_FIRST = [
  '||',
  '&&',
  '|',
  '^',
  '&',
  '== != eq ne in ni',
  '< > <= >=',
  '<< >>',
  '+ -',
  '* / %',
  '**',
];
const PRECEDENCE = new Map(
  LOOSEST_FIRST.flatMap((row, level) => row.split(' ').map((operator) => [operator, level] as const)),
);
const OPERATOR = /\*\*|<<|>>|[<>=!]=|&&|\|\||(?:eq|ne|in|ni)(?![a-zA-Z])|[-+*/%<>&|^]/y;
const NUMBER = /0[xX][\da-fA-F]+|0[bB][01]+|0[oO][0-7]+|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/y;
const NAME = /[a-zA-Z_]\w*/y;
const SPACE = /(?:\s|\\\n)*/y;

export class ExpressionParser extends Parser {
  private readonly start = this.at;

  expression(): Expression {
    const expression = this.choice();
    if (this.next() !== '') throw this.problem('missing operator');
    return expression;
  }

  private problem(what: string): TclError {
    const whole = quoted(this.text.slice(this.start, this.end));
    const where = this.at < this.end ? `at ${quoted(this.text.slice(this.at, this.end))}` : 'at the end';
    return this.syntaxError(`${what} ${where} in expression ${whole}`, Math.min(this.at, this.end));
  }

  private look(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    return this.at < this.end ? (pattern.exec(this.text)?.[0] ?? '') : '';
  }

  private next(): string {
    this.at += this.look(SPACE).length;
    return this.peek();
  }

  private accept(character: string): boolean {
    if (this.next() !== character) return false;
    this.at++;
    return true;
  }

  private expect(character: string): void {
    if (!this.accept(character)) throw this.problem(`missing "${character}"`);
  }

  private choice(): Expression {
    const test = this.binary(0);
    if (!this.accept('?')) return test;
    const whenTrue = this.choice();
    this.expect(':');
    return { kind: 'choice', test, whenTrue, whenFalse: this.choice() };
  }

  private binary(loosest: number): Expression {
    checkNesting(++this.depth);
    let left = this.operand();
    for (;;) {
      this.next();
      const operator = this.look(OPERATOR);
      const level = PRECEDENCE.get(operator) ?? -1;
      if (level < loosest) break;
      this.at += operator.length;
      left = { kind: 'binary', operator, left, right: this.binary(operator === '**' ? level : level + 1) };
    }
    this.depth--;
    return left;
  }

  private operand(): Expression {
    const first = this.next();
    if (first === '{') return { kind: 'word', word: this.braced() };
    if (first === '"') return { kind: 'word', word: this.inQuotes() };
    if (first === '$' || first === '[') return { kind: 'word', word: { parts: [this.substitution()] } };
    if (first !== '' && '+-!~'.includes(first)) {
      this.at++;
      return { kind: 'unary', operator: first, operand: this.operand() };
    }
    if (this.accept('(')) {
      const inner = this.choice();
      this.expect(')');
      return inner;
    }
    return this.literalOrCall();
  }

  private literalOrCall(): Expression {
    const start = this.at;
    const token = this.look(NUMBER) || this.look(NAME);
    if (token === '') throw this.problem('missing operand');
    this.at += token.length;
    const value = parseNumber(token);
    if (value !== undefined) return { kind: 'number', value };
    if (parseBoolean(token) !== undefined) return { kind: 'word', word: token };
    if (!this.accept('(')) {
      this.at = start;
      throw this.problem(/^\d/.test(token) ? 'invalid octal number' : 'invalid bareword (is a $ missing?)');
    }
    const args: Expression[] = [];
    if (this.next() !== ')') {
      do args.push(this.choice());
      while (this.accept(','));
    }
    this.expect(')');
    return { kind: 'call', name: token, args };
  }
}

export function evaluateExpression(root: Expression, substitute: (word: Word) => Value): Operand {
  const evaluate = (node: Expression): Operand => {
    switch (node.kind) {
      case 'number':
        return node.value;
      case 'word':
        return substitute(node.word);
      case 'unary':
        return applyUnary(node.operator, evaluate(node.operand));
      case 'choice':
        return evaluate(isTrue(evaluate(node.test)) ? node.whenTrue : node.whenFalse);
      case 'call':
        return applyFunction(node.name, node.args.map(evaluate));
      case 'binary': {
        const left = evaluate(node.left);
        if (node.operator === '&&') return isTrue(left) && isTrue(evaluate(node.right)) ? 1n : 0n;
        if (node.operator === '||') return isTrue(left) || isTrue(evaluate(node.right)) ? 1n : 0n;
        return applyBinary(node.operator, left, evaluate(node.right));
      }
    }
  };
  return evaluate(root);
}
