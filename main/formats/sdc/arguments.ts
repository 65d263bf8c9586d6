// Sorts a command's words into options and values by its syntax, then converts units and resolves objects.
import type { KeptWord, ObjectRef, PathPoints } from '../../design/constraints';
import { didYouMean } from '../../design/spelling';
import { quoted, TclError } from '../tcl/errors';
import { DECIMAL } from '../tcl/numbers';
import { Handle, holdsHandles, itemsOf, TclList, textOf, type Value } from '../tcl/values';
import { keptWordOf, KINDS, OpenQuery, refsOf, type DesignObject, type SearchKind } from './objects';
import type { Found, Session } from './session';
import { tidy, type Unit } from './units';

/**
 * What a word holds: nothing (`flag`), a quantity, text, or objects of the kinds listed.
 * `unsupported` marks a standard option with a value whose effect we do not model.
 */
export type Slot = 'flag' | Unit | 'nsList' | 'number' | 'text' | 'unsupported' | readonly SearchKind[];

/** Options by their names, and positional arguments in order; an optional one ends in `?`. */
export type Syntax = Readonly<Record<string, Slot>>;

interface Argument {
  key: string;
  slot: Slot;
  value: Value;
  found?: Found;
}

/** A command that is sound, but that cannot be applied here. It is kept for export. */
export class NotApplicable extends Error {
  constructor(
    readonly reason: 'unsupported' | 'unmatched',
    message: string,
  ) {
    super(message);
  }
}

export function flags(names: string): Syntax {
  return Object.fromEntries(names.split(' ').map((name) => [name, 'flag']));
}

export function badValue(message: string): TclError {
  return new TclError(message, 'sdc/bad-value');
}

/** Vivado takes these on every command. */
const UNIVERSAL_FLAGS = ['-quiet', '-verbose'];
const TYPOGRAPHIC = /^[\u2010-\u2015\u2212]|[\u2018\u2019\u201c\u201d]/;

/** Undoes what a word processor does to dashes and quotes. */
export function plainWord(word: Value, session: Session): Value {
  if (word instanceof TclList || word instanceof Handle || !TYPOGRAPHIC.test(textOf(word))) return word;
  const plain = textOf(word)
    .replace(/^[\u2010-\u2015\u2212]/, '-')
    .replace(/^[\u2018\u2019\u201c\u201d]|[\u2018\u2019\u201c\u201d]$/g, '');
  if (plain === textOf(word)) return word;
  session.warn('sdc/typographic', `${textOf(word)} has a typographic dash or quote; it is read as ${plain}`);
  return plain;
}

const isOption = (word: Value): boolean =>
  !(word instanceof Handle) && !holdsHandles(word) && /^-[a-zA-Z-]\S*$/.test(textOf(word));

const positionalKeys = new WeakMap<Syntax, string[]>();

export class Arguments {
  /** In the order typed. */
  given: Argument[] = [];
  /** Why the command's options cannot be honoured, if so. */
  readonly unsupported?: string;

  constructor(
    readonly command: string,
    private readonly syntax: Syntax,
    typedWords: readonly Value[],
    readonly session: Session,
  ) {
    const words = typedWords.map((word) => plainWord(word, session));
    const positional: Argument[] = [];
    let hasUnknownOption = false;
    for (let at = 0; at < words.length; at++) {
      if (!isOption(words[at])) {
        if (words[at] === '#') throw this.misuse('a comment after a command starts with ;#');
        positional.push({ key: '', slot: 'text', value: words[at] });
        this.given.push(positional[positional.length - 1]);
        continue;
      }
      const typed = textOf(words[at]);
      const key = this.optionFor(typed);
      const slot = (key && syntax[key]) || 'flag';
      if (slot !== 'flag' && ++at === words.length) throw this.misuse(`${key} needs a value`);
      this.given.push({ key: key ?? typed, slot, value: slot === 'flag' ? '' : words[at] });
      if (slot === 'unsupported') this.unsupported ??= `${key} is not supported`;
      if (key) continue;
      hasUnknownOption = true;
      this.unsupported ??= `${typed} is not a known option${didYouMean(typed, Object.keys(syntax))}`;
    }
    this.assign(positional, hasUnknownOption);
  }

  has(key: string): boolean {
    return this.given.some((argument) => argument.key === key);
  }

  /** Two flags that are both in force when neither is given. */
  pair<Name extends string>(first: Name, second: Name): Record<Name, boolean> {
    const [hasFirst, hasSecond] = [this.has(`-${first}`), this.has(`-${second}`)];
    return { [first]: hasFirst || !hasSecond, [second]: hasSecond || !hasFirst } as Record<Name, boolean>;
  }

  /** The one of these options that was given, without its dash. */
  oneOf<Name extends string>(...names: Name[]): Name | undefined {
    const present = names.filter((name) => this.has(`-${name}`));
    if (present.length > 1) throw this.misuse(`-${present[0]} and -${present[1]} exclude each other`);
    return present.at(0);
  }

  value(key: string): Value | undefined {
    return this.last(key)?.value;
  }

  text(key: string): string | undefined {
    const value = this.value(key);
    return value === undefined ? undefined : textOf(value);
  }

  number(key: string): number {
    return this.optionalNumber(key) ?? this.missing(key);
  }

  optionalNumber(key: string): number | undefined {
    const argument = this.last(key);
    return argument && this.quantity(argument.value, argument);
  }

  /** A quantity that makes no sense below zero. */
  size(key: string): number {
    const value = this.number(key);
    if (value < 0) throw badValue(`${this.command}: ${key} must not be negative, but is ${this.text(key)}`);
    return value;
  }

  numbers(key: string): number[] | undefined {
    const argument = this.last(key);
    return argument && itemsOf(argument.value).map((item) => this.quantity(item, argument));
  }

  /** The objects of every use of `key`. An argument that was given never comes back empty. */
  objects(key = 'objects'): DesignObject[] {
    return this.given
      .filter((argument) => argument.key === key)
      .flatMap((argument) => this.objectsOf(argument));
  }

  refs(key = 'objects'): ObjectRef[] {
    return refsOf(this.objects(key));
  }

  /** Empty for the whole design. */
  refsOrDesign(): ObjectRef[] {
    const refs = this.refs();
    return refs.some(({ kind }) => kind === 'design') ? [] : refs;
  }

  names(key: string): string[] {
    return this.objects(key).map((object) => object.text);
  }

  single(key: string): DesignObject | undefined {
    const objects = this.objects(key);
    if (objects.length > 1) throw badValue(`${this.command}: ${key} takes one object, not ${objects.length}`);
    return objects.at(0);
  }

  /** Each use of `-through`, `-rise_through` and `-fall_through`, or of their kin. */
  points(name: string): PathPoints[] {
    const keys = [`-${name}`, `-rise_${name}`, `-fall_${name}`];
    return this.given
      .filter(({ key }) => keys.includes(key))
      .map((argument) => ({
        rise: argument.key !== keys[2],
        fall: argument.key !== keys[1],
        objects: refsOf(this.objectsOf(argument)),
      }));
  }

  /** Resolves one argument, which may come to nothing. */
  resolve(argument: Argument): Found {
    const kinds = typeof argument.slot === 'string' ? [] : argument.slot;
    const found = (argument.found ??= this.session.find(argument.value, kinds, {
      quiet: this.has('-quiet'),
    }));
    if (found.open === 'unsupported')
      throw new NotApplicable(found.open, `its ${argument.key} cannot be worked out`);
    if (found.open) throw new NotApplicable(found.open, '');
    const stranger = found.objects.find((object) => !kinds.includes(object.kind));
    if (!stranger) return found;
    const wanted = kinds.map((kind) => `${KINDS[kind].noun}s`).join(', ');
    const place = argument.key.startsWith('-') ? argument.key : 'it';
    throw new NotApplicable(
      'unmatched',
      `${place} takes ${wanted}, but ${stranger.text} is a ${KINDS[stranger.kind].noun}`,
    );
  }

  misuse(problem: string): TclError {
    return new TclError(`${this.command}: ${problem}`, 'sdc/usage');
  }

  missing(key: string): never {
    throw this.misuse(`${key.startsWith('-') ? key : `the ${key} argument`} is missing`);
  }

  /** The words again, with options spelled out and quantities marked for conversion. */
  keptWords(): KeptWord[] {
    return this.given.flatMap((argument) => {
      if (argument.slot === 'flag') return [argument.key];
      return argument.key.startsWith('-')
        ? [argument.key, this.keptValue(argument)]
        : [this.keptValue(argument)];
    });
  }

  private keptValue(argument: Argument): KeptWord {
    const { slot, value } = argument;
    const marked = (word: Value, unit: Unit): KeptWord =>
      DECIMAL.test(textOf(word)) ? { value: this.quantity(word, argument), unit } : keptWordOf(word);
    if (slot === 'nsList') return { query: 'list', words: itemsOf(value).map((item) => marked(item, 'ns')) };
    return slot === 'ns' || slot === 'pF' || slot === 'kohm' ? marked(value, slot) : keptWordOf(value);
  }

  private last(key: string): Argument | undefined {
    return this.given.findLast((argument) => argument.key === key);
  }

  private objectsOf(argument: Argument): DesignObject[] {
    const { objects } = this.resolve(argument);
    if (objects.length > 0) return objects;
    throw new NotApplicable(
      'unmatched',
      `its ${argument.key.startsWith('-') ? argument.key : 'object'} list is empty`,
    );
  }

  private quantity(word: Value, { key, slot }: Argument): number {
    if (word instanceof OpenQuery) throw new NotApplicable('unsupported', `its ${key} cannot be worked out`);
    const text = textOf(word).trim();
    const value = DECIMAL.test(text) ? Number(text) : NaN;
    if (!(Math.abs(value) < 1e30)) {
      const hint = /^[\d.]+ ?[a-z]{2}$/i.test(text) ? '; write it without a unit' : '';
      throw badValue(`${this.command}: ${key} must be a number, not ${quoted(text)}${hint}`);
    }
    const unit = slot === 'nsList' ? 'ns' : slot;
    const scale = unit === 'ns' || unit === 'pF' || unit === 'kohm' ? this.session.units[unit] : 1;
    return scale === 1 ? value : tidy(value * scale);
  }

  private optionFor(typed: string): string | undefined {
    if (Object.hasOwn(this.syntax, typed) || UNIVERSAL_FLAGS.includes(typed)) return typed;
    const lowered = typed.toLowerCase();
    const keys = [...new Set([...Object.keys(this.syntax), ...UNIVERSAL_FLAGS])];
    const candidates = keys.filter((key) => key.startsWith(lowered));
    // `-cl` is `-clock`, though `-clock_fall` starts with it too.
    const chosen = candidates.find((key) => candidates.every((other) => other.startsWith(key)));
    if (chosen === undefined && candidates.length > 0)
      throw this.misuse(`${typed} could be ${candidates.join(' or ')}`);
    return chosen;
  }

  private assign(positional: Argument[], hasUnknownOption: boolean): void {
    let keys = positionalKeys.get(this.syntax);
    if (!keys)
      positionalKeys.set(this.syntax, (keys = Object.keys(this.syntax).filter((key) => key[0] !== '-')));
    // An unknown option may own any of the words, so they are only named when their number is right.
    if (hasUnknownOption && positional.length !== keys.length) return;
    if (positional.length > 1 && keys[0] === 'patterns?') {
      const patterns = new TclList(positional.map(({ value }) => value));
      const extras = new Set(positional.splice(1));
      this.given = this.given.filter((argument) => !extras.has(argument));
      positional[0].value = patterns;
    }
    if (positional.length > keys.length) {
      const extra = quoted(textOf(positional[keys.length].value));
      throw this.misuse(`${extra} is one argument too many; several objects go in one list, as {a b}`);
    }
    keys.forEach((key, at) => {
      if (at < positional.length)
        Object.assign(positional[at], { key: key.replace('?', ''), slot: this.syntax[key] });
      else if (!key.endsWith('?')) this.missing(key);
    });
  }
}
