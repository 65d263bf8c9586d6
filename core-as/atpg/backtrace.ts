// FAN's multiple backtrace: requests for values flow from all objectives at once towards the inputs, and are
// counted where they meet.
import { NodeQueue, dequeue, enqueue } from '../fault/event-queue';
import { NODE_INPUT, NODE_XOR } from '../logic/network';
import { Span } from '../runtime/span';
import { BOUND, MAY_BE_UNKNOWN, STEM } from './guide';
import { Implications, NO_LITERAL, isKnown, isOpen } from './implication';

/** Counts add up at every stem, and would overflow. */
const MOST_REQUESTS = 1 << 24;

@unmanaged
export class Backtrace {
  /** By literal: how many objectives want it true. */
  requests!: Span<i32>;
  /** Holds `lastNode - node`, so that the deepest node comes first. */
  queue!: NodeQueue;
  lastNode: i32 = 0;
  /** The literals to decide next, the last one first. */
  objectives!: Span<i32>;
  objectiveCount: i32 = 0;
}

/** @inline */
function request(trace: Backtrace, literal: i32, count: i32): void {
  trace.requests[literal] = min(trace.requests[literal] + count, MOST_REQUESTS);
  enqueue(trace.queue, trace.lastNode - (literal >> 1));
}

/** The complement of the open fan-in of an AND that is easiest to make false, or `NO_LITERAL`. */
export function easiestControl(state: Implications, node: i32): i32 {
  const network = state.network;
  let best = NO_LITERAL;
  let bestCost = f32.POSITIVE_INFINITY;
  for (let edge = network.firstFanin[node]; edge < network.firstFanin[node + 1]; edge++) {
    const literal = network.fanins[edge];
    if (!isOpen(state, literal >> 1)) continue;
    const isHalfLost = (state.good[literal] | state.faulty[literal]) != 0;
    const cost = isHalfLost ? f32.MAX_VALUE : state.guide.controlCost[literal ^ 1];
    if (cost >= bestCost) continue;
    best = literal ^ 1;
    bestCost = cost;
  }
  return best;
}

/** @inline */
export function cheaperLiteral(state: Implications, literal: i32): i32 {
  const cost = state.guide.controlCost;
  return literal ^ i32(cost[literal ^ 1] < cost[literal]);
}

/** Each open fan-in gets its cheaper value, but for the one that is cheapest to turn if the parity is wrong. */
function requestParity(state: Implications, trace: Backtrace, wanted: i32, count: i32, isFree: bool): void {
  const network = state.network;
  const cost = state.guide.controlCost;
  const from = network.firstFanin[wanted >> 1];
  const to = network.firstFanin[(wanted >> 1) + 1];
  let isWrong = (wanted & 1) ^ 1;
  let turned = -1;
  let leastExtra = f32.POSITIVE_INFINITY;
  for (let edge = from; edge < to; edge++) {
    const literal = network.fanins[edge];
    if (isKnown(state.good, literal >> 1)) {
      isWrong ^= state.good[literal];
      continue;
    }
    isWrong ^= i32(cheaperLiteral(state, literal) == literal);
    const extra = abs(cost[literal] - cost[literal ^ 1]);
    if (turned >= 0 && !(extra < leastExtra)) continue;
    turned = edge;
    leastExtra = extra;
  }
  for (let edge = from; edge < to; edge++) {
    const literal = network.fanins[edge];
    if (!isOpen(state, literal >> 1)) continue;
    request(trace, cheaperLiteral(state, literal) ^ (edge == turned && !isFree ? isWrong : 0), count);
  }
}

/** Asks a gate's open fan-ins for what makes one of its literals true. */
export function requestFanins(state: Implications, trace: Backtrace, wanted: i32, count: i32): void {
  const network = state.network;
  const node = wanted >> 1;
  if (network.kind[node] == NODE_XOR) {
    requestParity(state, trace, wanted, count, false);
  } else if (wanted & 1) {
    const control = easiestControl(state, node);
    if (control != NO_LITERAL) request(trace, control, count);
  } else {
    for (let edge = network.firstFanin[node]; edge < network.firstFanin[node + 1]; edge++) {
      if (isOpen(state, network.fanins[edge] >> 1)) request(trace, network.fanins[edge], count);
    }
  }
}

/** Asks for what lets an effect through a gate. */
export function requestPassage(state: Implications, trace: Backtrace, gate: i32): void {
  if (state.network.kind[gate] == NODE_XOR) requestParity(state, trace, 2 * gate, 1, true);
  else requestFanins(state, trace, 2 * gate, 1);
}

/**
 * Carries the requests back. The objectives are then the head lines that they reached, or else the one deepest stem
 * that was asked for both values. A node that can be X is never an objective: its two values are not all its cases.
 */
export function traceObjectives(state: Implications, trace: Backtrace): void {
  const requests = trace.requests;
  let isContested = false;
  trace.objectiveCount = 0;
  for (let mirrored = 0; trace.queue.size > 0;) {
    mirrored = dequeue(trace.queue, mirrored);
    const node = trace.lastNode - mirrored;
    const ones = requests[2 * node];
    const zeros = requests[2 * node + 1];
    requests.view<u64>()[node] = 0;
    if (isContested) continue;
    state.work += 2;
    const wanted = ones == zeros ? cheaperLiteral(state, 2 * node) : 2 * node + i32(zeros > ones);
    const traits = state.guide.traits[node];
    const canDecide = !state.inCone[node] && !(traits & MAY_BE_UNKNOWN);
    if (canDecide && traits & STEM && ones > 0 && zeros > 0) {
      isContested = true;
      trace.objectives[0] = wanted;
      trace.objectiveCount = 1;
    } else if (canDecide && !(traits & BOUND)) {
      trace.objectives[trace.objectiveCount++] = wanted;
    } else if (state.network.kind[node] > NODE_INPUT) {
      requestFanins(state, trace, wanted, max(ones, zeros));
    }
  }
}
