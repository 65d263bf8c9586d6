// The shortest period of each lane, as a factor on all clock waveforms.
import { measureLimits } from './checks';
import { computeArrivals, settleBorrowing } from './latches';
import { Sweep } from './sweep';

/** Borrowing that still grows after this many latches in a row is a loop too slow for the period. */
const MAX_BORROWING_ROUNDS = 48;
const MAX_SEARCH_STEPS = 60;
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
    else {
      sweep.periodScale[lane] = isFinite(high) ? (low + high) / 2 : max(needed, low * 1.25);
      searching = true;
    }
  }
  return searching;
}

/** Leaves the answer in `neededScale` and `limitingCheck`, with `unscaledSlackNs` beside it. */
export function findShortestPeriods(sweep: Sweep): void {
  // Without borrowing, arrivals do not depend on the period, and one pass over the checks gives it.
  computeArrivals(sweep, 0);
  measureLimits(sweep);
  const latchCount = sweep.graph.checks.latchCount;
  if (latchCount == 0) return;

  // Borrowing only makes paths longer, so that period is a lower bound, and often still the answer.
  for (let lane = 0; lane < sweep.lanes; lane++) {
    sweep.periodScale[lane] = sweep.infeasibleScale[lane] = sweep.neededScale[lane];
    sweep.feasibleScale[lane] = Infinity;
    sweep.bestCheck[lane] = sweep.limitingCheck[lane];
  }
  const maxRounds = min(latchCount + 2, MAX_BORROWING_ROUNDS);
  let unsettledLanes = settleBorrowing(sweep, maxRounds);
  measureLimits(sweep);
  for (let step = 0; narrowBrackets(sweep, unsettledLanes) && step < MAX_SEARCH_STEPS; step++) {
    unsettledLanes = computeArrivals(sweep, maxRounds);
    measureLimits(sweep);
  }
  for (let lane = 0; lane < sweep.lanes; lane++) {
    sweep.neededScale[lane] = sweep.feasibleScale[lane];
    sweep.limitingCheck[lane] = sweep.bestCheck[lane];
  }
}
