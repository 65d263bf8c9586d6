// Parses Tcl's regular expressions.
import { quoted, TclError } from './errors';
import { checkNesting } from './limits';
import { backslashSequenceAt, decodeBackslash } from './list-syntax';

export type RegexNode =
  | { kind: 'character'; accepts: (character: string) => boolean }
  | { kind: 'position'; holds: (text: string, at: number) => boolean }
  | { kind: 'sequence' | 'alternatives'; nodes: RegexNode[] }
  | { kind: 'repeat'; node: RegexNode; min: number; max: number; isGreedy: boolean }
  | { kind: 'group'; node: RegexNode; index: number }
  | { kind: 'lookahead'; node: RegexNode; isNegated: boolean }
  | { kind: 'backReference'; index: number };

export interface RegexOptions {
  nocase?: boolean;
  /** `.` stops at line ends, and `^` and `$` match there. */
  line?: boolean;
  expanded?: boolean;
}

/** The inside of a JavaScript bracket expression for each POSIX class. */
export const CHARACTER_CLASSES = new Map([
  ['alpha', '\\p{L}'],
  ['upper', '\\p{Lu}'],
  ['lower', '\\p{Ll}'],
  ['digit', '0-9'],
  ['xdigit', '0-9a-fA-F'],
  ['alnum', '\\p{L}0-9'],
  ['space', '\\s'],
  ['blank', ' \\t'],
  ['punct', '\\p{P}'],
  ['graph', '\\S'],
  ['print', '\\P{C}'],
]);

const MAX_REPEAT = 255;
const QUANTIFIER = /[*+?]|\{(\d+)(,(\d*))?\}/y;

const isWord = (text: string, at: number): boolean => /\w/.test(text.charAt(at));

const POSITIONS: Record<string, ((text: string, at: number) => boolean) | undefined> = {
  A: (_, at) => at === 0,
  Z: (text, at) => at === text.length,
  m: (text, at) => !isWord(text, at - 1) && isWord(text, at),
  M: (text, at) => isWord(text, at - 1) && !isWord(text, at),
  y: (text, at) => isWord(text, at - 1) !== isWord(text, at),
  Y: (text, at) => isWord(text, at - 1) === isWord(text, at),
};

const codePoint = (character: string): string => `\\u{${character.charCodeAt(0).toString(16)}}`;

export class RegexParser {
  groupCount = 0;
  hasBackReference = false;
  /** In Tcl the first quantifier decides whether the whole match is the longest or the shortest. */
  prefersLongest?: boolean;
  readonly options: RegexOptions;
  private at = 0;
  private depth = 0;

  constructor(
    private readonly pattern: string,
    options: RegexOptions,
  ) {
    const [embedded = '', letters = ''] = /^\(\?([inx]+)\)/.exec(pattern) ?? [];
    this.at = embedded.length;
    this.options = {
      nocase: options.nocase || letters.includes('i'),
      line: options.line || letters.includes('n'),
      expanded: options.expanded || letters.includes('x'),
    };
  }

  parse(): RegexNode {
    const node = this.alternatives();
    if (this.at < this.pattern.length) throw this.problem('parentheses () not balanced');
    return node;
  }

  private problem(what: string): TclError {
    return new TclError(`couldn't compile regular expression pattern ${quoted(this.pattern)}: ${what}`);
  }

  private accept(text: string): boolean {
    if (!this.pattern.startsWith(text, this.at)) return false;
    this.at += text.length;
    return true;
  }

  private alternatives(): RegexNode {
    checkNesting(++this.depth);
    const nodes = [this.sequence()];
    while (this.accept('|')) nodes.push(this.sequence());
    this.depth--;
    if (nodes.length === 1) return nodes[0];
    this.prefersLongest ??= true;
    return { kind: 'alternatives', nodes };
  }

  private sequence(): RegexNode {
    const nodes: RegexNode[] = [];
    while (this.at < this.pattern.length && !'|)'.includes(this.pattern[this.at])) {
      if (this.options.expanded && /\s/.test(this.pattern[this.at])) this.at++;
      else if (this.options.expanded && this.accept('#')) {
        this.at = this.pattern.indexOf('\n', this.at) + 1 || this.pattern.length;
      } else nodes.push(this.quantified(this.atom()));
    }
    return { kind: 'sequence', nodes };
  }

  private quantified(node: RegexNode): RegexNode {
    QUANTIFIER.lastIndex = this.at;
    const match = QUANTIFIER.exec(this.pattern);
    if (!match) return node;
    const [mark, low, comma, high] = match;
    this.at += mark.length;
    const min = low ? Number(low) : Number(mark === '+');
    const max = mark === '?' ? 1 : low && !comma ? min : high ? Number(high) : Infinity;
    if (min > Math.min(max, MAX_REPEAT) || (max > MAX_REPEAT && high))
      throw this.problem('invalid repetition count');
    const isGreedy = !this.accept('?');
    if (min !== max) this.prefersLongest ??= isGreedy;
    return { kind: 'repeat', node, min, max, isGreedy };
  }

  private atom(): RegexNode {
    const character = this.pattern[this.at++];
    const { line = false } = this.options;
    switch (character) {
      case '(':
        return this.group();
      case '[':
        return this.bracketExpression();
      case '\\':
        return this.escape();
      case '.':
        return { kind: 'character', accepts: (other) => !line || other !== '\n' };
      case '^':
        return { kind: 'position', holds: (text, at) => at === 0 || (line && text[at - 1] === '\n') };
      case '$':
        return { kind: 'position', holds: (text, at) => at === text.length || (line && text[at] === '\n') };
    }
    if ('*+?'.includes(character)) throw this.problem('quantifier operand invalid');
    return this.literal(character);
  }

  private literal(character: string): RegexNode {
    if (this.options.nocase) return this.oneOf(codePoint(character));
    return { kind: 'character', accepts: (other) => other === character };
  }

  private oneOf(set: string): RegexNode {
    try {
      const native = new RegExp(`[${set}]`, this.options.nocase ? 'iu' : 'u');
      return { kind: 'character', accepts: (character) => native.test(character) };
    } catch {
      throw this.problem('invalid character range');
    }
  }

  private group(): RegexNode {
    const mark = ['?:', '?=', '?!'].find((text) => this.accept(text));
    const index = mark ? 0 : ++this.groupCount;
    const node = this.alternatives();
    if (!this.accept(')')) throw this.problem('parentheses () not balanced');
    if (!mark) return { kind: 'group', node, index };
    return mark === '?:' ? node : { kind: 'lookahead', node, isNegated: mark === '?!' };
  }

  private escape(): RegexNode {
    const mark = this.pattern.charAt(this.at);
    const holds = POSITIONS[mark];
    if (!holds && !/[dswDSW1-9]/.test(mark)) return this.literal(this.escapedCharacter());
    this.at++;
    if (holds) return { kind: 'position', holds };
    if (!/\d/.test(mark)) return this.oneOf(`\\${mark}`);
    if (Number(mark) > this.groupCount) throw this.problem('invalid backreference number');
    this.hasBackReference = true;
    return { kind: 'backReference', index: Number(mark) };
  }

  /** Reads on from just after a backslash. */
  private escapedCharacter(): string {
    const sequence = backslashSequenceAt(this.pattern, this.at - 1);
    if (/^\\[^\Wabfnrtv0_]?$/.test(sequence)) throw this.problem('invalid escape \\ sequence');
    this.at += sequence.length - 1;
    return decodeBackslash(sequence);
  }

  private bracketExpression(): RegexNode {
    let set = this.accept('^') ? (this.options.line ? '^\\n' : '^') : '';
    for (let isFirst = true; isFirst || !this.accept(']'); isFirst = false) {
      if (this.at >= this.pattern.length) throw this.problem('brackets [] not balanced');
      const [named, name] = /^(?:\[:(\w+):\]|\\[dsw])/.exec(this.pattern.slice(this.at, this.at + 12)) ?? [];
      if (named) {
        if (name && !CHARACTER_CLASSES.has(name)) throw this.problem('invalid character class');
        set += CHARACTER_CLASSES.get(name) ?? named;
        this.at += named.length;
        continue;
      }
      const character = this.pattern[this.at++];
      if (character === '-' && !isFirst && this.pattern[this.at] !== ']') set += '-';
      else set += codePoint(character === '\\' ? this.escapedCharacter() : character);
    }
    return this.oneOf(set);
  }
}
