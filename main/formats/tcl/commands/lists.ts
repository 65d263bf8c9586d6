import { compareTexts } from '../arithmetic';
import { quoted, TclError } from '../errors';
import { globMatcher } from '../glob';
import type { Interpreter } from '../interpreter';
import { checkListLength } from '../limits';
import { doubleOf, indexOf, integerOf } from '../numbers';
import { Regex } from '../regex';
import { concatenate, holdsHandles, itemsOf, joinTexts, TclList, textOf, type Value } from '../values';
import { checked, takeOptions, usageError } from './signature';
import { update } from './variables';

export function appendedList(old: Value | undefined, values: readonly Value[]): TclList {
  return (old instanceof TclList ? old : new TclList([...itemsOf(old ?? '')])).appended(values);
}

function elementAt(list: Value, path: readonly Value[]): Value {
  return path.reduce((outer, index) => {
    const items = itemsOf(outer);
    return items[indexOf(index, items.length - 1)] ?? '';
  }, list);
}

function withElement(list: Value, path: readonly Value[], value: Value): Value {
  if (path.length === 0) return value;
  const items = [...itemsOf(list)];
  const at = indexOf(path[0], items.length - 1);
  if (at < 0 || at > items.length) throw new TclError('list index out of range');
  items[at] = withElement(items[at] ?? '', path.slice(1), value);
  return new TclList(items);
}

const pathOf = (indices: Value[]): readonly Value[] => (indices.length === 1 ? itemsOf(indices[0]) : indices);

function spliced(items: readonly Value[], start: number, end: number, inserted: Value[]): TclList {
  const from = Math.max(start, 0);
  return new TclList(items.slice(0, from).concat(inserted, items.slice(Math.max(end, from))));
}

function search(args: Value[], tcl: Interpreter): Value {
  const flags = [
    '-exact',
    '-glob',
    '-regexp',
    '-all',
    '-inline',
    '-not',
    '-nocase',
    '-sorted',
    '-integer',
    '-real',
  ];
  const options = takeOptions(args, 2, flags, ['-start', '-index']);
  if (args.length > 2) throw usageError('lsearch ?-option ...? list pattern');
  const [items, pattern, nocase] = [itemsOf(args[0]), textOf(args[1]), options.has('-nocase')];
  let matches = globMatcher(pattern, tcl.budget, { nocase });
  // An object is looked for as itself, though the name of a bus bit would read as a character class.
  if (options.has('-exact') || options.has('-sorted') || holdsHandles(args[1])) {
    const isNumeric = options.has('-integer') || options.has('-real');
    const keyOf = (text: string): string | number =>
      isNumeric ? doubleOf(text) : nocase ? text.toLowerCase() : text;
    matches = (text) => keyOf(text) === keyOf(pattern);
  } else if (options.has('-regexp')) {
    const regex = new Regex(pattern, tcl.budget, { nocase });
    matches = (text) => regex.find(text) !== undefined;
  }
  const path = itemsOf(options.get('-index') ?? '');
  const found: Value[] = [];
  for (
    let at = Math.max(indexOf(options.get('-start') ?? '0', items.length - 1), 0);
    at < items.length;
    at++
  ) {
    if (matches(textOf(elementAt(items[at], path))) === options.has('-not')) continue;
    found.push(options.has('-inline') ? items[at] : String(at));
    if (!options.has('-all')) return found[0];
  }
  return options.has('-all') ? new TclList(found) : options.has('-inline') ? '' : '-1';
}

/** Numbers inside the texts compare by value, and case only breaks ties. */
function compareAsDictionary(left: string, right: string): number {
  const [a, b] = [left, right].map((text) => text.toLowerCase().match(/\d+|\D/g) ?? []);
  for (let at = 0; at < Math.min(a.length, b.length); at++) {
    const order =
      /^\d/.test(a[at]) && /^\d/.test(b[at]) ? Number(a[at]) - Number(b[at]) : compareTexts(a[at], b[at]);
    if (order) return order;
  }
  return a.length - b.length || compareTexts(left, right);
}

function sort(args: Value[], tcl: Interpreter): Value {
  const flags = [
    '-ascii',
    '-dictionary',
    '-integer',
    '-real',
    '-increasing',
    '-decreasing',
    '-unique',
    '-nocase',
  ];
  const options = takeOptions(args, 1, flags, ['-index', '-command']);
  if (args.length > 1) throw usageError('lsort ?-option ...? list');
  const command = options.get('-command');
  const compare = (left: Value, right: Value): number => {
    tcl.budget.spend(0);
    if (command !== undefined)
      return integerOf(tcl.evaluate(new TclList([...itemsOf(command), left, right])));
    if (options.has('-integer')) return integerOf(left) - integerOf(right);
    if (options.has('-real')) return doubleOf(left) - doubleOf(right);
    const [a, b] = [textOf(left), textOf(right)];
    if (options.has('-dictionary')) return compareAsDictionary(a, b);
    return options.has('-nocase') ? compareTexts(a.toLowerCase(), b.toLowerCase()) : compareTexts(a, b);
  };
  const path = itemsOf(options.get('-index') ?? '');
  const sign = options.has('-decreasing') ? -1 : 1;
  const sorted = itemsOf(args[0])
    .map((item) => ({ item, key: elementAt(item, path) }))
    .sort((a, b) => sign * compare(a.key, b.key));
  const kept = options.has('-unique')
    ? sorted.filter(({ key }, at) => at + 1 === sorted.length || compare(key, sorted[at + 1].key) !== 0)
    : sorted;
  return new TclList(kept.map(({ item }) => item));
}

function split(text: string, separators: string): Value[] {
  if (text === '' || separators === '') {
    checkListLength(text.length);
    return text.split('');
  }
  const isSeparator = new Set(separators);
  const pieces: Value[] = [];
  for (let at = 0, start = 0; at <= text.length; at++) {
    if (at < text.length && !isSeparator.has(text[at])) continue;
    checkListLength(pieces.push(text.slice(start, at)));
    start = at + 1;
  }
  return pieces;
}

export const LIST_COMMANDS = checked({
  'list ?arg ...?': (args) => new TclList(args),
  'concat ?arg ...?': concatenate,
  'llength list': ([list]) => String(itemsOf(list).length),
  'lindex list ?index ...?': ([list, ...indices]) => elementAt(list, pathOf(indices)),
  'lappend varName ?value ...?': ([name, ...values], tcl) =>
    update(name, tcl, (old) => appendedList(old, values)),
  'lset listVar ?index ...? value': ([name, ...rest], { variables }) => {
    const list = variables.get(textOf(name));
    return variables.set(textOf(name), withElement(list, pathOf(rest.slice(0, -1)), rest[rest.length - 1]));
  },
  'lrange list first last': ([list, first, last]) => {
    const items = itemsOf(list);
    const [start, end] = [indexOf(first, items.length - 1), indexOf(last, items.length - 1) + 1];
    return new TclList(items.slice(Math.max(start, 0), Math.max(end, 0)));
  },
  'linsert list index ?element ...?': ([list, index, ...elements]) => {
    const items = itemsOf(list);
    return spliced(items, indexOf(index, items.length), 0, elements);
  },
  'lreplace list first last ?element ...?': ([list, first, last, ...elements]) => {
    const items = itemsOf(list);
    return spliced(items, indexOf(first, items.length - 1), indexOf(last, items.length - 1) + 1, elements);
  },
  'lreverse list': ([list]) => new TclList(itemsOf(list).toReversed()),
  'lrepeat count ?value ...?': ([count, ...values]) => {
    if (integerOf(count) < 0) throw new TclError(`bad count ${quoted(textOf(count))}: must be integer >= 0`);
    const length = integerOf(count) * values.length;
    checkListLength(length);
    return new TclList(Array.from({ length }, (_, at) => values[at % values.length]));
  },
  'lassign list ?varName ...?': ([list, ...names], tcl) => {
    const items = itemsOf(list);
    names.forEach((name, at) => tcl.variables.set(textOf(name), items[at] ?? ''));
    return new TclList(items.slice(names.length));
  },
  'lsearch ?-option ...? list pattern': search,
  'lsort ?-option ...? list': sort,
  'join list ?joinString?': ([list, separator = ' ']) => {
    const items = itemsOf(list);
    if (separator === ' ' && items.length > 0 && items.every(holdsHandles)) return concatenate(items);
    return joinTexts(items.map(textOf), textOf(separator));
  },
  'split string ?splitChars?': ([text, separators = ' \t\n\r']) =>
    new TclList(split(textOf(text), textOf(separators))),
});
