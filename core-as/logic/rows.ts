// A row is one bit for each pattern of a block, or lane, and is passed by its address.
import { VECTOR_BYTES } from './patterns';

export const PATTERNS_PER_ROW: i32 = 1024;
export const ROW_WORDS: i32 = PATTERNS_PER_ROW / 64;
export const ROW_BYTES: usize = PATTERNS_PER_ROW / 8;

/** @inline */
export function fillRow(target: usize, bits: i32): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) v128.store(target + at, i32x4.splat(bits));
}

/** @inline */
export function copyRow(target: usize, source: usize): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) v128.store(target + at, v128.load(source + at));
}

/**
 * `target = (x ^ xFlip) & (y ^ yFlip)`; returns whether any lane is set.
 * @inline
 */
export function andRows(target: usize, x: usize, xFlip: i32, y: usize, yFlip: i32): bool {
  let any = i32x4.splat(0);
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const bits = v128.and(
      v128.xor(v128.load(x + at), i32x4.splat(xFlip)),
      v128.xor(v128.load(y + at), i32x4.splat(yFlip)),
    );
    v128.store(target + at, bits);
    any = v128.or(any, bits);
  }
  return v128.any_true(any);
}

/** @inline */
export function orRows(target: usize, x: usize, y: usize): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    v128.store(target + at, v128.or(v128.load(x + at), v128.load(y + at)));
  }
}

/**
 * `target = x ^ y ^ flip`.
 * @inline
 */
export function xorRows(target: usize, x: usize, y: usize, flip: i32): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    v128.store(target + at, v128.xor(v128.xor(v128.load(x + at), v128.load(y + at)), i32x4.splat(flip)));
  }
}

/** The first lane that is set; there must be one. */
export function firstLane(row: usize): i32 {
  let at: usize = 0;
  while (load<u64>(row + at) == 0) at += sizeof<u64>();
  return 8 * i32(at) + i32(ctz(load<u64>(row + at)));
}
