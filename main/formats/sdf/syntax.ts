// SDF's bracketed lists. The reader walks the outer levels and takes each entry as a small tree.
import type { InputError } from '../../design/diagnostics';
import type { SourceText } from '../text';

export interface SdfNode {
  start: number;
  end: number;
  /** The text of a word or quoted string; empty for a list. */
  word: string;
  items?: SdfNode[];
}

const MAX_NESTING = 200;
const [OPEN, CLOSE, QUOTE, SLASH, STAR, BACKSLASH, SPACE] = [...'()"/*\\ '].map((mark) => mark.charCodeAt(0));

export function keywordOf(node: SdfNode | undefined): string {
  return node?.items?.[0]?.word.toUpperCase() ?? '';
}

export class SdfScanner {
  private readonly text: string;
  private at = 0;

  /** SAIF has the same brackets, words and comments; `format` starts the codes of errors. */
  constructor(
    readonly source: SourceText,
    private readonly format: 'sdf' | 'saif' = 'sdf',
  ) {
    this.text = source.text;
  }

  /** Where the next token starts. */
  get offset(): number {
    this.skipSpace();
    return this.at;
  }

  get isAtEnd(): boolean {
    return this.offset >= this.text.length;
  }

  error(message: string, offset: number): InputError {
    return this.source.errorAt(offset, `${this.format}/syntax`, message);
  }

  /** Steps into the next list and gives its keyword, or steps out of the present one and gives nothing. */
  enter(): string | undefined {
    return this.enterAsWritten()?.toUpperCase();
  }

  enterAsWritten(): string | undefined {
    const code = this.nextCode();
    if (code !== OPEN && code !== CLOSE) throw this.error('a ( or ) is expected here', this.at);
    this.at++;
    if (code === CLOSE) return undefined;
    const keyword = this.nextCode() === CLOSE ? undefined : this.node(0);
    if (!keyword?.word) throw this.error('a keyword is expected here', keyword?.start ?? this.at);
    return keyword.word;
  }

  /** The words before the next bracket. */
  words(): string[] {
    const words: string[] = [];
    while (this.nextCode() !== OPEN && this.nextCode() !== CLOSE) words.push(this.node(0).word);
    return words;
  }

  /** What is left of the present list, which this steps out of. */
  rest(depth = 0): SdfNode[] {
    if (depth > MAX_NESTING) {
      throw this.source.errorAt(
        this.at,
        `${this.format}/limit`,
        `brackets nest past the limit of ${MAX_NESTING} levels`,
      );
    }
    const items: SdfNode[] = [];
    while (this.nextCode() !== CLOSE) items.push(this.node(depth));
    this.at++;
    return items;
  }

  private cutOff(): InputError {
    return this.source.errorAt(
      this.text.trimEnd().length,
      `${this.format}/cut-off`,
      'the file ends before its brackets close; is it cut off?',
    );
  }

  private nextCode(): number {
    if (this.isAtEnd) throw this.cutOff();
    return this.text.charCodeAt(this.at);
  }

  private node(depth: number): SdfNode {
    const { text } = this;
    const start = this.at;
    const first = text.charCodeAt(start);
    if (first === OPEN) {
      this.at++;
      const items = this.rest(depth + 1);
      return { start, end: this.at, word: '', items };
    }
    let end = start + 1 + Number(first === BACKSLASH);
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code === BACKSLASH) end++;
      else if (
        first === QUOTE ? code === QUOTE : code <= SPACE || code === OPEN || code === CLOSE || code === QUOTE
      )
        break;
    }
    this.at = first === QUOTE ? end + 1 : end;
    return {
      start,
      end: this.at,
      word: text.slice(first === QUOTE ? start + 1 : start, end),
      items: undefined,
    };
  }

  private skipSpace(): void {
    const { text } = this;
    for (;;) {
      while (text.charCodeAt(this.at) <= SPACE) this.at++;
      const second = text.charCodeAt(this.at) === SLASH ? text.charCodeAt(this.at + 1) : 0;
      if (second !== SLASH && second !== STAR) return;
      const closer = second === SLASH ? '\n' : '*/';
      const end = text.indexOf(closer, this.at + 2);
      if (end < 0 && second === STAR) throw this.error('this comment never ends', this.at);
      this.at = end < 0 ? text.length : end + closer.length;
    }
  }
}
