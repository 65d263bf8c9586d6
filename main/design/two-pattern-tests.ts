import type { PatternSet } from './patterns';

/**
 * How the flops get their second values: from the logic at a first clock pulse (`capture`, or broadside), from the
 * last shift of the chains (`shift`, or skewed load), or from hold latches that allow any pair (`enhanced`).
 */
export const LAUNCHES = ['capture', 'shift', 'enhanced'] as const;
export type Launch = (typeof LAUNCHES)[number];

/** A robust test detects a slow path whatever the other delays are; a non-robust one only if they are in time. */
export const SENSITIZATIONS = ['non-robust', 'robust'] as const;
export type Sensitization = (typeof SENSITIZATIONS)[number];

/**
 * Delay tests. Test k lets the logic settle under pattern k of `first`, launches pattern k of `second`, and captures
 * the response to that one clock period later. Both have the columns of a stuck-at pattern: inputs, then flops.
 * `second` is complete, so the expected response is that of `second` alone. Unless the launch is `enhanced` a tester
 * applies only its inputs: its flop values are what one clock pulse under `first` leaves.
 */
export interface TwoPatternTests {
  launch: Launch;
  first: PatternSet;
  second: PatternSet;
}
