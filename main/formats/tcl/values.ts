// Every Tcl value has a text. Lists, dictionaries and design objects also keep their structure, so that
// appending costs constant time and an object stays an object through `foreach`, `lindex` and `concat`.
import { quoted, TclError } from './errors';
import { checkListLength, checkTextLength } from './limits';
import { decodeBackslashes, quoteElement, scanList, splitList } from './list-syntax';
import type { Origin } from './parser';

export type Value = string | Braced | TclList | TclDict | Handle;

/** A word in braces. It knows where it stands, so a body run much later still reports its own lines. */
export class Braced {
  readonly text: string;
  private elements?: Value[];

  constructor(
    readonly origin: Origin,
    readonly start: number,
    readonly end: number,
  ) {
    const raw = origin.text.slice(start, end);
    this.text = raw.includes('\\\n')
      ? raw.replace(/\\(?:\n[ \t]*|[^])/g, (sequence) => (sequence[1] === '\n' ? ' ' : sequence))
      : raw;
  }

  get items(): readonly Value[] {
    if (this.elements) return this.elements;
    if (this.text.length !== this.end - this.start) return (this.elements = splitList(this.text));
    const elements: Value[] = [];
    scanList(this.text, (start, end, isBraced) =>
      elements.push(
        isBraced
          ? new Braced(this.origin, this.start + start, this.start + end)
          : decodeBackslashes(this.text.slice(start, end)),
      ),
    );
    return (this.elements = elements);
  }
}

/** Something of the host's, such as a pin. As a list it is its own single element. */
export abstract class Handle {
  abstract readonly text: string;
}

function joinAsList(items: readonly Value[]): string {
  let length = 0;
  const elements = items.map((item, index) => {
    const text = textOf(item);
    checkTextLength((length += text.length + 1));
    // As in Vivado, a bus bit prints without braces.
    return item instanceof Handle && /^[^\s"\\{}]+$/.test(text) ? text : quoteElement(text, index === 0);
  });
  return elements.join(' ');
}

export class TclList {
  readonly holdsHandles: boolean;
  private readonly length: number;
  /** Counts nested elements too: a list of two copies of itself doubles the work of whatever walks it. */
  private readonly weight: number;

  /** Longer lists may share `store`; this one owns its first `length` elements, and extends `start`. */
  constructor(
    private store: Value[],
    private knownText?: string,
    start?: TclList,
  ) {
    this.length = store.length;
    this.weight = start?.weight ?? 0;
    this.holdsHandles = start?.holdsHandles ?? false;
    for (let at = start?.length ?? 0; at < store.length; at++) {
      const item = store[at];
      this.weight += item instanceof TclList ? item.weight + 1 : 1;
      this.holdsHandles ||= holdsHandles(item);
    }
    checkListLength(this.weight);
  }

  get items(): readonly Value[] {
    if (this.store.length !== this.length) this.store = this.store.slice(0, this.length);
    return this.store;
  }

  get text(): string {
    return (this.knownText ??= joinAsList(this.items));
  }

  appended(values: readonly Value[]): TclList {
    const store = this.store.length === this.length ? this.store : this.store.slice(0, this.length);
    for (const value of values) store.push(value);
    return new TclList(store, undefined, this);
  }
}

export class TclDict {
  /** A changed dictionary hands its map on, and remembers how to get it back. */
  private state: Map<string, Value> | { successor: TclDict; key: string; oldValue?: Value };

  constructor(entries: Map<string, Value>) {
    this.state = entries;
  }

  get entries(): ReadonlyMap<string, Value> {
    return this.ownMap();
  }

  get items(): Value[] {
    return [...this.entries].flat();
  }

  get text(): string {
    return joinAsList(this.items);
  }

  with(key: string, value: Value): TclDict {
    const map = this.ownMap();
    const successor = new TclDict(map);
    this.state = { successor, key, oldValue: map.get(key) };
    map.set(key, value);
    return successor;
  }

  private ownMap(): Map<string, Value> {
    if (this.state instanceof Map) return this.state;
    const changes: { key: string; oldValue?: Value }[] = [];
    let state: TclDict['state'] = this.state;
    for (; !(state instanceof Map); state = state.successor.state) changes.push(state);
    const map = new Map(state);
    for (const { key, oldValue } of changes.reverse()) {
      if (oldValue === undefined) map.delete(key);
      else map.set(key, oldValue);
    }
    return (this.state = map);
  }
}

export function textOf(value: Value): string {
  return typeof value === 'string' ? value : value.text;
}

/** A loop that indexes one long string would otherwise split it on every turn. */
let lastSplit: { text: string; items: readonly Value[] } = { text: '', items: [] };

export function itemsOf(value: Value): readonly Value[] {
  if (typeof value !== 'string') return value instanceof Handle ? [value] : value.items;
  if (value.length < 200) return splitList(value);
  if (value !== lastSplit.text) lastSplit = { text: value, items: splitList(value) };
  return lastSplit.items;
}

const dictionaries = new WeakMap<object, TclDict>();

export function dictOf(value: Value): TclDict {
  if (value instanceof TclDict) return value;
  const known = typeof value === 'string' ? undefined : dictionaries.get(value);
  if (known) return known;
  const items = itemsOf(value);
  if (items.length % 2) throw new TclError('missing value to go with key');
  const entries = new Map<string, Value>();
  for (let at = 0; at < items.length; at += 2) entries.set(textOf(items[at]), items[at + 1]);
  const dictionary = new TclDict(entries);
  if (typeof value !== 'string') dictionaries.set(value, dictionary);
  return dictionary;
}

export function joinTexts(texts: readonly string[], separator: string): string {
  checkTextLength(texts.reduce((length, text) => length + text.length + separator.length, 0));
  return texts.join(separator);
}

export function holdsHandles(value: Value): boolean {
  return value instanceof Handle || (value instanceof TclList && value.holdsHandles);
}

/** The elements of all `values` in one list, unless one of them is no list. */
export function mergedItems(values: readonly Value[]): Value[] | undefined {
  try {
    const lists = values.map(itemsOf);
    checkListLength(lists.reduce((length, list) => length + list.length, 0));
    return lists.flat();
  } catch (error) {
    if (error instanceof TclError) return undefined;
    throw error;
  }
}

export function concatenate(values: readonly Value[]): Value {
  const keepsStructure = values.every((value) => value instanceof TclList) || values.some(holdsHandles);
  const items = keepsStructure ? mergedItems(values) : undefined;
  if (items) return new TclList(items);
  const texts = values.map((value) => {
    const text = textOf(value).trimStart();
    const trimmed = text.trimEnd();
    return trimmed.endsWith('\\') ? text.slice(0, trimmed.length + 1) : trimmed;
  });
  return joinTexts(texts.filter(Boolean), ' ');
}

export function flag(condition: boolean): string {
  return condition ? '1' : '0';
}

/** The choice that `word` spells out or uniquely abbreviates. */
export function choose<Choice extends string>(word: Value, choices: readonly Choice[], what: string): Choice {
  const text = textOf(word);
  const candidates = choices.filter((choice) => choice.startsWith(text));
  const chosen = candidates.length === 1 ? candidates[0] : candidates.find((choice) => choice === text);
  if (chosen !== undefined) return chosen;
  const problem = candidates.length > 1 ? 'ambiguous' : 'unknown or unsupported';
  throw new TclError(`${problem} ${what} ${quoted(text)}: must be one of ${choices.join(', ')}`);
}
