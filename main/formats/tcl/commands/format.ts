// `format` and `scan`.
import { quoted, TclError } from '../errors';
import type { Interpreter } from '../interpreter';
import { checkTextLength } from '../limits';
import { bigIntegerOf, doubleOf, formatNumber, integerOf } from '../numbers';
import { TclList, textOf, type Value } from '../values';
import { checked } from './signature';

const FORMAT_FIELD = /%(?:(\d{1,9})\$)?([-+ 0#]*)(\d+|\*)?(?:\.(\d+|\*)?)?(?:ll|[lh])?([^]?)/g;
const RADIX: Record<string, number | undefined> = { d: 10, i: 10, u: 10, x: 16, X: 16, o: 8, b: 2 };
const RADIX_PREFIX: Record<string, string | undefined> = { x: '0x', X: '0X', o: '0', b: '0b' };
const MAX_DECIMALS = 60;
const TIE_DIGITS = 30;

/** C rounds an exact tie to the even digit, where JavaScript rounds it up. */
function roundedAsInC(print: (decimals: number) => string, decimals: number): string {
  const tie = new RegExp(`^(.*[02468])\\.?50{${TIE_DIGITS - 1}}(e.*)?$`).exec(print(decimals + TIE_DIGITS));
  return tie ? tie[1] + (tie[2] ?? '') : print(decimals);
}

function fixed(magnitude: number, decimals: number): string {
  if (magnitude < 1e21) return roundedAsInC((digits) => magnitude.toFixed(digits), decimals);
  return `${BigInt(magnitude)}${(0).toFixed(decimals).slice(1)}`;
}

function scientific(magnitude: number, decimals: number): string {
  return roundedAsInC((digits) => magnitude.toExponential(digits), decimals).replace(
    /e([+-])(\d)$/,
    'e$10$2',
  );
}

function formatMagnitude(magnitude: number, conversion: string, precision: number): string {
  if (magnitude === Infinity) return 'inf';
  if (precision > MAX_DECIMALS) throw new TclError(`format gives at most ${MAX_DECIMALS} digits`);
  if (conversion === 'f') return fixed(magnitude, precision);
  if (conversion === 'e') return scientific(magnitude, precision);
  const digits = Math.max(precision, 1);
  const rounded = scientific(magnitude, digits - 1);
  const exponent = Number(rounded.split('e')[1]);
  const text = exponent < -4 || exponent >= digits ? rounded : fixed(magnitude, digits - 1 - exponent);
  return text.replace(/(?:\.0*|(\.\d*?)0+)(?=e|$)/, '$1');
}

function convert(
  value: Value,
  conversion: string,
  flags: string,
  precision?: number,
): [sign: string, body: string] {
  if (conversion === 's') return ['', textOf(value).slice(0, precision)];
  if (conversion === 'c') return ['', String.fromCharCode(integerOf(value))];
  const plus = flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
  const cased = (text: string): string => (conversion < 'a' ? text.toUpperCase() : text);
  const radix = RADIX[conversion];
  if (radix) {
    const isSigned = conversion === 'd' || conversion === 'i';
    const integer = isSigned
      ? BigInt.asIntN(64, bigIntegerOf(value))
      : BigInt.asUintN(64, bigIntegerOf(value));
    const prefix = isSigned ? plus : flags.includes('#') ? (RADIX_PREFIX[conversion] ?? '') : '';
    checkTextLength(precision ?? 0);
    const digits = (integer < 0n ? -integer : integer).toString(radix).padStart(precision ?? 0, '0');
    return [integer < 0n ? '-' : prefix, cased(digits)];
  }
  if (!/^[feEgG]$/.test(conversion)) throw new TclError(`bad field specifier ${quoted(conversion)}`);
  const number = doubleOf(value);
  const body = formatMagnitude(Math.abs(number), conversion.toLowerCase(), precision ?? 6);
  return [number < 0 || Object.is(number, -0) ? '-' : plus, cased(body)];
}

function format([template, ...values]: Value[]): string {
  let [next, length] = [0, 0];
  const take = (): Value => {
    if (next < 0 || next >= values.length)
      throw new TclError('not enough arguments for all format specifiers');
    return values[next++];
  };
  const size = (text = '0'): number => (text === '*' ? integerOf(take()) : Number(text));
  return textOf(template).replace(FORMAT_FIELD, (field, ...groups: (string | undefined)[]) => {
    const [position, flags = '', widthText, precisionText, conversion = ''] = groups;
    if (conversion === '%') return '%';
    if (position) next = Number(position) - 1;
    const signedWidth = size(widthText);
    const precision = field.includes('.') ? Math.max(size(precisionText), 0) : undefined;
    const [sign, body] = convert(take(), conversion, flags, precision);
    const width = Math.abs(signedWidth);
    checkTextLength((length += Math.max(width, body.length)));
    if (flags.includes('-') || signedWidth < 0) return (sign + body).padEnd(width);
    return flags.includes('0')
      ? sign + body.padStart(width - sign.length, '0')
      : (sign + body).padStart(width);
  });
}

const SCAN_FIELD = /%(\*?)(\d*)l*(\[\^?\]?[^\]]*\]|[^]?)|\s+|[^]/g;
const SCANNERS: Record<string, [shape: RegExp, read: (text: string) => string] | undefined> = {
  d: [/^[+-]?\d{1,300}/, (text) => String(BigInt(text))],
  x: [/^(?:0x)?[\da-f]{1,300}/i, (text) => String(BigInt(`0x${text.replace(/^0x/i, '')}`))],
  f: [/^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/i, (text) => formatNumber(Number(text))],
  s: [/^\S+/, (text) => text],
  c: [/^[^]/, (text) => String(text.charCodeAt(0))],
};

function scannerFor(conversion: string): [shape: RegExp, read: (text: string) => string] {
  const scanner = SCANNERS[conversion.replace(/^[eg]$/, 'f')];
  if (scanner) return scanner;
  const set = /^\[([^]+)\]$/.exec(conversion)?.[1].replace(/[\\\]]/g, '\\$&');
  try {
    if (set) return [new RegExp(`^[${set}]+`), (text) => text];
  } catch {
    // A reversed range is reported below.
  }
  throw new TclError(`bad or unsupported scan conversion ${quoted(conversion)}`);
}

function scan([subject, template, ...names]: Value[], tcl: Interpreter): Value {
  let rest: string | undefined = textOf(subject);
  const results: string[] = [];
  for (const [field, skipped, width, conversion] of textOf(template).matchAll(SCAN_FIELD)) {
    if (conversion === undefined || conversion === '%') {
      if (/^\s/.test(field)) rest = rest?.trimStart();
      else rest = rest?.startsWith(field[0]) ? rest.slice(1) : undefined;
      continue;
    }
    const [shape, read] = scannerFor(conversion);
    if (!/^[c[]/.test(conversion)) rest = rest?.trimStart();
    const text: string | undefined = shape.exec(rest?.slice(0, Number(width) || undefined) ?? '')?.[0];
    rest = text === undefined ? undefined : rest?.slice(text.length);
    if (!skipped) results.push(text === undefined ? '' : read(text));
  }
  if (names.length === 0) return new TclList(results);
  if (names.length !== results.length)
    throw new TclError('different numbers of variable names and field specifiers');
  const converted = results.filter(Boolean);
  converted.forEach((result, at) => tcl.variables.set(textOf(names[at]), result));
  return String(converted.length);
}

export const FORMAT_COMMANDS = checked({
  'format formatString ?arg ...?': format,
  'scan string format ?varName ...?': scan,
});
