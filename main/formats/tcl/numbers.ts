// Tcl's integers are `bigint` and its floating-point numbers `number`, so `1/2` and `1/2.0` stay apart.
import { quoted, TclError } from './errors';
import { MAX_INTEGER_BITS } from './limits';
import { textOf, type Value } from './values';

export type TclNumber = bigint | number;

const INTEGER = /^([+-]?)(0x[\da-f]+|0b[01]+|0o[0-7]+|\d+)$/i;
export const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

export function parseNumber(untrimmed: string): TclNumber | undefined {
  if (/^[1-9]\d{0,14}$/.test(untrimmed)) return BigInt(Number(untrimmed));
  if (untrimmed.length > MAX_INTEGER_BITS) return undefined;
  const text = untrimmed.trim();
  const integer = INTEGER.exec(text);
  if (integer) {
    const [, sign, digits] = integer;
    const isOctal = /^0\d/.test(digits);
    if (isOctal && /[89]/.test(digits)) return undefined;
    const magnitude = BigInt(isOctal ? `0o${digits}` : digits);
    return sign === '-' ? -magnitude : magnitude;
  }
  if (DECIMAL.test(text)) return Number(text);
  if (/^[+-]?inf(inity)?$/i.test(text)) return text[0] === '-' ? -Infinity : Infinity;
  return undefined;
}

export function formatNumber(value: TclNumber): string {
  if (typeof value === 'bigint') return value.toString();
  if (!Number.isFinite(value)) return value > 0 ? 'Inf' : '-Inf';
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const magnitude = Math.abs(value);
  if (magnitude < 1e-4 || magnitude >= 1e17) return value.toExponential();
  return Number.isInteger(value) ? `${value}.0` : String(value);
}

export function bigIntegerOf(value: Value): bigint {
  const number = parseNumber(textOf(value));
  if (typeof number !== 'bigint') throw new TclError(`expected integer but got ${quoted(textOf(value))}`);
  return number;
}

export function integerOf(value: Value): number {
  return Number(bigIntegerOf(value));
}

export function doubleOf(value: Value): number {
  const number = parseNumber(textOf(value));
  if (number !== undefined) return Number(number);
  throw new TclError(`expected floating-point number but got ${quoted(textOf(value))}`);
}

/** A Boolean word, or a unique abbreviation of one. */
export function parseBoolean(text: string): boolean | undefined {
  if (/^(t(r(ue?)?)?|y(es?)?|on)$/i.test(text)) return true;
  return /^(f(a(l(se?)?)?)?|no?|off?)$/i.test(text) ? false : undefined;
}

/** An index such as `3`, `end` or `end-1`; `last` is what `end` stands for. */
export function indexOf(value: Value, last: number): number {
  const text = textOf(value).trim();
  const match = /^(end|[+-]?\w+)([+-]-?\w+)?$/.exec(text);
  const base = match?.[1] === 'end' ? BigInt(last) : parseNumber(match?.[1] ?? '');
  const offset = parseNumber((match?.[2] ?? '0').replace('--', '').replace('+-', '-'));
  if (typeof base === 'bigint' && typeof offset === 'bigint') return Number(base + offset);
  throw new TclError(`bad index ${quoted(text)}: must be integer?[+-]integer? or end?[+-]integer?`);
}
