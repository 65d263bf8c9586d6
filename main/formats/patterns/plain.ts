// Plain pattern files: a line of 0, 1 and X for each pattern.
import { counted } from '../../design/counted';
import { inputError, type Diagnostics } from '../../design/diagnostics';
import type { PatternSet } from '../../design/patterns';
import { MAX_FILE_BYTES, type SourceText } from '../text';

/** What the design expects of a line. */
export interface PatternShape {
  inputs: number;
  flops: number;
}

const PATTERNS_PER_WORD = 32;
const DIGIT_ZERO = 0x30;
const LETTER_X = 0x58;

const NOT_A_BIT = /[^01]/;
const COMMENT = /#|\/\/|^\s*\*/;
/** Spaces, and what a spreadsheet puts between and around its cells. */
const SEPARATORS = /[\s_,;"\u200b]+/g;
const FOREIGN_CHARACTER = /[^01xX\s_,;"\u200b]/u;

export function describeShape({ inputs, flops }: PatternShape): string {
  const parts =
    flops > 0 ? `${counted(inputs, 'input')}, then ${counted(flops, 'flop')}` : 'one for each input';
  return `${inputs + flops}: ${parts}`;
}

/** The bare values of each line that has any, and where it starts. `wanted` explains the width in an error. */
export function valueLines(
  file: SourceText,
  width: number,
  wanted: string,
  diagnostics: Diagnostics,
): { lines: string[]; offsets: number[] } {
  const { text } = file;
  const lines: string[] = [];
  const offsets: number[] = [];
  for (let start = 0, end; start < text.length; start = end + 1) {
    end = text.indexOf('\n', start);
    if (end < 0) end = text.length;
    let values = text.slice(start, end);
    if (NOT_A_BIT.test(values)) {
      const [content] = values.split(COMMENT, 1);
      // Atalanta's `.vec` files end in this word.
      if (content.trim() === 'END' && !/\S/.test(text.slice(end))) break;
      const foreign = FOREIGN_CHARACTER.exec(content);
      if (foreign) {
        const message = `'${foreign[0]}' is no pattern value: use 0, 1 or X, and start a comment or heading with #`;
        diagnostics.error('patterns/bad-character', message, file.placeAt(start + foreign.index));
        continue;
      }
      values = content.replace(SEPARATORS, '');
    }
    if (values === '') continue;
    if (values.length === width) {
      lines.push(values);
      offsets.push(start);
    } else {
      const message = `this pattern has ${counted(values.length, 'value')}, but ${wanted}`;
      diagnostics.error('patterns/wrong-width', message, file.placeAt(start));
    }
  }
  return { lines, offsets };
}

/** Packs lines that hold nothing but `width` values each. */
export function packPatterns(lines: readonly string[], width: number): PatternSet {
  const wordsPerColumn = Math.ceil(lines.length / PATTERNS_PER_WORD);
  const ones = new Uint32Array(width * wordsPerColumn);
  let unknowns: Uint32Array | undefined;
  const words = new Int32Array(width);
  for (let word = 0; word < wordsPerColumn; word++) {
    const first = word * PATTERNS_PER_WORD;
    words.fill(0);
    for (let bit = 0; bit < PATTERNS_PER_WORD && first + bit < lines.length; bit++) {
      const line = lines[first + bit];
      for (let column = 0; column < width; column++) {
        const value = line.charCodeAt(column) - DIGIT_ZERO;
        if (value <= 1) words[column] |= value << bit;
        else (unknowns ??= new Uint32Array(ones.length))[column * wordsPerColumn + word] |= 1 << bit;
      }
    }
    for (let column = 0; column < width; column++) ones[column * wordsPerColumn + word] = words[column];
  }
  return { width, count: lines.length, wordsPerColumn, ones, unknowns };
}

export function plainPatternsIn(file: SourceText, shape: PatternShape, diagnostics: Diagnostics): PatternSet {
  const wanted = `the design takes ${describeShape(shape)}`;
  const { lines } = valueLines(file, shape.inputs + shape.flops, wanted, diagnostics);
  diagnostics.throwOnErrors();
  if (lines.length === 0) diagnostics.warning('patterns/empty', 'the file holds no pattern', file.placeAt(0));
  return packPatterns(lines, shape.inputs + shape.flops);
}

export function writePlainPatterns({ width, count, wordsPerColumn, ones, unknowns }: PatternSet): string {
  if ((width + 1) * count > MAX_FILE_BYTES) {
    const message = `${counted(count, 'pattern')} of ${counted(width, 'value')} are over the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB for a file`;
    throw inputError('patterns/too-large', message);
  }
  const text = Buffer.alloc((width + 1) * count, '\n');
  for (let pattern = 0; pattern < count; pattern++) {
    let word = Math.floor(pattern / PATTERNS_PER_WORD);
    for (let at = pattern * (width + 1), end = at + width; at < end; at++, word += wordsPerColumn) {
      text[at] =
        unknowns && (unknowns[word] >> pattern) & 1 ? LETTER_X : DIGIT_ZERO + ((ones[word] >> pattern) & 1);
    }
  }
  return text.toString('latin1');
}
