// The operators and functions of `expr`.
import { quoted, TclError } from './errors';
import { limitError, MAX_INTEGER_BITS } from './limits';
import { formatNumber, parseBoolean, parseNumber, type TclNumber } from './numbers';
import { itemsOf, textOf, type Value } from './values';

export type Operand = Value | TclNumber;

const INTEGER_BOUND = 1n << BigInt(MAX_INTEGER_BITS);

function isNumber(operand: Operand): operand is TclNumber {
  return typeof operand === 'bigint' || typeof operand === 'number';
}

export function valueOf(operand: Operand): Value {
  return isNumber(operand) ? formatNumber(operand) : operand;
}

const operandText = (operand: Operand): string => textOf(valueOf(operand));

export function asNumber(operand: Operand): TclNumber | undefined {
  return isNumber(operand) ? operand : parseNumber(textOf(operand));
}

export function isTrue(operand: Operand): boolean {
  const number = asNumber(operand);
  const truth = number === undefined ? parseBoolean(operandText(operand)) : Number(number) !== 0;
  if (truth === undefined)
    throw new TclError(`expected boolean value but got ${quoted(operandText(operand))}`);
  return truth;
}

function numeric(operand: Operand, operator: string): TclNumber {
  const number = asNumber(operand);
  if (number !== undefined) return number;
  throw new TclError(
    `can't use non-numeric string ${quoted(operandText(operand))} as operand of "${operator}"`,
  );
}

function integral(operand: Operand, operator: string): bigint {
  const number = numeric(operand, operator);
  if (typeof number === 'bigint') return number;
  throw new TclError(`can't use floating-point value as operand of "${operator}"`);
}

function tooLarge(): Error {
  return limitError(`an integer passes the limit of ${MAX_INTEGER_BITS} bits`);
}

function checked(result: TclNumber): TclNumber {
  if (Number.isNaN(result)) throw new TclError('domain error: argument not in valid range');
  if (typeof result === 'bigint' && (result > INTEGER_BOUND || -result > INTEGER_BOUND)) throw tooLarge();
  return result;
}

/** Tcl rounds quotients down, and a remainder takes the divisor's sign. */
function floorDivide(left: bigint, right: bigint): bigint {
  if (right === 0n) throw new TclError('divide by zero');
  return left / right - (left % right !== 0n && left < 0n !== right < 0n ? 1n : 0n);
}

function integerPower(base: bigint, exponent: bigint): bigint {
  if (base === 1n || base === -1n) return exponent % 2n === 0n ? 1n : base;
  if (exponent < 0n && base === 0n) throw new TclError('exponentiation of zero by negative power');
  if (exponent < 0n) return 0n;
  if (base !== 0n && exponent > MAX_INTEGER_BITS) throw tooLarge();
  return base ** exponent;
}

function shiftCount(count: bigint): bigint {
  if (count < 0n) throw new TclError('negative shift argument');
  return count > 2 * MAX_INTEGER_BITS ? BigInt(2 * MAX_INTEGER_BITS) : count;
}

function compare(left: Operand, right: Operand): number {
  const [a, b] = [asNumber(left), asNumber(right)];
  if (a !== undefined && b !== undefined) return a < b ? -1 : a > b ? 1 : 0;
  return compareTexts(operandText(left), operandText(right));
}

export function compareTexts(left: string, right: string): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

function isMember(element: Operand, list: Operand): boolean {
  const text = operandText(element);
  return itemsOf(valueOf(list)).some((item) => textOf(item) === text);
}

const TESTS: Record<string, ((left: Operand, right: Operand) => boolean) | undefined> = {
  '<': (a, b) => compare(a, b) < 0,
  '>': (a, b) => compare(a, b) > 0,
  '<=': (a, b) => compare(a, b) <= 0,
  '>=': (a, b) => compare(a, b) >= 0,
  '==': (a, b) => compare(a, b) === 0,
  '!=': (a, b) => compare(a, b) !== 0,
  eq: (a, b) => operandText(a) === operandText(b),
  ne: (a, b) => operandText(a) !== operandText(b),
  in: isMember,
  ni: (a, b) => !isMember(a, b),
};

const ON_INTEGERS: Record<string, (left: bigint, right: bigint) => bigint> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': floorDivide,
  '%': (a, b) => a - floorDivide(a, b) * b,
  '**': integerPower,
  '<<': (a, b) => a << shiftCount(b),
  '>>': (a, b) => a >> shiftCount(b),
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
};

const ON_DOUBLES: Record<string, ((left: number, right: number) => number) | undefined> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '**': (a, b) => a ** b,
};

export function applyBinary(operator: string, left: Operand, right: Operand): TclNumber {
  const test = TESTS[operator];
  if (test) return test(left, right) ? 1n : 0n;
  const [a, b] = [numeric(left, operator), numeric(right, operator)];
  const onDoubles = typeof a === 'number' || typeof b === 'number' ? ON_DOUBLES[operator] : undefined;
  if (onDoubles) return checked(onDoubles(Number(a), Number(b)));
  return checked(ON_INTEGERS[operator](integral(a, operator), integral(b, operator)));
}

export function applyUnary(operator: string, operand: Operand): TclNumber {
  if (operator === '!') return isTrue(operand) ? 0n : 1n;
  if (operator === '~') return ~integral(operand, operator);
  return operator === '-' ? -numeric(operand, operator) : numeric(operand, operator);
}

function toInteger(value: TclNumber, round = Math.trunc): bigint {
  if (typeof value === 'bigint') return value;
  if (!Number.isFinite(value)) throw new TclError('integer value too large to represent');
  return BigInt(round(value));
}

const DOUBLE_FUNCTIONS = [
  ...['acos', 'asin', 'atan', 'atan2', 'ceil', 'cos', 'cosh', 'exp', 'floor', 'hypot'],
  ...['log', 'log10', 'pow', 'sin', 'sinh', 'sqrt', 'tan', 'tanh'],
] as const;

type MathFunction = (...args: TclNumber[]) => TclNumber;

const FUNCTIONS = new Map<string, MathFunction>([
  ['abs', (x) => (x < 0 ? -x : x)],
  ['double', (x) => Number(x)],
  ['entier', (x) => toInteger(x)],
  ['int', (x) => BigInt.asIntN(64, toInteger(x))],
  ['wide', (x) => BigInt.asIntN(64, toInteger(x))],
  ['round', (x) => toInteger(x, (value) => Math.sign(value) * Math.round(Math.abs(value)))],
  ['isqrt', (x) => toInteger(checked(Math.sqrt(Number(x))))],
  ['fmod', (x, y) => Number(x) % Number(y)],
]);

export function applyFunction(name: string, operands: Operand[]): TclNumber {
  if (name === 'bool' && operands.length === 1) return isTrue(operands[0]) ? 1n : 0n;
  const args = operands.map((operand) => numeric(operand, name));
  if ((name === 'min' || name === 'max') && args.length > 0) {
    return args.reduce((best, next) => ((name === 'min' ? next < best : next > best) ? next : best));
  }
  const builtIn = DOUBLE_FUNCTIONS.find((known) => known === name);
  const onDoubles: ((...values: number[]) => number) | undefined = builtIn && Math[builtIn];
  const own = FUNCTIONS.get(name);
  if (onDoubles?.length === args.length) return checked(onDoubles(...args.map(Number)));
  if (own?.length === args.length) return checked(own(...args));
  throw new TclError(
    (own ?? onDoubles)
      ? `wrong number of arguments for math function ${quoted(name)}`
      : `unknown or unsupported math function ${quoted(name)}`,
  );
}
