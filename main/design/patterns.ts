/** The most patterns in one run: their indices are 32-bit integers. */
export const MAX_PATTERNS = 2_000_000_000;

/**
 * Vectors of 0, 1 and X, stored by column, as bit-parallel simulators want them: pattern k is bit k % 32 of
 * word k / 32 of each column. An X has its bit set in `unknowns` and clear in `ones`.
 */
export interface PatternSet {
  width: number;
  count: number;
  wordsPerColumn: number;
  ones: Uint32Array;
  /** Absent when there is no X. */
  unknowns?: Uint32Array;
}

/** Pattern k depends on the seed and on k alone. */
export interface RandomPatterns {
  random: number;
  seed: number;
}

export type Patterns = PatternSet | RandomPatterns;

export function patternCount(patterns: Patterns): number {
  return 'random' in patterns ? patterns.random : patterns.count;
}

export function hasUnknownBits(patterns: Patterns): boolean {
  return !('random' in patterns) && patterns.unknowns !== undefined;
}
