// Liberty's syntax: groups, simple attributes and complex attributes. Cells and power tables are most of a
// file and few are ever used, so their bodies are only skipped, and parsed when first asked for.
import type { InputError, Place } from '../../design/diagnostics';
import type { SourceText } from '../text';

export const MAX_GROUP_DEPTH = 64;

/** `name : value` has one value, and `name (a, b)` any number. */
export interface Attribute {
  name: string;
  values: string[];
  offset: number;
}

interface Body {
  attributes: Attribute[];
  groups: Group[];
}

const DEFERRED_GROUPS =
  /^(cell|internal_power|leakage_power|ccsn_|output_current|receiver_cap|dynamic_current|ecsm_|ocv_)/;

/** Anything but a number, or a number large enough that it could be infinite. */
const NOT_PLAIN = /[^\d\s,.eE+-]|[eE]\+?\d{3}|\d{30}/;

/** Nearly every list is valid JSON too, which the engine reads several times faster. */
function plainNumbers(list: string): number[] | undefined {
  if (NOT_PLAIN.test(list)) return undefined;
  try {
    return JSON.parse(`[${list}]`) as number[];
  } catch {
    return undefined;
  }
}

export class Group {
  /** Absent until parsed. */
  body?: Body;

  constructor(
    readonly type: string,
    readonly names: string[],
    readonly source: SourceText,
    readonly offset: number,
    readonly bodyOffset: number,
  ) {}

  get name(): string {
    return this.names[0] ?? '';
  }

  get place(): Place {
    return this.source.placeAt(this.offset);
  }

  get attributes(): Attribute[] {
    return this.parsed().attributes;
  }

  get groups(): Group[] {
    return this.parsed().groups;
  }

  groupsOf(type: string): Group[] {
    return this.groups.filter((group) => group.type === type);
  }

  /** The last one wins. */
  attribute(name: string): Attribute | undefined {
    const { attributes } = this;
    for (let at = attributes.length - 1; at >= 0; at--)
      if (attributes[at].name === name) return attributes[at];
    return undefined;
  }

  text(name: string): string | undefined {
    return this.attribute(name)?.values[0]?.trim();
  }

  flag(name: string): boolean {
    return this.text(name)?.toLowerCase() === 'true';
  }

  number(name: string): number | undefined {
    const attribute = this.attribute(name);
    return attribute && this.numberIn(attribute, attribute.values[0] ?? '');
  }

  /** All the numbers of a list such as `values ("1, 2", "3, 4")`. */
  numbersIn(attribute: Attribute): number[] {
    const plain = plainNumbers(attribute.values.join());
    if (plain) return plain;
    const numbers: number[] = [];
    for (const value of attribute.values) {
      for (const word of value.split(/[\s,\\]+/)) if (word) numbers.push(this.numberIn(attribute, word));
    }
    return numbers;
  }

  error(code: string, message: string, at: { offset: number } = this): InputError {
    return this.source.errorAt(at.offset, code, message);
  }

  private numberIn(attribute: Attribute, word: string): number {
    const value = word === '' ? NaN : Number(word);
    if (Number.isFinite(value)) return value;
    throw this.error('liberty/bad-number', `${attribute.name} needs a number, not "${word}"`, attribute);
  }

  private parsed(): Body {
    return (this.body ??= new Parser(this.source, this.bodyOffset).body(this, 0));
  }
}

const [TAB, NEWLINE, SPACE, QUOTE, OPEN, CLOSE, STAR, COMMA, SLASH, COLON, SEMICOLON, BACKSLASH] = [
  ...'\t\n "()*,/:;\\',
].map((character) => character.charCodeAt(0));
const [OPEN_BRACE, CLOSE_BRACE] = [0x7b, 0x7d];

const WORD = /[^\s(){}:;,"\\/]+/y;
/** Colons belong to an argument, as in `pin (D[3:0])`. */
const ARGUMENT = /(?:[^\s(){};,"/\\]|\/(?![*/])|\\(?!\s)){1,4096}/y;
/** An unquoted value runs to the end of its statement or line. */
const BARE_VALUE = /(?:[^;{}\n/\\]|\/(?![*/])|\\[ \t]*\n|\\){0,65536}/y;
/** Runs to the next brace or slash outside a string. Native matching makes this several times faster than a loop. */
const UP_TO_BRACE = /[^{}"/]*(?:"[^"]*(?<!\\)"[^{}"/]*){0,1000}/y;

class Parser {
  private readonly text: string;

  constructor(
    private readonly source: SourceText,
    private at: number,
  ) {
    this.text = source.text;
  }

  /** Reads to the brace that closes `owner`, or without one to the end of the file. */
  body(owner: Group | undefined, depth: number): Body {
    const body: Body = { attributes: [], groups: [] };
    for (;;) {
      const next = this.peek();
      if (next === SEMICOLON) this.at++;
      else if (next === CLOSE_BRACE && owner) break;
      else if (this.at < this.text.length) this.statement(body, depth);
      else if (owner) throw this.cutOff(owner);
      else return body;
    }
    this.at++;
    return body;
  }

  private statement(body: Body, depth: number): void {
    const offset = this.at;
    const name = this.match(WORD);
    if (!name) throw this.unexpected('an attribute or a group');
    const next = this.peek();
    if (next === COLON || this.text[this.at] === '=') {
      this.at++;
      body.attributes.push({ name, values: [this.simpleValue()], offset });
      return;
    }
    if (next !== OPEN) throw this.unexpected(`":" or "(" after ${name}`);
    const values = this.arguments();
    if (this.peek() !== OPEN_BRACE) {
      body.attributes.push({ name, values, offset });
      return;
    }
    const group = new Group(name, values, this.source, offset, ++this.at);
    if (depth >= MAX_GROUP_DEPTH) {
      throw group.error('liberty/too-deep', `groups nest deeper than the limit of ${MAX_GROUP_DEPTH}`);
    }
    if (DEFERRED_GROUPS.test(name) && !name.startsWith('cell_')) this.skipBody(group);
    else group.body = this.body(group, depth + 1);
    body.groups.push(group);
  }

  private simpleValue(): string {
    if (this.peek() === QUOTE) return this.string();
    const value = this.match(BARE_VALUE);
    // With semicolons left out, another attribute may follow on the same line.
    const following = value.includes(':') ? value.search(/\s\w+\s*:/) : -1;
    if (following >= 0) this.at -= value.length - following;
    return (following < 0 ? value : value.slice(0, following)).replace(/\\[ \t]*\n/g, ' ').trim();
  }

  private arguments(): string[] {
    const values: string[] = [];
    this.at++;
    for (let next = this.peek(); next !== CLOSE; next = this.peek()) {
      if (next === COMMA) this.at++;
      else if (next === QUOTE) values.push(this.string());
      else {
        const word = this.match(ARGUMENT);
        if (!word) throw this.unexpected('")"');
        values.push(word);
      }
    }
    this.at++;
    return values;
  }

  private string(): string {
    const start = this.at + 1;
    this.skipString();
    const value = this.text.slice(start, this.at - 1);
    return value.includes('\\') ? value.replace(/\\[ \t]*\n/g, '') : value;
  }

  private skipString(): void {
    let end = this.text.indexOf('"', this.at + 1);
    while (end > 0 && this.text.charCodeAt(end - 1) === BACKSLASH) end = this.text.indexOf('"', end + 1);
    if (end < 0) throw this.endsInside('a string');
    this.at = end + 1;
  }

  private skipBody(group: Group): void {
    const { text } = this;
    for (let depth = 1; depth > 0;) {
      UP_TO_BRACE.lastIndex = this.at;
      UP_TO_BRACE.test(text);
      this.at = UP_TO_BRACE.lastIndex;
      if (this.at >= text.length) throw this.cutOff(group);
      const next = text.charCodeAt(this.at);
      if (next === QUOTE) this.skipString();
      else if (next !== SLASH || !this.skipComment()) {
        if (next === OPEN_BRACE) depth++;
        else if (next === CLOSE_BRACE) depth--;
        this.at++;
      }
    }
  }

  private skipComment(): boolean {
    const second = this.text.charCodeAt(this.at + 1);
    if (second !== STAR && second !== SLASH) return false;
    const end = this.text.indexOf(second === STAR ? '*/' : '\n', this.at + 2);
    if (end < 0 && second === STAR) throw this.endsInside('a comment');
    this.at = end < 0 ? this.text.length : end + (second === STAR ? 2 : 1);
    return true;
  }

  /** The next character that is no space, comment or line continuation. */
  private peek(): number {
    const { text } = this;
    while (this.at < text.length) {
      const code = text.charCodeAt(this.at);
      if (code === SPACE || code === TAB || code === NEWLINE || code === BACKSLASH) this.at++;
      else if (code === SLASH && this.skipComment()) continue;
      else if ((code < SPACE || code > 0x7f) && /\s/.test(text[this.at])) this.at++;
      else return code;
    }
    return -1;
  }

  private match(pattern: RegExp): string {
    const start = (pattern.lastIndex = this.at);
    if (pattern.test(this.text)) this.at = pattern.lastIndex;
    return this.text.slice(start, this.at);
  }

  private unexpected(wanted: string): InputError {
    if (this.at >= this.text.trimEnd().length - 1) return this.endsInside('a statement');
    return this.source.errorAt(
      this.at,
      'liberty/syntax',
      `expected ${wanted}, found "${this.text[this.at]}"`,
    );
  }

  private endsInside(what: string): InputError {
    return this.source.errorAt(this.at, 'liberty/cut-off', `the file ends inside ${what}; it may be cut off`);
  }

  private cutOff({ type, name, place }: Group): InputError {
    return this.source.errorAt(
      this.text.trimEnd().length,
      'liberty/cut-off',
      `the file ends inside ${type} (${name}), opened on line ${place.line}; it is cut off or lacks a "}"`,
    );
  }
}

/** The whole file, as a group without a type. */
export function parseLiberty(source: SourceText): Group {
  const file = new Group('', [], source, 0, 0);
  file.body = new Parser(source, 0).body(undefined, 0);
  return file;
}
