// Patterns and responses are stored by column: pattern k is bit k % 64 of word k / 64 of each column.
// An X has its bit set in `unknowns` and clear in `ones`.
import { randomBits, streamKey } from '../runtime/random';
import { Span } from '../runtime/span';

export const VECTOR_BYTES: usize = 16;

@unmanaged
export class PatternColumns {
  width: i32 = 0;
  count: i32 = 0;
  /** Padded to whole blocks of any simulator. */
  wordsPerColumn: i32 = 0;
  /** Absent for random patterns, which are a function of `seed`, the column and the pattern's index. */
  ones!: Span<u64>;
  /** Absent when there is no X. */
  unknowns!: Span<u64>;
  seed: u32 = 0;
}

/**
 * Writes an even number of words with a bit for each pattern in which the column is 1.
 * @inline
 */
export function readOnes(
  patterns: PatternColumns,
  column: i32,
  firstWord: i32,
  words: i32,
  target: Span<u64>,
): void {
  if (patterns.ones.present) {
    const stored = patterns.ones.from(column * patterns.wordsPerColumn + firstWord);
    for (let word = 0; word < words; word++) target[word] = stored[word];
    return;
  }
  const key = streamKey(patterns.seed, column);
  for (let word = 0; word < words; word += 2) {
    const index = u64(firstWord + word);
    target[word] = randomBits(key, index);
    target[word + 1] = randomBits(key, index + 1);
  }
}

/** As `readOnes`, for the patterns in which the column is 0. */
export function readZeros(
  patterns: PatternColumns,
  column: i32,
  firstWord: i32,
  words: i32,
  target: Span<u64>,
): void {
  readOnes(patterns, column, firstWord, words, target);
  const unknowns = patterns.unknowns.from(column * patterns.wordsPerColumn + firstWord);
  for (let word = 0; word < words; word++) {
    target[word] = ~(target[word] | (patterns.unknowns.present ? unknowns[word] : 0));
  }
}

/** Sets the first `count` bits of `words` words and clears the rest. */
export function markFirstLanes(target: Span<u64>, words: i32, count: i32): void {
  for (let word = 0; word < words; word++) {
    const lanes = count - word * 64;
    target[word] = lanes >= 64 ? u64.MAX_VALUE : lanes > 0 ? (u64(1) << lanes) - 1 : 0;
  }
}
