// The shortest period of each lane, as a factor on all clock waveforms.
import { measureLimits } from './checks';
import { computeArrivals, settleBorrowing } from './latches';
import { Sweep } from './sweep';

/** Borrowing that still grows after this many latches in a row is a loop too slow for the period. */
const MAX_BORROWING_ROUNDS = 48;
/** A design that still fails this many times slower than it would without borrowing has a race that no period mends. */
const HOPELESS_SLOWDOWN = 32;
/** Until a trial succeeds, the period grows in ever larger steps. */
const FIRST_STEP = 0.0625;
const STEP_GROWTH = 3;
const RELATIVE_PRECISION = 2e-6;

/** Narrows each lane's bracket by the trial just made. True when some lane needs another trial. */
function narrowBrackets(sweep: Sweep, unsettledLanes: i32): bool {
  let searching = false;
  for (let lane = 0; lane < sweep.lanes; lane++) {
    const tried = sweep.periodScale[lane];
    const needed = sweep.neededScale[lane];
    if (((unsettledLanes >> lane) & 1) == 0 && needed <= tried * (1 + RELATIVE_PRECISION)) {
      sweep.feasibleScale[lane] = tried;
    } else {
      sweep.infeasibleScale[lane] = tried;
      sweep.bestCheck[lane] = sweep.limitingCheck[lane];
    }
    const low = sweep.infeasibleScale[lane];
    const high = sweep.feasibleScale[lane];
    if (high <= low * (1 + RELATIVE_PRECISION)) sweep.periodScale[lane] = high;
    else if (!isFinite(high) && low >= HOPELESS_SLOWDOWN * sweep.lowestScale[lane]) continue;
    else {
      const furtherOut = low + STEP_GROWTH * (low - sweep.lowestScale[lane]) + FIRST_STEP * low;
      sweep.periodScale[lane] = isFinite(high) ? (low + high) / 2 : max(needed, furtherOut);
      searching = true;
    }
  }
  return searching;
}

/** Leaves the answer in `neededScale` and `limitingCheck`, with `unscaledSlackNs` beside it; infinite if no period is enough. */
export function findShortestPeriods(sweep: Sweep): void {
  // Without borrowing, arrivals do not depend on the period, and one pass over the checks gives it.
  computeArrivals(sweep, 0);
  measureLimits(sweep);
  const latchCount = sweep.graph.checks.latchCount;
  if (latchCount == 0) return;

  // Borrowing only makes paths longer, so that period is a lower bound, and often still the answer.
  for (let lane = 0; lane < sweep.lanes; lane++) {
    const lowest = sweep.neededScale[lane];
    sweep.periodScale[lane] = lowest;
    sweep.infeasibleScale[lane] = lowest;
    sweep.lowestScale[lane] = lowest;
    sweep.feasibleScale[lane] = Infinity;
    sweep.bestCheck[lane] = sweep.limitingCheck[lane];
  }
  const maxRounds = min(latchCount + 2, MAX_BORROWING_ROUNDS);
  let unsettledLanes = settleBorrowing(sweep, maxRounds);
  measureLimits(sweep);
  while (narrowBrackets(sweep, unsettledLanes)) {
    unsettledLanes = computeArrivals(sweep, maxRounds);
    measureLimits(sweep);
  }
  for (let lane = 0; lane < sweep.lanes; lane++) {
    sweep.neededScale[lane] = sweep.feasibleScale[lane];
    sweep.limitingCheck[lane] = sweep.bestCheck[lane];
  }
}
