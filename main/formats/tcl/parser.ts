// Splits Tcl text into commands, words and substitutions.
import type { Place } from '../../design/diagnostics';
import { TclError } from './errors';
import { checkNesting } from './limits';
import { backslashSequenceAt, closingBrace, decodeBackslash, isSpace } from './list-syntax';
import { Braced } from './values';

/** A file, or text that a script built, all of which stands at the command that runs it. */
export interface Origin {
  readonly text: string;
  placeAt(offset: number): Place;
}

export type Part =
  string | { kind: 'variable'; name: string; index?: Part[] } | { kind: 'script'; commands: Command[] };

export type Word = string | Braced | { parts: Part[] } | { expanded: Word };

export interface Command {
  origin: Origin;
  offset: number;
  words: Word[];
  /** It stands in brackets, so its result is used. */
  isNested: boolean;
}

export interface Substitutions {
  backslashes: boolean;
  commands: boolean;
  variables: boolean;
}

const ALL: Substitutions = { backslashes: true, commands: true, variables: true };
const VARIABLE_NAME = /(?:\w+|::+)*/y;

/** Text pasted from a web page or a PDF often has no-break spaces between its words. */
function isBlank(character: string): boolean {
  return character !== '\n' && (isSpace(character) || character === '\u00a0' || character === '\ufeff');
}

export class Parser {
  protected readonly text: string;
  protected depth = 0;

  constructor(
    protected readonly origin: Origin,
    public at = 0,
    protected readonly end = origin.text.length,
  ) {
    this.text = origin.text;
  }

  allCommands(isNested = false): Command[] {
    const commands: Command[] = [];
    for (let command; (command = this.nextCommand(isNested));) commands.push(command);
    return commands;
  }

  nextCommand(isNested = false): Command | undefined {
    this.skipToCommand();
    const offset = this.at;
    const words: Word[] = [];
    for (; !this.endsCommand(isNested); this.skipBlanks()) words.push(this.word(isNested));
    return words.length > 0 ? { origin: this.origin, offset, words, isNested } : undefined;
  }

  /** Reads text with substitutions until `isEnd` says so. */
  parts(isEnd: () => boolean, enabled = ALL): Part[] {
    const parts: Part[] = [];
    let literal = '';
    let start = this.at;
    while (this.at < this.end && !isEnd()) {
      const character = this.text[this.at];
      const isSpecial =
        (character === '\\' && enabled.backslashes) ||
        (character === '[' && enabled.commands) ||
        (character === '$' && enabled.variables);
      if (!isSpecial) {
        this.at++;
        continue;
      }
      literal += this.text.slice(start, this.at);
      const part = this.substitution();
      if (typeof part === 'string') literal += part;
      else {
        if (literal) parts.push(literal);
        parts.push(part);
        literal = '';
      }
      start = this.at;
    }
    literal += this.text.slice(start, this.at);
    if (literal) parts.push(literal);
    return parts;
  }

  protected peek(ahead = 0): string {
    return this.at + ahead < this.end ? this.text[this.at + ahead] : '';
  }

  protected syntaxError(message: string, offset: number): TclError {
    return new TclError(message, 'tcl/syntax', this.origin.placeAt(offset));
  }

  protected substitution(): Part {
    if (this.peek() === '[') return this.bracketed();
    if (this.peek() === '$') return this.variable();
    const sequence = backslashSequenceAt(this.text, this.at).slice(0, this.end - this.at);
    this.at += sequence.length;
    return decodeBackslash(sequence);
  }

  protected braced(): Braced {
    const open = this.at;
    const close = closingBrace(this.text, open, this.end);
    if (close < 0) throw this.syntaxError('missing close-brace for the { that opens here', open);
    this.at = close + 1;
    return new Braced(this.origin, open + 1, close);
  }

  protected inQuotes(): Word {
    const open = this.at++;
    const parts = this.parts(() => this.peek() === '"');
    if (this.peek() !== '"') throw this.syntaxError('missing " for the quote that opens here', open);
    this.at++;
    return wordOf(parts);
  }

  private skipBlanks(): void {
    for (;;) {
      if (isBlank(this.peek())) this.at++;
      else if (this.peek() === '\\' && this.peek(1) === '\n') this.at += 2;
      else return;
    }
  }

  private skipToCommand(): void {
    for (this.skipBlanks(); ; this.skipBlanks()) {
      const character = this.peek();
      if (character === '\n' || character === ';') this.at++;
      else if (character !== '#') return;
      else while (this.at < this.end && this.peek() !== '\n') this.at += this.peek() === '\\' ? 2 : 1;
    }
  }

  private endsCommand(isNested: boolean): boolean {
    const character = this.peek();
    return character === '' || character === '\n' || character === ';' || (isNested && character === ']');
  }

  private endsWord(isNested: boolean): boolean {
    const character = this.peek();
    return isBlank(character) || this.endsCommand(isNested) || (character === '\\' && this.peek(1) === '\n');
  }

  private word(isNested: boolean, mayExpand = true): Word {
    const opener = this.peek();
    if (opener !== '{' && opener !== '"') return wordOf(this.parts(() => this.endsWord(isNested)));
    const word = opener === '{' ? this.braced() : this.inQuotes();
    if (this.endsWord(isNested)) return word;
    if (mayExpand && word instanceof Braced && word.text === '*')
      return { expanded: this.word(isNested, false) };
    throw this.syntaxError(`extra characters after close-${opener === '{' ? 'brace' : 'quote'}`, this.at);
  }

  private bracketed(): Part {
    const open = this.at++;
    checkNesting(++this.depth);
    const commands = this.allCommands(true);
    if (this.peek() !== ']') throw this.syntaxError('missing close-bracket for the [ that opens here', open);
    this.at++;
    this.depth--;
    return { kind: 'script', commands };
  }

  private variable(): Part {
    const dollar = this.at++;
    if (this.peek() === '{') {
      const close = this.text.indexOf('}', this.at);
      if (close < 0 || close >= this.end)
        throw this.syntaxError('missing close-brace for variable name', dollar);
      this.at = close + 1;
      return { kind: 'variable', name: this.text.slice(dollar + 2, close) };
    }
    VARIABLE_NAME.lastIndex = this.at;
    const name = VARIABLE_NAME.exec(this.text)?.[0] ?? '';
    this.at += name.length;
    if (this.peek() !== '(') return name ? { kind: 'variable', name } : '$';
    this.at++;
    checkNesting(++this.depth);
    const index = this.parts(() => this.peek() === ')');
    if (this.peek() !== ')') throw this.syntaxError('missing ) for the array index that opens here', dollar);
    this.at++;
    this.depth--;
    return { kind: 'variable', name, index };
  }
}

function wordOf(parts: Part[]): Word {
  const [first = ''] = parts;
  return parts.length <= 1 && typeof first === 'string' ? first : { parts };
}
