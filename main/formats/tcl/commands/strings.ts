import { compareTexts } from '../arithmetic';
import { TclError } from '../errors';
import { globMatcher } from '../glob';
import type { CommandTable, Interpreter } from '../interpreter';
import { checkTextLength } from '../limits';
import { indexOf, integerOf, parseBoolean, parseNumber } from '../numbers';
import { CHARACTER_CLASSES } from '../regex-syntax';
import { choose, flag, itemsOf, joinTexts, mergedItems, textOf, type Value } from '../values';
import { ensemble, takeOptions, usageError } from './signature';

const WHITE_SPACE = ' \t\n\r\v\f\0\u00a0';

/** The options before the two last words. */
function twoWordOptions(args: Value[], valued: string[] = []): Map<string, Value> {
  const options = takeOptions(args, 2, ['-nocase'], valued);
  if (args.length !== 2) throw usageError('string subcommand ?-option ...? string string');
  return options;
}

function compare(args: Value[]): number {
  const options = twoWordOptions(args, ['-length']);
  const length = integerOf(options.get('-length') ?? '-1');
  const [left, right] = args
    .map((arg) => (length < 0 ? textOf(arg) : textOf(arg).slice(0, length)))
    .map((text) => (options.has('-nocase') ? text.toLowerCase() : text));
  return compareTexts(left, right);
}

function trim([value, characters = WHITE_SPACE]: Value[], left: boolean, right: boolean): string {
  const [text, trimmed] = [textOf(value), new Set(textOf(characters))];
  let [start, end] = [0, text.length];
  while (left && start < end && trimmed.has(text[start])) start++;
  while (right && start < end && trimmed.has(text[end - 1])) end--;
  return text.slice(start, end);
}

function extent(text: string, first: Value, last: Value): [start: number, end: number] {
  const end = Math.min(indexOf(last, text.length - 1) + 1, text.length);
  return [Math.max(indexOf(first, text.length - 1), 0), Math.max(end, 0)];
}

function map(args: Value[], tcl: Interpreter): string {
  const nocase = twoWordOptions(args).has('-nocase');
  const fold = (text: string): string => (nocase ? text.toLowerCase() : text);
  const pairs = itemsOf(args[0]).map((item, at) => (at % 2 ? textOf(item) : fold(textOf(item))));
  if (pairs.length % 2) throw new TclError('char map list unbalanced');
  const text = textOf(args[1]);
  const folded = fold(text);
  let [result, copied] = ['', 0];
  for (let at = 0; at < text.length;) {
    if (at % 64 === 0) tcl.budget.spend(0);
    const key = pairs.findIndex(
      (word, index) => index % 2 === 0 && word !== '' && folded.startsWith(word, at),
    );
    if (key < 0) at++;
    else {
      checkTextLength((result += text.slice(copied, at) + pairs[key + 1]).length);
      copied = at += pairs[key].length;
    }
  }
  return result + text.slice(copied);
}

const truthOf = (text: string): boolean | undefined =>
  /^[01]$/.test(text) ? text === '1' : parseBoolean(text);

function isIntegerOfBits(text: string, bits: number): boolean {
  const number = parseNumber(text);
  return typeof number === 'bigint' && Math.abs(Number(number)) < 2 ** bits;
}

const CLASS_TESTS: Record<string, (text: string) => boolean> = {
  integer: (text) => isIntegerOfBits(text, 32),
  wideinteger: (text) => isIntegerOfBits(text, 64),
  entier: (text) => isIntegerOfBits(text, Infinity),
  double: (text) => parseNumber(text) !== undefined,
  boolean: (text) => truthOf(text) !== undefined,
  true: (text) => truthOf(text) === true,
  false: (text) => truthOf(text) === false,
  list: (text) => mergedItems([text]) !== undefined,
  wordchar: (text) => !/\W/.test(text),
  ascii: (text) => !/\P{ASCII}/u.test(text),
  ...Object.fromEntries(
    [...CHARACTER_CLASSES].map(([name, set]) => [
      name,
      (text: string) => !new RegExp(`[^${set}]`, 'u').test(text),
    ]),
  ),
};

export const STRING_COMMANDS: CommandTable = {
  string: ensemble('string', {
    'length string': ([text]) => String(textOf(text).length),
    'index string charIndex': ([text, index]) => textOf(text).charAt(indexOf(index, textOf(text).length - 1)),
    'range string first last': ([text, first, last]) =>
      textOf(text).slice(...extent(textOf(text), first, last)),
    'replace string first last ?string?': ([value, first, last, inserted = '']) => {
      const text = textOf(value);
      const [start, end] = extent(text, first, last);
      return start >= end ? text : joinTexts([text.slice(0, start), textOf(inserted), text.slice(end)], '');
    },
    'compare ?-option ...? string1 string2': (args) => String(compare(args)),
    'equal ?-option ...? string1 string2': (args) => flag(compare(args) === 0),
    'match ?-nocase? pattern string': (args, tcl) => {
      const nocase = twoWordOptions(args).has('-nocase');
      return flag(globMatcher(textOf(args[0]), tcl.budget, { nocase })(textOf(args[1])));
    },
    'first needleString haystackString ?startIndex?': ([needle, haystack, start = '0']) => {
      const text = textOf(haystack);
      return String(textOf(needle) ? text.indexOf(textOf(needle), indexOf(start, text.length - 1)) : -1);
    },
    'last needleString haystackString ?lastIndex?': ([needle, haystack, last = 'end']) => {
      const text = textOf(haystack).slice(...extent(textOf(haystack), '0', last));
      return String(textOf(needle) ? text.lastIndexOf(textOf(needle)) : -1);
    },
    'map ?-nocase? charMap string': map,
    'repeat string count': ([text, count]) => {
      const times = Math.max(integerOf(count), 0);
      checkTextLength(textOf(text).length * times);
      return textOf(text).repeat(times);
    },
    'reverse string': ([text]) => textOf(text).split('').reverse().join(''),
    'cat ?string ...?': (args) => joinTexts(args.map(textOf), ''),
    'tolower string': ([text]) => textOf(text).toLowerCase(),
    'toupper string': ([text]) => textOf(text).toUpperCase(),
    'totitle string': ([text]) => textOf(text).charAt(0).toUpperCase() + textOf(text).slice(1).toLowerCase(),
    'trim string ?chars?': (args) => trim(args, true, true),
    'trimleft string ?chars?': (args) => trim(args, true, false),
    'trimright string ?chars?': (args) => trim(args, false, true),
    'is class ?-strict? string': ([className, ...rest]) => {
      const test = CLASS_TESTS[choose(className, Object.keys(CLASS_TESTS), 'class')];
      const isStrict = takeOptions(rest, 1, ['-strict']).has('-strict');
      const text = textOf(rest[rest.length - 1]);
      return flag(text === '' ? !isStrict : test(text));
    },
  }),
};
