// Relaxes a test in two steps, by tracing the reasons for its values back (after Miyase and Kajihara, 2004).
// The first finds its conditions: values of the good circuit that make any pattern a test for the fault.
// The second finds inputs that bring those about. The other inputs stay free for further faults.
import { NODE_INPUT, NODE_OUTPUT, NODE_XOR } from '../logic/network';
import { Span } from '../runtime/span';
import { NO_NODE } from './guide';
import { Implications, NO_LITERAL, holdsOnFaultyEdge, showsFault } from './implication';

@unmanaged
export class Relaxation {
  /** By literal: whether it was true before the search for this test. */
  settled!: Span<u8>;
  /** The nodes whose values a trace explains, as a list and by node. */
  traced!: Span<i32>;
  tracedCount: i32 = 0;
  isTraced!: Span<u8>;
  /** Literals. */
  conditions!: Span<i32>;
  conditionCount: i32 = 0;
  /** The output that shows the fault, or `NO_NODE`. */
  output: i32 = 0;
  /** Literals of inputs. */
  needed!: Span<i32>;
  neededCount: i32 = 0;
}

/** @inline */
function trace(relaxation: Relaxation, node: i32): void {
  if (relaxation.isTraced[node]) return;
  relaxation.isTraced[node] = 1;
  relaxation.traced[relaxation.tracedCount++] = node;
}

function forgetTrace(relaxation: Relaxation, state: Implications): void {
  state.work += relaxation.tracedCount;
  while (relaxation.tracedCount > 0) relaxation.isTraced[relaxation.traced[--relaxation.tracedCount]] = 0;
}

/** Traces what gives a gate its value in one circuit: the cheapest false fan-in of a false AND, or else all. */
function traceReasons(relaxation: Relaxation, state: Implications, node: i32, isFaulty: bool): void {
  const network = state.network;
  const oneIsEnough =
    network.kind[node] != NODE_XOR && (isFaulty ? state.faulty : state.good)[2 * node + 1] != 0;
  let best = NO_LITERAL;
  let bestCost = f32.POSITIVE_INFINITY;
  for (let edge = network.firstFanin[node]; edge < network.firstFanin[node + 1]; edge++) {
    const control = network.fanins[edge] ^ 1;
    const isStuck = isFaulty && edge == state.siteEdge;
    if (!oneIsEnough) {
      if (!isStuck) trace(relaxation, control >> 1);
    } else if (isFaulty ? holdsOnFaultyEdge(state, edge, control) : state.good[control] != 0) {
      if (isStuck) return;
      let cost = state.guide.controlCost[control];
      if (relaxation.isTraced[control >> 1]) cost = 0;
      if (relaxation.settled[control]) cost = -1;
      if (best != NO_LITERAL && cost >= bestCost) continue;
      best = control;
      bestCost = cost;
    }
  }
  if (best != NO_LITERAL) trace(relaxation, best >> 1);
}

/** @inline */
function addCondition(relaxation: Relaxation, literal: i32): void {
  if (!relaxation.settled[literal]) relaxation.conditions[relaxation.conditionCount++] = literal;
}

function firstFailingOutput(state: Implications): i32 {
  for (let index = 0; index < state.coneSize; index++) {
    const node = state.cone[index];
    if (state.network.kind[node] == NODE_OUTPUT && showsFault(state, node)) return node;
  }
  return NO_NODE;
}

/**
 * Appends a test's conditions: the fault's needs, the good value of one output, and the values around the cone
 * that give that output the other value. `search` has the fault's cone, and `test` its values; they may be the same.
 */
export function findConditions(relaxation: Relaxation, search: Implications, test: Implications): void {
  for (let at = search.firstNeed; at < search.needsEnd; at++) addCondition(relaxation, search.trail[at]);
  const output = firstFailingOutput(test);
  relaxation.output = output;
  if (output == NO_NODE) return;
  addCondition(relaxation, 2 * output + test.good[2 * output + 1]);
  trace(relaxation, output);
  for (let index = 0; index < relaxation.tracedCount; index++) {
    const node = relaxation.traced[index];
    if (!search.inCone[node]) addCondition(relaxation, 2 * node + test.good[2 * node + 1]);
    else if (node != test.siteNode || test.siteEdge >= 0) traceReasons(relaxation, test, node, true);
  }
  forgetTrace(relaxation, search);
}

/** Finds the inputs of `test` that bring about the conditions from `first` on, and if asked, what is settled too. */
export function findInputs(
  relaxation: Relaxation,
  test: Implications,
  first: i32,
  trustsSettled: bool,
): void {
  relaxation.neededCount = 0;
  for (let index = first; index < relaxation.conditionCount; index++)
    trace(relaxation, relaxation.conditions[index] >> 1);
  for (let index = 0; index < relaxation.tracedCount; index++) {
    const node = relaxation.traced[index];
    const literal = 2 * node + test.good[2 * node + 1];
    if (trustsSettled && relaxation.settled[literal]) continue;
    if (test.network.kind[node] == NODE_INPUT) relaxation.needed[relaxation.neededCount++] = literal;
    else traceReasons(relaxation, test, node, false);
  }
  forgetTrace(relaxation, test);
}
