// SPEF's words: separated by white space, with C comments, quoted strings and backslash escapes.
import type { InputError, Place } from '../../design/diagnostics';
import type { SourceText } from '../text';

const [QUOTE, SLASH, STAR, BACKSLASH, SPACE, NINE] = [...'"/*\\ 9'].map((mark) => mark.charCodeAt(0));
const LARGEST_VALUE = 1e30;

/** The typical value of `min:typical:max`, or a plain number; NaN for anything else. */
export function parseValue(word: string): number {
  if (word.charCodeAt(0) > NINE || word === '') return NaN;
  if (!word.includes(':')) return Number(word);
  const fields = word.split(':');
  return fields.length === 3 && fields.every((field) => parseValue(field) > -Infinity)
    ? Number(fields[1])
    : NaN;
}

export class SpefScanner {
  /** The next word; empty at the end. */
  word = '';
  /** Where it starts. */
  offset = 0;
  private at = 0;

  constructor(private readonly source: SourceText) {
    this.take();
  }

  /** True for `*CAP` and the end of the file, but not for a mapped name such as `*12`. */
  get isAtKeyword(): boolean {
    return this.word === '' || (this.word.charCodeAt(0) === STAR && this.word.charCodeAt(1) > NINE);
  }

  placeAt(offset: number): Place {
    return this.source.placeAt(offset);
  }

  expected(what: string): InputError {
    if (this.word !== '') {
      return this.source.errorAt(
        this.offset,
        'spef/syntax',
        `${what} is expected here, not ${this.word.slice(0, 40)}`,
      );
    }
    const end = this.source.text.trimEnd().length;
    return this.source.errorAt(
      end,
      'spef/cut-off',
      `the file ends where ${what} is expected; is it cut off?`,
    );
  }

  take(): string {
    const { text } = this.source;
    const taken = this.word;
    this.skipSpace();
    let end = (this.offset = this.at);
    const isQuoted = text.charCodeAt(end) === QUOTE;
    for (end += Number(isQuoted); end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code === BACKSLASH) end++;
      else if (
        isQuoted ? code === QUOTE : code <= SPACE || (code === SLASH && text.charCodeAt(end + 1) === SLASH)
      )
        break;
    }
    this.at = end + Number(isQuoted);
    this.word = text.slice(this.offset, this.at);
    return taken;
  }

  accept(keyword: string): boolean {
    if (this.word !== keyword) return false;
    this.take();
    return true;
  }

  expect(keyword: string): void {
    if (!this.accept(keyword)) throw this.expected(keyword);
  }

  name(): string {
    if (this.isAtKeyword) throw this.expected('a name');
    return this.take();
  }

  value(): number {
    const value = parseValue(this.word);
    if (!(Math.abs(value) < LARGEST_VALUE)) throw this.expected('a number');
    this.take();
    return value;
  }

  /** The words up to the next keyword. */
  fields(): string[] {
    const words: string[] = [];
    while (!this.isAtKeyword) words.push(this.take());
    return words;
  }

  private skipSpace(): void {
    const { text } = this.source;
    for (;;) {
      while (text.charCodeAt(this.at) <= SPACE) this.at++;
      if (text.charCodeAt(this.at) !== SLASH) return;
      if (text.startsWith('//', this.at)) this.at = text.indexOf('\n', this.at) + 1 || text.length;
      else if (text.startsWith('/*', this.at)) {
        const end = text.indexOf('*/', this.at + 2);
        if (end < 0) throw this.source.errorAt(this.at, 'spef/syntax', 'this comment never ends');
        this.at = end + 2;
      } else return;
    }
  }
}
