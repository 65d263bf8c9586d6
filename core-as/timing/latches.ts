// Time borrowing. Latches can form loops, so borrowed time starts from none and grows until it settles.
import { propagate } from './arrivals';
import { openingSlackNs, slackNs } from './checks';
import { EARLY, LATE } from './layout';
import { Sweep, arrivalAt } from './sweep';

const SETTLED_NS: f32 = 1e-6;

export function clearBorrowing(sweep: Sweep): void {
  const checks = sweep.graph.checks;
  for (let latch = 0; latch < checks.latchCount; latch++) {
    const node = checks.latchBorrowNode[latch];
    if (node < 0) continue;
    for (let lane = 0; lane < sweep.lanes; lane++) {
      sweep.arrivalNs[(2 * node + LATE) * sweep.lanes + lane] = -Infinity;
      sweep.arrivalNs[(2 * node + EARLY) * sweep.lanes + lane] = -Infinity;
    }
  }
}

/** When data leaves an open latch, counted from the opening edge. Data past the closing edge leaves at the close. */
function departureNs(sweep: Sweep, latch: i32, lane: i32): f32 {
  if (openingSlackNs(sweep, latch, lane) >= 0) return -Infinity;
  const checks = sweep.graph.checks;
  const check = checks.latchCheck[latch];
  const dataNs = f64(arrivalAt(sweep, checks.dataNode[check], LATE, lane));
  const openingNs = checks.latchOpenRelationshipNs[latch] * sweep.periodScale[lane];
  return f32(dataNs - openingNs + min(0, slackNs(sweep, check, lane)));
}

/** Passes the present arrivals through the latches. Returns a bit for each lane in which one borrows more. */
export function borrowMore(sweep: Sweep): i32 {
  const checks = sweep.graph.checks;
  const lanes = sweep.lanes;
  // All departures are found first, because the credit search needs arrivals that agree with each other.
  for (let latch = 0; latch < checks.latchCount; latch++) {
    if (checks.latchBorrowNode[latch] < 0) continue;
    for (let lane = 0; lane < lanes; lane++)
      sweep.departureNs[latch * lanes + lane] = departureNs(sweep, latch, lane);
  }
  let changedLanes = 0;
  for (let latch = 0; latch < checks.latchCount; latch++) {
    if (checks.latchBorrowNode[latch] < 0) continue;
    const borrowed = sweep.arrivalNs.from((2 * checks.latchBorrowNode[latch] + LATE) * lanes);
    for (let lane = 0; lane < lanes; lane++) {
      const leavesNs = sweep.departureNs[latch * lanes + lane];
      if (!(leavesNs - SETTLED_NS > borrowed[lane])) continue;
      borrowed[lane] = leavesNs;
      changedLanes |= 1 << lane;
    }
  }
  return changedLanes;
}

/** Borrows until nothing changes, or for `maxRounds`. Returns a bit for each lane that has not settled. */
export function settleBorrowing(sweep: Sweep, maxRounds: i32): i32 {
  let changedLanes = 0;
  for (let round = 0; round < maxRounds; round++) {
    changedLanes = borrowMore(sweep);
    if (changedLanes == 0) break;
    propagate(sweep);
  }
  return changedLanes;
}

/** All arrivals at the sweep's period scale. Returns as `settleBorrowing` does. */
export function computeArrivals(sweep: Sweep, maxRounds: i32): i32 {
  clearBorrowing(sweep);
  propagate(sweep);
  return settleBorrowing(sweep, maxRounds);
}
