// Constant expressions: the values of parameters, ranges and indices.
import { FLOATING, MAX_BUS_WIDTH, ONE, ZERO, type Constant } from '../netlist/module';
import { CLOSE, CLOSE_BRACKET, COLON, NAME, NUMBER, OPEN, OPEN_BRACE, STRING, type Scanner } from './scanner';

export const MAX_EXPRESSION_DEPTH = 200;
const INTEGER_WIDTH = 32;

const DIGIT_WIDTHS: Record<string, number> = { b: 1, o: 3, h: 4 };

/** The bits of the current number token, from the left. X and Z both float. */
export function literalBits(scanner: Scanner): number[] {
  const text = scanner.value.toLowerCase().replace(/[\s_]/g, '');
  const [, size, base = 'd', digits] = /^(?:(\d*)'s?([bodh]))?(.*)$/.exec(text) ?? [];
  if (Number(size) > MAX_BUS_WIDTH || digits.length > MAX_BUS_WIDTH) {
    throw scanner.error('verilog/too-wide', `this number is wider than the limit of ${MAX_BUS_WIDTH} bits`);
  }
  if (digits.startsWith("'")) throw scanner.notStructural(`the number ${text}`);
  if (base === 'd' && !/^(\d+|[xz?])$/.test(digits)) throw scanner.notStructural(`the number ${text}`);
  const binary = [...(base === 'd' && /\d/.test(digits) ? BigInt(digits).toString(2) : digits)]
    .map((digit) => {
      const digitWidth = DIGIT_WIDTHS[base] ?? 1;
      if ('xz?'.includes(digit)) return 'x'.repeat(digitWidth);
      const value = parseInt(digit, 2 ** digitWidth);
      if (Number.isNaN(value))
        throw scanner.error('verilog/syntax', `${scanner.value} has a digit that its base lacks`);
      return value.toString(2).padStart(digitWidth, '0');
    })
    .join('');
  const width = Number(size) || Math.max(INTEGER_WIDTH, binary.length);
  const sized = binary.padStart(width, binary.startsWith('x') ? 'x' : '0').slice(-width);
  return [...sized].map((digit) => (digit === '0' ? ZERO : digit === '1' ? ONE : FLOATING));
}

export function bitsOfConstant({ value, width }: Constant): number[] {
  return [...BigInt.asUintN(width, value).toString(2).padStart(width, '0')].map((digit) =>
    digit === '1' ? ONE : ZERO,
  );
}

type Operation = (a: bigint, b: bigint) => bigint | boolean;

/** From loosest to tightest. */
const PRECEDENCE: Record<string, Operation>[] = [
  { '||': (a, b) => a !== 0n || b !== 0n },
  { '&&': (a, b) => a !== 0n && b !== 0n },
  { '|': (a, b) => a | b },
  { '^': (a, b) => a ^ b },
  { '&': (a, b) => a & b },
  { '==': (a, b) => a === b, '!=': (a, b) => a !== b },
  { '<': (a, b) => a < b, '<=': (a, b) => a <= b, '>': (a, b) => a > b, '>=': (a, b) => a >= b },
  { '<<': (a, b) => a << b, '>>': (a, b) => a >> b },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => a / b, '%': (a, b) => a % b },
  { '**': (a, b) => a ** b },
];
const OPERATORS = new Map(
  PRECEDENCE.flatMap((operations, level) =>
    Object.entries(operations).map(([sign, apply]) => [sign, { sign, level, apply }] as const),
  ),
);

export class ConstantReader {
  readonly parameters = new Map<string, Constant>();
  private depth = 0;

  constructor(private readonly scanner: Scanner) {}

  /** A range's end or an index. */
  integer(): number {
    const { scanner } = this;
    const { start, value } = scanner;
    if (scanner.accept(NUMBER)) {
      const plain = Number(value);
      if (Number.isSafeInteger(plain) && (scanner.is(CLOSE_BRACKET) || scanner.is(COLON))) return plain;
      scanner.seek(start);
    }
    const result = Number(this.expression().value);
    if (Number.isSafeInteger(result)) return result;
    throw scanner.error('verilog/too-wide', 'this index is too large', start);
  }

  expression(): Constant {
    return this.nested(() => {
      const condition = this.binary(0);
      if (this.scanner.ahead(1) !== '?') return condition;
      this.scanner.next();
      const whenTrue = this.expression();
      this.scanner.expect(COLON);
      const whenFalse = this.expression();
      return condition.value === 0n ? whenFalse : whenTrue;
    });
  }

  nested<T>(read: () => T): T {
    if (this.depth >= MAX_EXPRESSION_DEPTH) {
      throw this.scanner.error(
        'verilog/too-deep',
        `this expression nests deeper than the limit of ${MAX_EXPRESSION_DEPTH}`,
      );
    }
    this.depth++;
    try {
      return read();
    } finally {
      this.depth--;
    }
  }

  private binary(lowestLevel: number): Constant {
    const { scanner } = this;
    let left = this.operand();
    for (;;) {
      const { start } = scanner;
      const pair = scanner.ahead(2);
      const operator = OPERATORS.get(pair) ?? OPERATORS.get(pair[0]);
      if (!operator || operator.level < lowestLevel || pair[1] === ':') return left;
      scanner.seek(start + operator.sign.length);
      const right = this.binary(operator.level + 1);
      const leftBits = left.value.toString(2).length;
      const resultBits =
        operator.sign === '**'
          ? (leftBits - 1) * Number(right.value)
          : leftBits + (/<<|>>/.test(operator.sign) ? Number(right.value) : 0);
      const isUndefined = '/%'.includes(operator.sign)
        ? right.value === 0n
        : /\*\*|<<|>>/.test(operator.sign) && right.value < 0n;
      if (isUndefined)
        throw scanner.error('verilog/bad-constant', `"${operator.sign} ${right.value}" has no value`, start);
      if (resultBits > MAX_BUS_WIDTH)
        throw scanner.error(
          'verilog/too-wide',
          `this value is wider than the limit of ${MAX_BUS_WIDTH} bits`,
          start,
        );
      left = {
        value: BigInt(operator.apply(left.value, right.value)),
        width: Math.max(left.width, right.width),
      };
    }
  }

  private operand(): Constant {
    const { scanner } = this;
    const sign = scanner.ahead(1);
    if (sign && '+-!~'.includes(sign)) {
      scanner.next();
      const { value, width } = this.nested(() => this.operand());
      if (sign === '!') return { value: BigInt(value === 0n), width: 1 };
      return { value: sign === '-' ? -value : sign === '~' ? BigInt.asUintN(width, ~value) : value, width };
    }
    if (scanner.accept(OPEN)) {
      const inner = this.expression();
      scanner.expect(CLOSE);
      return inner;
    }
    if (scanner.acceptWord('$clog2')) {
      const { value } = this.nested(() => this.operand());
      return { value: BigInt(value > 1n ? (value - 1n).toString(2).length : 0), width: INTEGER_WIDTH };
    }
    const constant = this.atom();
    scanner.next();
    return constant;
  }

  private atom(): Constant {
    const { scanner } = this;
    if (scanner.is(NUMBER)) {
      const bits = literalBits(scanner);
      return { value: BigInt(`0b${bits.map((bit) => (bit === ONE ? 1 : 0)).join('')}`), width: bits.length };
    }
    const parameter = scanner.is(NAME) ? this.parameters.get(scanner.value) : undefined;
    if (parameter) return parameter;
    if (scanner.is(NAME)) throw scanner.notStructural(`${scanner.value}, which is no constant,`);
    if (scanner.is(STRING) || scanner.is(OPEN_BRACE)) throw scanner.notStructural('this kind of constant');
    throw scanner.unexpected('a constant');
  }
}
