// Finds the inputs that a test really needs, by tracing the reasons for its values back from one output in both
// circuits (after Miyase and Kajihara, 2004). The other inputs stay free for further faults.
import { NODE_INPUT, NODE_OUTPUT, NODE_XOR } from '../logic/network';
import { Span } from '../runtime/span';
import { NO_NODE } from './guide';
import { Implications, NO_LITERAL, holdsOnFaultyEdge, isKnown, showsFault } from './implication';
import { TargetFaults } from './targets';

const GOOD = 0;
const FAULTY = 1;

@unmanaged
export class Relaxation {
  /** By literal: whether the cube so far makes it true. */
  settled!: Span<u8>;
  /** Values to explain: twice a node, plus `FAULTY` for that circuit. As a list, and by that number. */
  traced!: Span<i32>;
  tracedCount: i32 = 0;
  isTraced!: Span<u8>;
  /** The result: literals of inputs that the cube must gain, and the output that shows the fault or `NO_NODE`. */
  needed!: Span<i32>;
  neededCount: i32 = 0;
  output: i32 = 0;
}

/** @inline */
function explain(relaxation: Relaxation, state: Implications, node: i32, circuit: i32): void {
  // Nodes before the site, and inputs, are the same in both circuits.
  if (node < state.siteNode || (node > state.siteNode && state.network.kind[node] <= NODE_INPUT))
    circuit = GOOD;
  const item = 2 * node + circuit;
  if (!relaxation.isTraced[item] && (circuit == FAULTY || !isKnown(relaxation.settled, node))) {
    relaxation.isTraced[item] = 1;
    relaxation.traced[relaxation.tracedCount++] = item;
  }
}

/** The cheapest reason for an AND to be false: one of its fan-ins, or `NO_LITERAL` for the fault itself. */
function chooseReason(relaxation: Relaxation, state: Implications, node: i32, circuit: i32): i32 {
  const network = state.network;
  let best = NO_LITERAL;
  let bestCost = f32.POSITIVE_INFINITY;
  for (let edge = network.firstFanin[node]; edge < network.firstFanin[node + 1]; edge++) {
    const control = network.fanins[edge] ^ 1;
    if (circuit == FAULTY ? !holdsOnFaultyEdge(state, edge, control) : !state.good[control]) continue;
    if (circuit == FAULTY && edge == state.siteEdge) return NO_LITERAL;
    let cost = state.guide.controlCost[control];
    if (relaxation.isTraced.view<u16>()[control >> 1]) cost = 0;
    if (relaxation.settled[control]) cost = -1;
    if (best != NO_LITERAL && cost >= bestCost) continue;
    best = control;
    bestCost = cost;
  }
  return best;
}

function explainAll(relaxation: Relaxation, state: Implications, first: i32): void {
  const network = state.network;
  for (let index = first; index < relaxation.tracedCount; index++) {
    const node = relaxation.traced[index] >> 1;
    const circuit = relaxation.traced[index] & 1;
    if (circuit == FAULTY && node == state.siteNode && state.siteEdge < 0) continue;
    const isZero = (circuit == FAULTY ? state.faulty : state.good)[2 * node + 1];
    if (network.kind[node] == NODE_INPUT) {
      relaxation.needed[relaxation.neededCount++] = 2 * node + isZero;
    } else if (isZero && network.kind[node] != NODE_XOR) {
      const reason = chooseReason(relaxation, state, node, circuit);
      if (reason != NO_LITERAL) explain(relaxation, state, reason >> 1, circuit);
    } else {
      for (let edge = network.firstFanin[node]; edge < network.firstFanin[node + 1]; edge++) {
        if (circuit == GOOD || edge != state.siteEdge)
          explain(relaxation, state, network.fanins[edge] >> 1, circuit);
      }
    }
  }
}

function firstFailingOutput(state: Implications): i32 {
  for (let index = 0; index < state.coneSize; index++) {
    const node = state.cone[index];
    if (state.network.kind[node] == NODE_OUTPUT && showsFault(state, node)) return node;
  }
  return NO_NODE;
}

/** `state` holds a test for the fault, with its cone open and every value justified. */
export function relaxTest(
  relaxation: Relaxation,
  state: Implications,
  faults: TargetFaults,
  fault: i32,
): void {
  const output = firstFailingOutput(state);
  relaxation.output = output;
  relaxation.neededCount = 0;
  explain(relaxation, state, faults.sites.excitedBy[fault] >> 1, GOOD);
  for (let index = faults.firstRequired[fault]; index < faults.firstRequired[fault + 1]; index++) {
    explain(relaxation, state, faults.required[index] >> 1, GOOD);
  }
  if (output != NO_NODE) explain(relaxation, state, output, GOOD);
  explainAll(relaxation, state, 0);
  const goodCount = relaxation.tracedCount;
  if (output != NO_NODE) explain(relaxation, state, output, FAULTY);
  explainAll(relaxation, state, goodCount);
  state.work += relaxation.tracedCount;
  while (relaxation.tracedCount > 0) relaxation.isTraced[relaxation.traced[--relaxation.tracedCount]] = 0;
}
