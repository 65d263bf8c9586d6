// Patterns and responses are stored by column: pattern k is bit k % 64 of word k / 64 of each column.
// An X has its bit set in `unknowns` and clear in `ones`.
import { streamKey } from '../runtime/random';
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

// Random patterns hash a counter for each 32 bits, since SIMD has no quick 64-bit product. The multipliers are those
// of Chris Wellons's low-bias hash. They are read from memory because V8 rebuilds a vector literal inside a loop.
const GOLDEN_STEP: i32 = 0x9e3779b9;
const VECTOR_STEP = memory.data<i32>([4 * GOLDEN_STEP]);
const FIRST_MULTIPLIER = memory.data<u32>([0x7feb352d]);
const SECOND_MULTIPLIER = memory.data<u32>([0x846ca68b]);

/** @inline */
function countersAt(start: i32, word: i32): v128 {
  const parts = i32x4.add(i32x4.splat(2 * word), i32x4(0, 1, 2, 3));
  return i32x4.add(i32x4.mul(parts, i32x4.splat(GOLDEN_STEP)), i32x4.splat(start));
}

/**
 * `salts` go in halfway, so that no column is a shifted copy of another.
 * @inline
 */
function scramble(counters: v128, salts: v128, first: v128, second: v128): v128 {
  let bits = v128.xor(i32x4.mul(v128.xor(counters, i32x4.shr_u(counters, 16)), first), salts);
  bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 15)), second);
  return v128.xor(bits, i32x4.shr_u(bits, 16));
}

/**
 * Writes a bit for each pattern in which the column is 1. `words` is even.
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
  const step = v128.load32_splat(VECTOR_STEP);
  const first = v128.load32_splat(FIRST_MULTIPLIER);
  const second = v128.load32_splat(SECOND_MULTIPLIER);
  let counters = countersAt(i32(key), firstWord);
  let salts = countersAt(i32(key >> 32), firstWord);
  for (let at = target.address, end = target.from(words).address; at < end; at += VECTOR_BYTES) {
    v128.store(at, scramble(counters, salts, first, second));
    counters = i32x4.add(counters, step);
    salts = i32x4.add(salts, step);
  }
}

/** One word of what `readOnes` gives. */
export function wordOfOnes(patterns: PatternColumns, column: i32, word: i32): u64 {
  if (patterns.ones.present) return patterns.ones[column * patterns.wordsPerColumn + word];
  const key = streamKey(patterns.seed, column);
  const bits = scramble(
    countersAt(i32(key), word),
    countersAt(i32(key >> 32), word),
    v128.load32_splat(FIRST_MULTIPLIER),
    v128.load32_splat(SECOND_MULTIPLIER),
  );
  return i64x2.extract_lane(bits, 0);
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
