// A module's declared nets, and the expressions that pick bits from them.
import { MAX_NETS } from '../netlist/builder';
import { IntList } from '../netlist/int-list';
import { bitsOfConstant, literalBits, type ConstantReader } from './constants';
import { indexAt, MAX_BUS_WIDTH, widthOf, type Range } from '../netlist/module';
import {
  CLOSE,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  DOT,
  NAME,
  NUMBER,
  OPEN,
  OPEN_BRACE,
  OPEN_BRACKET,
  type Scanner,
} from './scanner';

/** A scalar is just its net. The nets of a bus follow one another, from its left bit. */
export type Signal = number | (Range & { first: number });

const OPERATOR_SIGNS = "~!&|^+-*/%<>?='";
const MAX_CONNECTED_BITS = 2 ** 26;

export class Signals {
  /** Some net is signed, so a narrow value may not be filled up with zeros. */
  hasSigned = false;
  /** Parameters whose value is no whole number. */
  readonly unreadableParameters = new Set<string>();
  private readonly byName = new Map<string, Signal>();

  constructor(
    private readonly scanner: Scanner,
    readonly constants: ConstantReader,
    private readonly netNames: string[],
  ) {}

  find(name: string): Signal | undefined {
    return this.byName.get(name);
  }

  /** A port may be declared again as a wire, with the same range. */
  declare(name: string, range: Range | undefined, offset: number): Signal {
    const { netNames } = this;
    const known = this.byName.get(name);
    if (known !== undefined) {
      const agrees =
        typeof known === 'number'
          ? !range
          : !range || (known.left === range.left && known.right === range.right);
      if (agrees) return known;
      throw this.scanner.error(
        'verilog/redeclared',
        `${name} was already declared or used with another range`,
        offset,
      );
    }
    const first = netNames.length;
    if (first >= MAX_NETS)
      throw this.scanner.error(
        'netlist/too-large',
        `the module has more than the limit of ${MAX_NETS} nets`,
        offset,
      );
    if (range) for (let at = 0; at < widthOf(range); at++) netNames.push(`${name}[${indexAt(range, at)}]`);
    else netNames.push(name);
    const signal = range ? { left: range.left, right: range.right, first } : first;
    this.byName.set(name, signal);
    return signal;
  }

  /** `[left:right]`, if one comes next. */
  range(): Range | undefined {
    const { scanner } = this;
    const { start } = scanner;
    if (!scanner.accept(OPEN_BRACKET)) return undefined;
    const left = this.constants.integer();
    if (scanner.is(CLOSE_BRACKET)) throw scanner.notStructural('an array');
    scanner.expect(COLON);
    const range = { left, right: this.constants.integer() };
    scanner.expect(CLOSE_BRACKET);
    this.checkWidth(widthOf(range), start);
    return range;
  }

  /** Reads an expression and appends its bits, from the left. */
  readInto(bits: IntList): void {
    const { scanner } = this;
    if (scanner.kind === NAME) this.named(bits);
    else this.unnamed(bits);
    if (scanner.kind !== CLOSE && scanner.kind !== COMMA) this.refuseOperator();
  }

  read(): number[] {
    const bits = new IntList();
    this.readInto(bits);
    return Array.from(bits.toArray());
  }

  /** Like `read`, but an operator may follow. */
  readOperand(): number[] {
    const bits = new IntList();
    if (this.scanner.is(NAME)) this.named(bits);
    else this.unnamed(bits);
    return Array.from(bits.toArray());
  }

  private named(bits: IntList): void {
    const { scanner } = this;
    const { value: name, start } = scanner;
    scanner.next();
    const signal = this.byName.get(name);
    if (scanner.kind === OPEN_BRACKET) this.select(name, signal, bits, start);
    else if (typeof signal === 'number') bits.push(signal);
    else if (signal) this.pushRun(bits, signal.first, widthOf(signal));
    else {
      const parameter = this.constants.parameters.get(name);
      if (
        this.unreadableParameters.has(name) ||
        scanner.is(OPEN) ||
        scanner.is(DOT) ||
        scanner.ahead(2) === '::'
      )
        throw scanner.notStructural(`this use of ${name}`);
      for (const bit of parameter ? bitsOfConstant(parameter) : bitsOf(this.declare(name, undefined, start)))
        bits.push(bit);
    }
  }

  private select(name: string, signal: Signal | undefined, bits: IntList, start: number): void {
    const { scanner, constants } = this;
    if (!signal && (constants.parameters.has(name) || this.unreadableParameters.has(name)))
      throw scanner.notStructural('a part of a parameter');
    scanner.next();
    let left = constants.integer();
    let right = left;
    if (scanner.accept(COLON)) right = constants.integer();
    else if (!scanner.is(CLOSE_BRACKET) && /^[+-]:$/.test(scanner.ahead(2))) {
      const step = scanner.ahead(1) === '+' ? 1 : -1;
      scanner.seek(scanner.start + 2);
      right += step * (constants.integer() - 1);
      if (typeof signal === 'object' && signal.left > signal.right === step > 0)
        [left, right] = [right, left];
    }
    scanner.expect(CLOSE_BRACKET);
    if (typeof signal !== 'object') {
      // Some writers escape a name where they declare it, but not where they use it.
      const scalar =
        left === right
          ? (this.byName.get(`${name}[${left}]`) ?? (left === 0 ? signal : undefined))
          : undefined;
      if (typeof scalar === 'number') return bits.push(scalar);
      throw scanner.error('verilog/bad-select', `${name} is not declared as a bus`, start);
    }
    const step = signal.left > signal.right ? -1 : 1;
    const [from, to] = [(left - signal.left) * step, (right - signal.left) * step];
    if (from < 0 || to < from || to >= widthOf(signal)) {
      const selected = left === right ? left : `${left}:${right}`;
      throw scanner.error(
        'verilog/bad-select',
        `${name}[${selected}] does not fit the declaration [${signal.left}:${signal.right}]`,
        start,
      );
    }
    this.pushRun(bits, signal.first + from, to - from + 1);
  }

  private unnamed(bits: IntList): void {
    const { scanner } = this;
    if (scanner.is(NUMBER)) {
      for (const bit of literalBits(scanner)) bits.push(bit);
      scanner.next();
    } else if (scanner.accept(OPEN)) {
      this.constants.nested(() => this.readInto(bits));
      scanner.expect(CLOSE);
    } else if (scanner.is(OPEN_BRACE)) this.constants.nested(() => this.concatenation(bits));
    else {
      this.refuseOperator();
      throw scanner.unexpected('a net or a constant');
    }
    this.checkTotal(bits);
  }

  private concatenation(bits: IntList): void {
    const { scanner } = this;
    const [start, first] = [scanner.start, bits.length];
    scanner.next();
    const count = this.replicationCount();
    if (count === undefined) {
      do this.readInto(bits);
      while (scanner.accept(COMMA));
      this.checkWidth(bits.length - first, start);
    } else {
      this.unnamed(bits);
      const width = bits.length - first;
      this.checkWidth(width * count, start);
      for (let at = width; at < width * count; at++) bits.push(bits.items[first + at - width]);
      bits.length = first + width * Math.max(count, 0);
    }
    scanner.expect(CLOSE_BRACE);
  }

  private replicationCount(): number | undefined {
    const { scanner, constants } = this;
    const { start } = scanner;
    while (scanner.accept(OPEN));
    const isConstant = scanner.is(NUMBER) || (scanner.is(NAME) && constants.parameters.has(scanner.value));
    scanner.seek(start);
    if (!isConstant) return undefined;
    const { value } = constants.expression();
    if (scanner.is(OPEN_BRACE)) return Number(value);
    scanner.seek(start);
    return undefined;
  }

  private pushRun(bits: IntList, first: number, count: number): void {
    for (let at = 0; at < count; at++) bits.push(first + at);
    this.checkTotal(bits);
  }

  private checkTotal(bits: IntList): void {
    if (bits.length <= MAX_CONNECTED_BITS) return;
    throw this.scanner.error(
      'netlist/too-large',
      `the module connects more than the limit of ${MAX_CONNECTED_BITS} bits`,
    );
  }

  private checkWidth(width: number, offset: number): void {
    if (width <= MAX_BUS_WIDTH) return;
    throw this.scanner.error(
      'verilog/too-wide',
      `${width} bits are more than the limit of ${MAX_BUS_WIDTH} for one bus`,
      offset,
    );
  }

  private refuseOperator(): void {
    const sign = this.scanner.ahead(1);
    if (sign && OPERATOR_SIGNS.includes(sign)) throw this.scanner.notStructural(`the operator ${sign}`);
  }
}

export function bitsOf(signal: Signal): number[] {
  return typeof signal === 'number'
    ? [signal]
    : Array.from({ length: widthOf(signal) }, (_, at) => signal.first + at);
}
