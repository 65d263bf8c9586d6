// Counter-based random numbers: a value depends on its key alone, never on which thread asks or when.

const GOLDEN_GAMMA: u64 = 0x9e3779b97f4a7c15;

/**
 * The output function of SplitMix64 (Steele, Lea and Flood, 2014).
 * @inline
 */
export function mix64(value: u64): u64 {
  value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
  value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
  return value ^ (value >> 31);
}

/**
 * The key of one independent stream, such as one chip's or one input's.
 * @inline
 */
export function streamKey(seed: u32, stream: u32): u64 {
  return mix64((((seed as u64) << 32) | (stream as u64)) + GOLDEN_GAMMA);
}

/**
 * The 64 random bits at `index` in a stream.
 * @inline
 */
export function randomBits(key: u64, index: u64): u64 {
  return mix64(key + (index + 1) * GOLDEN_GAMMA);
}

/** Strictly between 0 and 1, for the host. */
export function uniformAt(seed: u32, stream: u32, index: u32): f64 {
  const MANTISSA_BITS: u64 = 52;
  return (
    (f64(randomBits(streamKey(seed, stream), index) >> (64 - MANTISSA_BITS)) + 0.5) /
    f64(u64(1) << MANTISSA_BITS)
  );
}
