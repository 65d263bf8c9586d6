import type { ChipTimer } from './chip-timer';

const SMALLEST_FACTOR = 1e-3;
const LARGEST_FACTOR = 1e3;
const BISECTIONS = 26;

/** The one factor on every gate delay and check at which the design needs `periodScale`. */
export function equivalentDerate(chipTimer: ChipTimer, periodScale: number): number {
  const missOf = (factor: number): number => chipTimer.periodScaleWith(factor) - periodScale;
  const isBelowAtOne = missOf(1) < 0;
  // Slower gates nearly always need a longer period, but a late capturing clock can turn that round.
  const outward = isBelowAtOne === missOf(1.01) >= missOf(1) ? 1.25 : 0.8;
  let [near, far] = [1, outward];
  while (missOf(far) < 0 === isBelowAtOne && far > SMALLEST_FACTOR && far < LARGEST_FACTOR)
    [near, far] = [far, far * outward];
  if (missOf(far) < 0 === isBelowAtOne) return 1;
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (near + far) / 2;
    if (missOf(middle) < 0 === isBelowAtOne) near = middle;
    else far = middle;
  }
  return (near + far) / 2;
}
