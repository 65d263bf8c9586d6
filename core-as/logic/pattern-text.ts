import { Span } from '../runtime/span';
import { PatternColumns, wordOfOnes } from './patterns';

export const LINES_PER_TEXT_TASK: i32 = 64;

const DIGIT_ZERO: u8 = 0x30;
const LETTER_X: u8 = 0x58;
const LINE_FEED: u8 = 0x0a;
const COLUMNS_PER_STORE = 8;
const LOW_BIT_OF_EACH_BYTE: u64 = 0x0101010101010101;

@unmanaged
export class PatternTextJob {
  patterns!: PatternColumns;
  /** The word of each column that task 0 takes. */
  firstWord: i32 = 0;
  /** Lines of `patterns.width` characters and a line feed. */
  text!: Span<u8>;
}

/** Writes eight columns of eight lines at a time: a byte of each column holds one bit for each of those lines. */
function writeEightColumns(patterns: PatternColumns, firstColumn: i32, word: i32, text: Span<u8>): void {
  for (let firstLine = 0; firstLine < LINES_PER_TEXT_TASK; firstLine += 8) {
    let bytes: u64 = 0;
    for (let column = 0; column < COLUMNS_PER_STORE; column++) {
      bytes |= ((wordOfOnes(patterns, firstColumn + column, word) >> firstLine) & 0xff) << (8 * column);
    }
    for (let line = 0; line < 8; line++) {
      const digits = ((bytes >> line) & LOW_BIT_OF_EACH_BYTE) + LOW_BIT_OF_EACH_BYTE * DIGIT_ZERO;
      store<u64>(text.from((firstLine + line) * (patterns.width + 1) + firstColumn).address, digits);
    }
  }
}

/** Writes one word of every column as lines of 0, 1 and X. */
export function writePatternLines(job: PatternTextJob, task: i32): void {
  const patterns = job.patterns;
  const word = job.firstWord + task;
  const lineBytes = patterns.width + 1;
  const text = job.text.from(task * LINES_PER_TEXT_TASK * lineBytes);
  let column = 0;
  for (; column + COLUMNS_PER_STORE <= patterns.width; column += COLUMNS_PER_STORE) {
    writeEightColumns(patterns, column, word, text);
  }
  for (; column < patterns.width; column++) {
    const ones = wordOfOnes(patterns, column, word);
    for (let line = 0; line < LINES_PER_TEXT_TASK; line++) {
      text[line * lineBytes + column] = DIGIT_ZERO + u8((ones >> line) & 1);
    }
  }
  for (let line = 1; line <= LINES_PER_TEXT_TASK; line++) text[line * lineBytes - 1] = LINE_FEED;
  if (!patterns.unknowns.present) return;
  for (column = 0; column < patterns.width; column++) {
    for (let bits = patterns.unknowns[column * patterns.wordsPerColumn + word]; bits != 0; bits &= bits - 1) {
      text[i32(ctz(bits)) * lineBytes + column] = LETTER_X;
    }
  }
}
