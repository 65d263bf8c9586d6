// Verilog's tokens. The scanner holds one token at a time, and allocates only the text of names and numbers.
import { inputError, type InputError, type Place } from '../../design/diagnostics';
import { NotStructural } from '../netlist/module';

/** Text after preprocessing, which knows where each character came from. */
export interface VerilogText {
  text: string;
  placeAt(offset: number): Place;
}

/** A token's kind is one of these, or else the code of its one character. */
export const END = -1;
export const NAME = -2;
export const NUMBER = -3;
export const STRING = -4;

export const [OPEN, CLOSE, OPEN_BRACKET, CLOSE_BRACKET, OPEN_BRACE, CLOSE_BRACE] = codesOf('()[]{}');
export const [COMMA, SEMICOLON, COLON, DOT, HASH, EQUALS, AT, STAR] = codesOf(',;:.#=@*');
const [SPACE, SLASH, BACKSLASH, QUOTE, APOSTROPHE, DIGIT_0, DIGIT_9] = codesOf(' /\\"\'09');
const [NO_BREAK_SPACE, BYTE_ORDER_MARK] = [0xa0, 0xfeff];

export function codesOf(characters: string): number[] {
  return [...characters].map((character) => character.charCodeAt(0));
}

const IN_NAME = Uint8Array.from({ length: 128 }, (_, code) =>
  /[\w$]/.test(String.fromCharCode(code)) ? 1 : 0,
);
const NUMBER_TEXT =
  /(?:\d[\d_]*\s*)?'[sS]?[bodhBODH]\s*[\da-fA-FxXzZ?_]+|'[01xXzZ]|\d[\d_]*(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const STRING_TEXT = /"(?:[^"\\\n]|\\[^]){0,65536}"/y;

export class Scanner {
  kind = END;
  /** Of a name (without its escape), a number or a string. */
  value = '';
  isEscaped = false;
  start = 0;
  /** Where the token before this one ended. */
  previousEnd = 0;
  /** Says what a cut-off file ends inside. */
  inside = 'a module';
  private end = 0;
  private readonly text: string;

  constructor(
    readonly source: VerilogText,
    offset = 0,
  ) {
    this.text = source.text;
    this.seek(offset);
  }

  seek(offset: number): void {
    this.end = offset;
    this.next();
  }

  next(): void {
    const { text } = this;
    const { length } = text;
    this.previousEnd = this.end;
    for (let at = this.end; at < length; at++) {
      const code = text.charCodeAt(at);
      if (code <= SPACE) continue;
      this.start = at;
      if (code < 128 && IN_NAME[code] === 1 && (code > DIGIT_9 || code < DIGIT_0)) {
        let end = at + 1;
        while (end < length && IN_NAME[Math.min(text.charCodeAt(end), 127)] === 1) end++;
        this.kind = NAME;
        this.isEscaped = false;
        this.value = text.slice(at, (this.end = end));
        return;
      }
      if (
        code === COMMA ||
        code === DOT ||
        code === CLOSE ||
        code === SEMICOLON ||
        (code === OPEN && text.charCodeAt(at + 1) !== STAR)
      ) {
        this.kind = code;
        this.end = at + 1;
        return;
      }
      const skipped = this.endOfIgnored(code, at);
      if (skipped === at) return this.rareToken(code, at);
      at = skipped - 1;
    }
    this.kind = END;
    this.start = this.end = length;
  }

  /** The current token if it is a plain name, which a keyword is. */
  get word(): string {
    return this.kind === NAME && !this.isEscaped ? this.value : '';
  }

  get place(): Place {
    return this.source.placeAt(this.start);
  }

  is(kind: number): boolean {
    return this.kind === kind;
  }

  /** The text from the current token on, for operators of several characters. */
  ahead(length: number): string {
    return this.text.slice(this.start, this.start + length);
  }

  accept(kind: number): boolean {
    if (this.kind !== kind) return false;
    this.next();
    return true;
  }

  acceptWord(word: string): boolean {
    return this.word === word && this.accept(NAME);
  }

  expect(kind: number): void {
    if (this.kind !== kind) throw this.unexpected(`"${String.fromCharCode(kind)}"`);
    this.next();
  }

  name(what: string): string {
    if (this.kind !== NAME) throw this.unexpected(what);
    const { value } = this;
    this.next();
    return value;
  }

  /** From an opening parenthesis to just past its partner. */
  skipParentheses(): void {
    let depth = 0;
    do {
      if (this.kind === END) throw this.unexpected('")"');
      depth += this.kind === OPEN ? 1 : this.kind === CLOSE ? -1 : 0;
      this.next();
    } while (depth > 0);
  }

  /** To just past `word`, showing each name on the way to `visit`. */
  skipPast(word: string, visit?: (name: string) => void): void {
    while (!this.acceptWord(word)) {
      if (this.kind === END) throw this.unexpected(word);
      if (this.kind === NAME) visit?.(this.value);
      this.next();
    }
  }

  error(code: string, message: string, offset = this.start): InputError {
    return inputError(code, message, this.source.placeAt(offset));
  }

  unexpected(wanted: string): InputError {
    if (this.kind === END) {
      const message = `the file ends inside ${this.inside}, where ${wanted} should follow; it may be cut off`;
      return this.error('verilog/cut-off', message, this.text.trimEnd().length);
    }
    return this.error(
      'verilog/syntax',
      `expected ${wanted}, found "${this.text.slice(this.start, Math.min(this.end, this.start + 60))}"`,
    );
  }

  notStructural(construct: string): NotStructural {
    return new NotStructural(construct, this.place);
  }

  /** Past the comment, attribute or odd space at `at`; `at` itself if there is none. */
  private endOfIgnored(code: number, at: number): number {
    const { text } = this;
    const second = text.charCodeAt(at + 1);
    if (code === NO_BREAK_SPACE || code === BYTE_ORDER_MARK) return at + 1;
    if (code === SLASH && second === SLASH) return text.indexOf('\n', at) + 1 || text.length;
    if (code === SLASH && second === STAR) {
      const end = text.indexOf('*/', at + 2);
      if (end >= 0) return end + 2;
      throw this.error('verilog/cut-off', 'the file ends inside this comment; it may be cut off');
    }
    if (code !== OPEN || /^\(\*\s*\)/.test(text.slice(at, at + 20))) return at;
    for (let end = at + 2; end < text.length; end++) {
      const inner = text.charCodeAt(end);
      if (inner === STAR && text.charCodeAt(end + 1) === CLOSE) return end + 2;
      if (inner === QUOTE) end = Math.max(end, this.matchEnd(STRING_TEXT, end) - 1);
    }
    throw this.error('verilog/cut-off', 'the file ends inside this attribute; it may be cut off');
  }

  private rareToken(code: number, at: number): void {
    const { text } = this;
    let end = at + 1;
    this.kind = code;
    if (code === BACKSLASH) {
      while (end < text.length && text.charCodeAt(end) > SPACE) end++;
      if (end > at + 1) this.kind = NAME;
      this.isEscaped = true;
      this.value = text.slice(at + 1, end);
    } else if (code === QUOTE || code === APOSTROPHE || (code >= DIGIT_0 && code <= DIGIT_9)) {
      const matchEnd = this.matchEnd(code === QUOTE ? STRING_TEXT : NUMBER_TEXT, at);
      if (matchEnd > at) {
        this.kind = code === QUOTE ? STRING : NUMBER;
        this.value = text.slice(at, (end = matchEnd));
      }
    }
    this.end = end;
  }

  private matchEnd(pattern: RegExp, at: number): number {
    pattern.lastIndex = at;
    return pattern.test(this.text) ? pattern.lastIndex : at;
  }
}
