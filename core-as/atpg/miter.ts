// One fault as a formula: the good circuit behind its cone, the faulty cone, and a chain of differences from the
// site to an output (Larrabee, 1992; Stephan, Brayton and Sangiovanni-Vincentelli, 1996).
//
// Each literal of the network maps to a solver literal that says it is surely true. The two of a node are each
// other's complement, unless the node can be X: then both may be false.
import { NodeQueue, dequeue, enqueue } from '../fault/event-queue';
import { NODE_INPUT, NODE_OUTPUT, NODE_UNKNOWN, NODE_XOR } from '../logic/network';
import { streamKey } from '../runtime/random';
import { Span } from '../runtime/span';
import { addAndGate, addAndOfTwo, addShortClause, addXorGate } from '../sat/gates';
import { addSatClause, addSatVariable, resetSat, solveSat } from '../sat/solver';
import { FALSE_LITERAL, SatSolver, TRUE_LITERAL } from '../sat/state';
import { MAY_BE_UNKNOWN, NO_NODE } from './guide';
import { Implications, isKnown } from './implication';

// In the steps of `Implications.work`.
const WORK_PER_ENCODED_NODE = 8;
const WORK_PER_PROPAGATION = 3;

@unmanaged
export class FaultMiter {
  solver!: SatSolver;
  /** Holds `lastNode - node`. */
  queue!: NodeQueue;
  lastNode: i32 = 0;
  /** The nodes of the good circuit that are in the formula, as a list and by node. */
  support!: Span<i32>;
  supportSize: i32 = 0;
  inSupport!: Span<u8>;
  /** By literal of the network. */
  good!: Span<i32>;
  faulty!: Span<i32>;
  /** By node of the cone: the solver literal that puts it on the chain. */
  onChain!: Span<i32>;
}

/** @inline */
export function includeNode(miter: FaultMiter, node: i32): void {
  if (!miter.inSupport[node]) enqueue(miter.queue, miter.lastNode - node);
}

export function resetMiter(miter: FaultMiter): void {
  resetSat(miter.solver);
  while (miter.supportSize > 0) miter.inSupport[miter.support[--miter.supportSize]] = 0;
}

/** @inline */
function onEdge(miter: FaultMiter, state: Implications, edge: i32, flip: i32, isFaulty: bool): i32 {
  const literal = state.network.fanins[edge] ^ flip;
  if (isFaulty && edge == state.siteEdge) return i32(literal == state.stuckLiteral);
  return isFaulty && state.inCone[literal >> 1] ? miter.faulty[literal] : miter.good[literal];
}

function eitherPair(solver: SatSolver, a: i32, b: i32, c: i32, d: i32): i32 {
  return addAndOfTwo(solver, addAndOfTwo(solver, a, b) ^ 1, addAndOfTwo(solver, c, d) ^ 1) ^ 1;
}

function encodeGate(miter: FaultMiter, state: Implications, node: i32, isFaulty: bool): void {
  const solver = miter.solver;
  const from = state.network.firstFanin[node];
  const to = state.network.firstFanin[node + 1];
  const mayBeUnknown = (state.guide.traits[node] & MAY_BE_UNKNOWN) != 0;
  let one = FALSE_LITERAL;
  let zero = TRUE_LITERAL;
  if (state.network.kind[node] == NODE_XOR) {
    for (let edge = from; edge < to; edge++) {
      const isOne = onEdge(miter, state, edge, 0, isFaulty);
      const isZero = onEdge(miter, state, edge, 1, isFaulty);
      const odd = mayBeUnknown
        ? eitherPair(solver, one, isZero, zero, isOne)
        : addXorGate(solver, one, isOne);
      zero = mayBeUnknown ? eitherPair(solver, one, isOne, zero, isZero) : odd ^ 1;
      one = odd;
    }
  } else {
    const inputs = solver.draft;
    for (let edge = from; edge < to; edge++) inputs[edge - from] = onEdge(miter, state, edge, 0, isFaulty);
    one = addAndGate(solver, inputs, to - from);
    zero = one ^ 1;
    if (mayBeUnknown) {
      for (let edge = from; edge < to; edge++)
        inputs[edge - from] = onEdge(miter, state, edge, 1, isFaulty) ^ 1;
      zero = addAndGate(solver, inputs, to - from) ^ 1;
    }
  }
  const literals = isFaulty ? miter.faulty : miter.good;
  literals[2 * node] = one;
  literals[2 * node + 1] = zero;
}

/** A fan-in that is known to make an AND false, or `NO_NODE`. */
function knownControl(state: Implications, node: i32): i32 {
  const network = state.network;
  if (!state.good[2 * node + 1] || network.kind[node] == NODE_XOR) return NO_NODE;
  for (let edge = network.firstFanin[node]; edge < network.firstFanin[node + 1]; edge++) {
    if (state.good[network.fanins[edge] ^ 1]) return network.fanins[edge] >> 1;
  }
  return NO_NODE;
}

/**
 * Encodes the included nodes and all that they depend on. A value that the state has becomes a constant, with clauses
 * that justify it unless `given`, which may be absent, already has it.
 */
export function encodeGoodCircuit(miter: FaultMiter, state: Implications, given: Span<u8>): void {
  const network = state.network;
  const solver = miter.solver;
  const first = miter.supportSize;
  for (let mirrored = 0; miter.queue.size > 0;) {
    mirrored = dequeue(miter.queue, mirrored);
    const node = miter.lastNode - mirrored;
    miter.support[miter.supportSize++] = node;
    miter.inSupport[node] = 1;
    if (!state.inCone[node]) {
      if (given.present && isKnown(given, node)) continue;
      const control = knownControl(state, node);
      if (control != NO_NODE) {
        includeNode(miter, control);
        continue;
      }
    }
    for (let edge = network.firstFanin[node]; edge < network.firstFanin[node + 1]; edge++) {
      includeNode(miter, network.fanins[edge] >> 1);
    }
  }
  for (let index = miter.supportSize - 1; index >= first; index--) {
    const node = miter.support[index];
    const kind = network.kind[node];
    if (isKnown(state.good, node) || kind == NODE_UNKNOWN) {
      if (
        kind > NODE_INPUT &&
        !(given.present && isKnown(given, node)) &&
        knownControl(state, node) == NO_NODE
      ) {
        encodeGate(miter, state, node, false);
        addShortClause(solver, miter.good[2 * node + state.good[2 * node + 1]], FALSE_LITERAL, FALSE_LITERAL);
      }
      miter.good[2 * node] = state.good[2 * node];
      miter.good[2 * node + 1] = state.good[2 * node + 1];
    } else if (kind == NODE_INPUT) {
      miter.good[2 * node] = addSatVariable(solver);
      miter.good[2 * node + 1] = miter.good[2 * node] ^ 1;
      // Each fault starts from inputs of its own, so that its test detects other faults than the last one did.
      solver.savedSign[miter.good[2 * node] >> 1] = u8(
        streamKey(state.stuckLiteral ^ (state.trailSize << 16), node) & 1,
      );
    } else {
      encodeGate(miter, state, node, false);
    }
  }
  state.work += WORK_PER_ENCODED_NODE * (miter.supportSize - first);
}

function encodeChain(miter: FaultMiter, state: Implications, coneSize: i32): void {
  const solver = miter.solver;
  const network = state.network;
  const lastNode = state.cone[coneSize - 1];
  for (let index = coneSize - 1; index >= 0; index--) {
    const node = state.cone[index];
    const successors = solver.draft;
    let count = 0;
    let isEnd = network.kind[node] == NODE_OUTPUT;
    for (let fanout = network.firstFanout[node]; fanout < network.firstFanout[node + 1]; fanout++) {
      const reader = network.fanoutNodes[fanout];
      if (!state.inCone[reader]) continue;
      if (reader > lastNode) isEnd = true;
      else successors[count++] = miter.onChain[reader];
    }
    const onChain = index == 0 ? TRUE_LITERAL : addSatVariable(solver);
    miter.onChain[node] = onChain;
    successors[count] = onChain ^ 1;
    if (!isEnd) addSatClause(solver, successors, count + 1);
    for (let literal = 2 * node; literal <= 2 * node + 1; literal++) {
      addShortClause(solver, onChain ^ 1, miter.good[literal], miter.faulty[literal]);
    }
  }
}

/**
 * Adds to an empty miter the fault of `prepareSearch`, on top of the values `given` by a cube. With `coneSize` below
 * the cone's, an effect counts as seen once it leaves the first so many nodes: no model then still means no test.
 */
export function encodeFault(miter: FaultMiter, state: Implications, given: Span<u8>, coneSize: i32): void {
  for (let at = state.firstNeed; at < state.needsEnd; at++) includeNode(miter, state.trail[at] >> 1);
  for (let index = 0; index < coneSize; index++) includeNode(miter, state.cone[index]);
  encodeGoodCircuit(miter, state, given);
  for (let index = 0; index < coneSize; index++) {
    const node = state.cone[index];
    if (isKnown(state.faulty, node)) {
      miter.faulty[2 * node] = state.faulty[2 * node];
      miter.faulty[2 * node + 1] = state.faulty[2 * node + 1];
    } else {
      encodeGate(miter, state, node, true);
    }
  }
  if (coneSize > 0) encodeChain(miter, state, coneSize);
  state.work += WORK_PER_ENCODED_NODE * coneSize;
}

/** Solves under the first `assumptionCount` literals of the solver's draft, and charges the work to `state`. */
export function solveWithWork(
  miter: FaultMiter,
  state: Implications,
  assumptionCount: i32,
  maxConflicts: i32,
): i32 {
  const solver = miter.solver;
  solver.propagations = 0;
  const answer = solveSat(solver, solver.draft, assumptionCount, maxConflicts);
  state.work += WORK_PER_PROPAGATION * solver.propagations;
  return answer;
}
