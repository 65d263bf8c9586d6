// STIL (IEEE 1450) as a tree of statements. Labels, comments and annotations are dropped.
import type { SourceText } from '../../text';

export const MAX_NESTING = 64;

export interface Statement {
  /** Without their quotes; a quoted name keeps an index that follows it. */
  words: string[];
  /** What follows `=`: vector data as written, or a quoted expression with its quotes. */
  value?: string;
  block?: Statement[];
  offset: number;
}

const COMMENT = /\/\/.*|\/\*[^]*?(\*\/|$)/g;
const SPACE = /\s+|\/\/.*/y;
const BRACKETED = /\/\*|Ann\s*\{\*/y;
const WORD = /"([^"\n]*)"(\[[\d. ]+\])?|'([^']*)'|(?:[^\s{};=:"'/]|\/(?![/*]))+/y;
const DATA_END = /[;{}=]|\/[/*]/g;

class Parser {
  private at = 0;

  constructor(private readonly file: SourceText) {}

  statements(depth: number, opening: number): Statement[] {
    if (depth > MAX_NESTING) this.fail(`blocks are nested deeper than the limit of ${MAX_NESTING}`);
    const statements: Statement[] = [];
    for (;;) {
      const next = this.peek();
      if (next === undefined && depth > 0) this.fail('the file ends before this block is closed', opening);
      if (next === '}' && depth === 0) this.fail('this } closes no block');
      if (next === undefined || next === '}') break;
      const statement = this.statement(depth);
      if (statement.words.length > 0) statements.push(statement);
    }
    this.at++;
    return statements;
  }

  private statement(depth: number): Statement {
    const statement: Statement = { words: [], offset: this.at };
    for (;;) {
      const next = this.peek();
      if (next === ':' && statement.words.length === 1) {
        this.at++;
        return { words: [], offset: this.at };
      }
      if (next === ';' || next === '{') {
        this.at++;
        if (next === '{' && statement.words.length === 0)
          this.fail('this block belongs to no statement', this.at - 1);
        if (next === '{') statement.block = this.statements(depth + 1, statement.offset);
        return statement;
      }
      if (next === undefined || next === '}' || statement.value !== undefined)
        this.fail('this statement lacks its ;', statement.offset);
      if (next === '=' && statement.words.length > 0) {
        this.at++;
        statement.value = this.peek() === "'" ? `'${this.word()}'` : this.data();
      } else statement.words.push(this.word());
    }
  }

  private word(): string {
    const match = this.match(WORD) ?? this.fail(`unexpected ${this.file.text[this.at]}`);
    return match[1] === undefined ? (match[3] ?? match[0]) : match[1] + (match[2] ?? '');
  }

  private data(): string {
    const start = this.at;
    for (;;) {
      DATA_END.lastIndex = this.at;
      const end = DATA_END.exec(this.file.text);
      this.at = end?.index ?? this.file.text.length;
      if (end?.[0].length !== 2) return this.file.text.slice(start, this.at).replace(COMMENT, ' ');
      this.peek();
    }
  }

  private peek(): string | undefined {
    for (;;) {
      if (this.match(SPACE)) continue;
      const opening = this.match(BRACKETED);
      if (!opening) return this.file.text[this.at];
      const end = this.file.text.indexOf(opening[0] === '/*' ? '*/' : '*}', this.at);
      if (end < 0) this.fail('the file ends before this comment is closed', opening.index);
      this.at = end + 2;
    }
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.file.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  private fail(message: string, offset = this.at): never {
    throw this.file.errorAt(offset, 'stil/syntax', message);
  }
}

export function parseStil(file: SourceText): Statement[] {
  return new Parser(file).statements(0, 0);
}

/** The statements in the blocks of every statement that starts with `keyword`. */
export function within(statements: Statement[] | undefined, keyword: string): Statement[] {
  return (statements ?? []).flatMap(({ words, block = [] }) => (words[0] === keyword ? block : []));
}
