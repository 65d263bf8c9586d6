// Slacks, from the arrivals of one lane or of each.
import { Span } from '../runtime/span';
import { CHIP_LANES, EARLY, HOLD_CHECK, LATE, SETUP_CHECK } from './layout';
import { endpointCreditNs } from './reconvergence';
import { Sweep, arrivalAt, factorOf } from './sweep';

/** @inline */
function dataBoundOf(sweep: Sweep, check: i32): i32 {
  return i32(sweep.graph.checks.group[check]) == HOLD_CHECK ? EARLY : LATE;
}

/** @inline */
export function marginNs(sweep: Sweep, check: i32, lane: i32): f32 {
  const checks = sweep.graph.checks;
  const arc = checks.marginArc[check];
  return sweep.graph.delays.arcDelayNs[2 * arc] * checks.marginScale[check] * factorOf(sweep, arc, lane);
}

/**
 * The time that a check needs between its clock edges, before credit.
 * @inline
 */
function demandNs(sweep: Sweep, check: i32, lane: i32): f64 {
  const checks = sweep.graph.checks;
  const bound = dataBoundOf(sweep, check);
  const dataNs = arrivalAt(sweep, checks.dataNode[check], bound, lane);
  const clockNs = arrivalAt(sweep, checks.clockNode[check], 1 - bound, lane);
  return f64(dataNs + clockNs + marginNs(sweep, check, lane)) - checks.allowanceNs[check];
}

function creditNs(sweep: Sweep, check: i32, clockNode: i32, lane: i32): f64 {
  const checks = sweep.graph.checks;
  return endpointCreditNs(sweep, checks.dataNode[check], clockNode, dataBoundOf(sweep, check), lane);
}

/** @inline */
function bareSlackNs(sweep: Sweep, check: i32, lane: i32): f64 {
  return sweep.graph.checks.relationshipNs[check] * sweep.periodScale[lane] - demandNs(sweep, check, lane);
}

export function slackNs(sweep: Sweep, check: i32, lane: i32): f64 {
  const bareNs = bareSlackNs(sweep, check, lane);
  return isFinite(bareNs)
    ? bareNs + creditNs(sweep, check, sweep.graph.checks.clockNode[check], lane)
    : bareNs;
}

function bareOpeningSlackNs(sweep: Sweep, latch: i32, lane: i32): f64 {
  const checks = sweep.graph.checks;
  const dataNs = arrivalAt(sweep, checks.dataNode[checks.latchCheck[latch]], LATE, lane);
  const clockNs = arrivalAt(sweep, checks.latchOpenNode[latch], EARLY, lane);
  const windowNs = checks.latchOpenRelationshipNs[latch] * sweep.periodScale[lane];
  return windowNs + checks.latchOpenAllowanceNs[latch] - f64(dataNs + clockNs);
}

/** How long before a latch opens its data arrives; negative while it borrows. */
export function openingSlackNs(sweep: Sweep, latch: i32, lane: i32): f64 {
  const checks = sweep.graph.checks;
  const bareNs = bareOpeningSlackNs(sweep, latch, lane);
  return isFinite(bareNs)
    ? bareNs + creditNs(sweep, checks.latchCheck[latch], checks.latchOpenNode[latch], lane)
    : bareNs;
}

/**
 * As other timers do, a latch reports its slack to the opening edge, zero while it borrows,
 * and a negative slack once data misses the closing edge.
 * @inline
 */
function latchSlackNs(openingNs: f64, closingNs: f64): f64 {
  return openingNs >= 0 ? openingNs : min(0, closingNs);
}

/** Every check's slack in lane 0; infinite where no path arrives. */
export function computeSlacks(sweep: Sweep, slacksNs: Span<f64>): void {
  const checks = sweep.graph.checks;
  for (let check = 0; check < checks.count; check++) slacksNs[check] = slackNs(sweep, check, 0);
  for (let latch = 0; latch < checks.latchCount; latch++) {
    const check = checks.latchCheck[latch];
    slacksNs[check] = latchSlackNs(openingSlackNs(sweep, latch, 0), slacksNs[check]);
  }
}

/** The slack of a path that is `leadNs` better than the worst into a check, credit included. `latch` may be -1. */
export function pathSlackNs(sweep: Sweep, check: i32, latch: i32, leadNs: f64): f64 {
  const ownNs = bareSlackNs(sweep, check, 0) + leadNs;
  return latch < 0 ? ownNs : latchSlackNs(bareOpeningSlackNs(sweep, latch, 0) + leadNs, ownNs);
}

/** False when, even before credit, no chip does worse on this check than on one already seen. */
function mayMatterToChips(sweep: Sweep, check: i32, isScaled: bool): bool {
  const checks = sweep.graph.checks;
  const bound = dataBoundOf(sweep, check);
  const arc = checks.marginArc[check];
  const data = sweep.arrivalNs.from((2 * checks.dataNode[check] + bound) * CHIP_LANES).view<v128>();
  const clock = sweep.arrivalNs.from((2 * checks.clockNode[check] + 1 - bound) * CHIP_LANES).view<v128>();
  const factors = sweep.factors.from(sweep.graph.arcOwner[arc] * CHIP_LANES).view<v128>();
  const margin = f32x4.splat(sweep.graph.delays.arcDelayNs[2 * arc] * checks.marginScale[check]);
  const relationship = f64x2.splat(checks.relationshipNs[check]);
  const allowance = f64x2.splat(checks.allowanceNs[check]);
  const records = (isScaled ? sweep.neededScale : sweep.unscaledSlackNs).view<v128>();
  let beaten = f64x2.splat(0);
  for (let pair = 0; pair < CHIP_LANES / 2; pair++) {
    const vector = pair >> 1;
    const sum = f32x4.add(f32x4.add(data[vector], clock[vector]), f32x4.mul(margin, factors[vector]));
    const demand = f64x2.sub(
      f64x2.promote_low_f32x4(pair & 1 ? i64x2.shuffle(sum, sum, 1, 1) : sum),
      allowance,
    );
    const limit = isScaled ? f64x2.mul(relationship, records[pair]) : f64x2.sub(relationship, records[pair]);
    beaten = v128.or(beaten, f64x2.gt(demand, limit));
  }
  return v128.any_true(beaten);
}

/** Fills in `neededScale`, `limitingCheck` and `unscaledSlackNs`. Credit is sought only where it could matter. */
export function measureLimits(sweep: Sweep): void {
  const checks = sweep.graph.checks;
  for (let lane = 0; lane < sweep.lanes; lane++) {
    sweep.neededScale[lane] = 0;
    sweep.limitingCheck[lane] = -1;
    sweep.unscaledSlackNs[lane] = Infinity;
  }
  for (let check = 0; check < checks.count; check++) {
    const group = i32(checks.group[check]);
    if (group != SETUP_CHECK && group != HOLD_CHECK) continue;
    const relationshipNs = checks.relationshipNs[check];
    const isScaled = group == SETUP_CHECK && relationshipNs > 0;
    if (sweep.lanes == CHIP_LANES && !mayMatterToChips(sweep, check, isScaled)) continue;
    for (let lane = 0; lane < sweep.lanes; lane++) {
      const limitNs = isScaled
        ? relationshipNs * sweep.neededScale[lane]
        : relationshipNs - sweep.unscaledSlackNs[lane];
      let neededNs = demandNs(sweep, check, lane);
      if (neededNs > limitNs) neededNs -= creditNs(sweep, check, checks.clockNode[check], lane);
      if (!(neededNs > limitNs)) continue;
      if (isScaled) {
        sweep.neededScale[lane] = neededNs / relationshipNs;
        sweep.limitingCheck[lane] = check;
      } else sweep.unscaledSlackNs[lane] = relationshipNs - neededNs;
    }
  }
}
