// Compiler directives: macros, conditions and includes. Macros carry over from one file to the next.
import { inputError, type Diagnostics, type Place } from '../../design/diagnostics';
import type { IncludeResolver, Source } from '../../design/source';
import { readText, type SourceText } from '../text';
import type { VerilogText } from './scanner';

export const MAX_EXPANSION_DEPTH = 64;
export const MAX_EXPANSIONS = 1_000_000;
const MAX_EXPANDED_CHARACTERS = 2 ** 28;

/** Finds directives, and steps over the places where a backtick is only text. */
const DIRECTIVE = /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\\n]|\\[^]){0,65536}"?|\\\S*|`(\w*)/g;
const IGNORED =
  /^(celldefine|endcelldefine|resetall|nounconnected_drive|(no)?suppress_faults|(en|dis)able_portfaults|delay_mode_\w+|(end)?protect|end_keywords)$/;
const IGNORED_WITH_LINE =
  /^(timescale|default_nettype|unconnected_drive|line|pragma|begin_keywords|default_decay_time|default_trireg_strength|uselib)$/;
/** A netlist has no use for the rest of the line, but it may hold a comment or a module. */
const DIRECTIVE_OPERANDS = /(?:(?!\/[/*]|\bmodule\b|`).){0,1000}/y;

interface Macro {
  parameters?: { name: string; usual: string }[];
  body: string;
}

/** Text being read: a file, or a macro's body, all of which is placed at the macro's use. */
interface Frame {
  text: string;
  at: number;
  source: Source;
  placeAt(offset: number): Place;
}

interface Condition {
  isActive: boolean;
  /** An earlier branch was taken, or the whole condition lies in skipped text. */
  isSettled: boolean;
  place: Place;
}

export class Preprocessor {
  private readonly macros = new Map<string, Macro>([['SYNTHESIS', { body: '1' }]]);
  private readonly conditions: Condition[] = [];
  private pieces: { start: number; frame: Frame; offset: number; text: string }[] = [];
  private length = 0;
  private expansions = 0;
  private expandedCharacters = 0;

  constructor(
    private readonly resolveInclude: IncludeResolver,
    private readonly diagnostics: Diagnostics,
  ) {}

  run(source: Source, file: SourceText): VerilogText {
    if (!file.text.includes('`')) return file;
    [this.pieces, this.length] = [[], 0];
    this.read({ text: file.text, at: 0, source, placeAt: (offset) => file.placeAt(offset) }, 0);
    const open = this.conditions.pop();
    if (open)
      throw inputError(
        'verilog/cut-off',
        'this condition has no `endif; the file may be cut off',
        open.place,
      );
    const { pieces } = this;
    return {
      text: pieces.map(({ text }) => text).join(''),
      placeAt(offset) {
        let low = 0;
        for (let high = pieces.length - 1; low < high;) {
          const middle = (low + high + 1) >> 1;
          if (pieces[middle].start <= offset) low = middle;
          else high = middle - 1;
        }
        return pieces[low].frame.placeAt(pieces[low].offset + offset - pieces[low].start);
      },
    };
  }

  private get isActive(): boolean {
    return this.conditions.at(-1)?.isActive ?? true;
  }

  private read(frame: Frame, depth: number): void {
    for (;;) {
      DIRECTIVE.lastIndex = frame.at;
      let found = DIRECTIVE.exec(frame.text);
      while (found && found[1] === undefined) found = DIRECTIVE.exec(frame.text);
      if (this.isActive) {
        const text = frame.text.slice(frame.at, found?.index);
        this.pieces.push({ start: this.length, frame, offset: frame.at, text });
        this.length += text.length;
      }
      if (!found) return;
      frame.at = found.index + found[0].length;
      this.directive(found[1], frame, frame.placeAt(found.index), depth);
    }
  }

  private directive(name: string, frame: Frame, place: Place, depth: number): void {
    if (/^(ifn?def|elsif|else|endif)$/.test(name)) this.condition(name, frame, place);
    else if (name === 'define') this.define(frame, place);
    else if (!this.isActive || IGNORED.test(name)) return;
    else if (IGNORED_WITH_LINE.test(name)) take(frame, DIRECTIVE_OPERANDS);
    else if (name === 'undef') this.macros.delete(macroName(frame, place));
    else if (name === 'include') this.enter(this.includedFile(frame, place), place, depth);
    else
      this.enter(
        { ...frame, text: this.expand(name, frame, place), at: 0, placeAt: () => place },
        place,
        depth,
      );
  }

  private enter(frame: Frame, place: Place, depth: number): void {
    this.expandedCharacters += frame.text.length;
    if (
      depth >= MAX_EXPANSION_DEPTH ||
      ++this.expansions > MAX_EXPANSIONS ||
      this.expandedCharacters > MAX_EXPANDED_CHARACTERS
    ) {
      const limits = `${MAX_EXPANSION_DEPTH} levels, ${MAX_EXPANSIONS} uses or ${MAX_EXPANDED_CHARACTERS / 2 ** 20} MiB`;
      throw inputError(
        'verilog/expansion-limit',
        `macros and includes expand past the limit of ${limits}`,
        place,
      );
    }
    this.read(frame, depth + 1);
  }

  private condition(name: string, frame: Frame, place: Place): void {
    if (name.startsWith('if')) this.conditions.push({ isActive: false, isSettled: !this.isActive, place });
    const condition = name === 'endif' ? this.conditions.pop() : this.conditions.at(-1);
    if (!condition) throw inputError('verilog/syntax', `\`${name} has no \`ifdef before it`, place);
    if (name === 'endif') return;
    const holds = name === 'else' || this.macros.has(macroName(frame, place)) !== (name === 'ifndef');
    condition.isActive = holds && !condition.isSettled;
    condition.isSettled ||= holds;
  }

  private define(frame: Frame, place: Place): void {
    const name = macroName(frame, place);
    const list = take(frame, /\(([^)]*)\)/y)?.[1];
    let body = '';
    for (let continues = true; continues;) {
      const line = take(frame, /.*/y)?.[0].trimEnd() ?? '';
      continues = line.endsWith('\\') && take(frame, /\n/y) !== undefined;
      body += `${line.replace(/\\$/, '').replace(/("[^"]*")|\/\/.*/g, '$1')}${continues ? '\n' : ''}`;
    }
    const parameters = list?.split(',').map((entry) => {
      const [parameter, usual = ''] = entry.split('=');
      return { name: parameter.trim(), usual: usual.trim() };
    });
    // An escaped name needs the space that ends it.
    if (this.isActive)
      this.macros.set(name, { parameters, body: body.trim() + (body.includes('\\') ? ' ' : '') });
  }

  private expand(name: string, frame: Frame, place: Place): string {
    const macro = this.macros.get(name);
    if (!macro) {
      this.diagnostics.warning(
        'verilog/undefined-macro',
        `the macro \`${name} is not defined, and is read as empty`,
        place,
      );
      return '';
    }
    if (!macro.parameters) return macro.body;
    const values = macroArguments(frame, place);
    const byName = new Map(
      macro.parameters.map((parameter, at) => [parameter.name, values[at] || parameter.usual]),
    );
    let grownBy = 0;
    const replaced = macro.body.replace(/\w+/g, (word) => {
      grownBy += byName.get(word)?.length ?? 0;
      if (grownBy <= MAX_EXPANDED_CHARACTERS) return byName.get(word) ?? word;
      throw inputError(
        'verilog/expansion-limit',
        `\`${name} expands past the limit of ${MAX_EXPANDED_CHARACTERS / 2 ** 20} MiB`,
        place,
      );
    });
    return replaced.replaceAll('``', '').replaceAll('`"', '"');
  }

  private includedFile(frame: Frame, place: Place): Frame {
    const path = take(frame, /\s*["<]([^">\n]+)[">]/y)?.[1];
    if (path === undefined) throw inputError('verilog/syntax', '`include needs a file name in quotes', place);
    const source = this.resolveInclude(path, frame.source);
    if (!source) throw inputError('verilog/missing-include', `cannot find the included file ${path}`, place);
    const file = readText(source);
    return { text: `${file.text}\n`, at: 0, source, placeAt: (offset) => file.placeAt(offset) };
  }
}

function take(frame: Frame, pattern: RegExp): RegExpExecArray | undefined {
  pattern.lastIndex = frame.at;
  const found = pattern.exec(frame.text) ?? undefined;
  if (found) frame.at = pattern.lastIndex;
  return found;
}

function macroName(frame: Frame, place: Place): string {
  const name = take(frame, /\s+([\w$]+)/y)?.[1];
  if (name === undefined)
    throw inputError('verilog/syntax', 'this directive needs the name of a macro', place);
  return name;
}

function macroArguments(frame: Frame, place: Place): string[] {
  const values: string[] = [];
  if (take(frame, /\s*\(/y)) {
    for (let depth = 0, start = frame.at; frame.at < frame.text.length;) {
      const character = frame.text[frame.at++];
      if (depth === 0 && (character === ',' || character === ')')) {
        values.push(frame.text.slice(start, frame.at - 1).trim());
        start = frame.at;
        if (character === ')') return values;
      } else if ('([{'.includes(character)) depth++;
      else if (')]}'.includes(character)) depth--;
    }
  }
  throw inputError('verilog/syntax', 'this macro needs its arguments in parentheses', place);
}
