// The expressions of `-filter`, such as `direction == input && name !~ *clk*`.
import { quoted } from '../../tcl/errors';
import { checkNesting } from '../../tcl/limits';
import { DECIMAL } from '../../tcl/numbers';
import { textOf } from '../../tcl/values';
import { badValue } from '../arguments';
import type { DesignObject } from '../objects';
import { NamePattern, type MatchOptions } from '../patterns';
import type { Session } from '../session';
import { propertyReader } from './properties';

type Test = (object: DesignObject) => boolean;

const PROPERTY = /\s*@?([\w.]+)/y;
const COMPARISON = /\s*(==|!=|=~|!~|<=|>=|<|>|=)/y;
const OPERAND = /\s*(?:"([^"]*)"|\{([^}]*)\}|((?:[^\s()&|]|\([^\s()]*\))+))/y;

/** Spellings that mean the same in a comparison. */
const EQUIVALENTS = new Map([
  ['true', '1'],
  ['false', '0'],
  ['in', 'input'],
  ['out', 'output'],
  ['bidirect', 'inout'],
]);

class FilterParser {
  private at = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly options: MatchOptions,
    private readonly session: Session,
  ) {}

  parse(): Test {
    const test = this.either();
    if (this.text.slice(this.at).trim() !== '') this.fail();
    return test;
  }

  private fail(): never {
    throw badValue(
      `the filter ${quoted(this.text)} cannot be read at ${quoted(this.text.slice(this.at).trim())}`,
    );
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match ? (match[1] ?? match[2] ?? match[3] ?? '') : undefined;
  }

  private accept(pattern: RegExp): boolean {
    return this.take(pattern) !== undefined;
  }

  private either(): Test {
    const tests = [this.both()];
    while (this.accept(/\s*(?:\|\||or\b)/iy)) tests.push(this.both());
    return (object) => tests.some((test) => test(object));
  }

  private both(): Test {
    const tests = [this.term()];
    while (this.accept(/\s*(?:&&|and\b)/iy)) tests.push(this.term());
    return (object) => tests.every((test) => test(object));
  }

  private term(): Test {
    if (this.accept(/\s*!/y)) {
      const test = this.term();
      return (object) => !test(object);
    }
    if (!this.accept(/\s*\(/y)) return this.comparison();
    checkNesting(++this.depth);
    const test = this.either();
    this.depth--;
    return this.accept(/\s*\)/y) ? test : this.fail();
  }

  private comparison(): Test {
    const property = this.take(PROPERTY) ?? this.fail();
    const operator = this.take(COMPARISON);
    const accepts = operator
      ? this.acceptor(property, operator, this.take(OPERAND) ?? this.fail())
      : (value: string) => value !== '' && value !== '0';
    const read = propertyReader(property, this.session);
    return (object) => accepts(textOf(read(object)));
  }

  private acceptor(property: string, operator: string, operand: string): (value: string) => boolean {
    const isWanted = !operator.startsWith('!');
    if (operator.endsWith('~')) {
      const pattern = new NamePattern(operand, this.options, this.session.tcl.budget);
      return (value) => pattern.matches(value) === isWanted;
    }
    if (/[<>]/.test(operator)) {
      const sign = operator.startsWith('<') ? -1 : 1;
      return (value) =>
        sign * (Number(value) - Number(operand)) > 0 ||
        (operator.endsWith('=') && Number(value) === Number(operand));
    }
    const isName = /name$/i.test(property);
    const canonical = (text: string): string | number => {
      if (isName) return this.options.nocase ? text.toLowerCase() : text;
      const word = EQUIVALENTS.get(text.toLowerCase()) ?? text.toLowerCase();
      return DECIMAL.test(word) ? Number(word) : word;
    };
    const wanted = canonical(isName ? operand.replace(/\\([[\]])/g, '$1') : operand);
    return (value) => (canonical(value) === wanted) === isWanted;
  }
}

export function filterObjects(
  objects: DesignObject[],
  filter: string,
  options: MatchOptions,
  session: Session,
): DesignObject[] {
  return filter.trim() === '' ? objects : objects.filter(new FilterParser(filter, options, session).parse());
}
