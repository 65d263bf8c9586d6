// Three-valued values of a network with and without one fault, and the values that they force. The good circuit is
// implied forwards and backwards. The faulty one is implied forwards, and differs only inside the fault's cone.
import { NodeQueue, dequeue, enqueue } from '../fault/event-queue';
import { LogicNetwork, NODE_AND, NODE_INPUT, NODE_XOR } from '../logic/network';
import { Span } from '../runtime/span';
import { ANY_XOR, NO_NODE, SearchGuide, WIDE_AND } from './guide';

export const NO_LITERAL = -1;
const NO_EDGE = -1;

@unmanaged
export class Implications {
  network!: LogicNetwork;
  guide!: SearchGuide;
  /** By literal: whether it is true. A node with neither literal true is X. */
  good!: Span<u8>;
  faulty!: Span<u8>;
  /** What was assigned, in order: a literal of the good circuit, or the bitwise complement of one of the faulty. */
  trail!: Span<i32>;
  /** By place on the trail. */
  isExplained!: Span<u8>;
  trailSize: i32 = 0;
  implied: i32 = 0;
  /** Gates that were given a value which their fan-ins did not yet explain. */
  unjustified!: Span<i32>;
  unjustifiedCount: i32 = 0;

  /** The part of the trail that any test for the fault needs. */
  firstNeed: i32 = 0;
  needsEnd: i32 = 0;
  /** The nodes that the fault may still change, in ascending order. */
  cone!: Span<i32>;
  coneSize: i32 = 0;
  inCone!: Span<u8>;
  hasConeChanged: bool = false;
  siteNode: i32 = 0;
  siteEdge: i32 = 0;
  /** The literal that the fault holds true on its line. */
  stuckLiteral: i32 = 0;
  queue!: NodeQueue;
  /** Steps taken: a measure of time that is the same in every run. */
  work: i64 = 0;
}

/** @inline */
export function isKnown(values: Span<u8>, node: i32): bool {
  return values.view<u16>()[node] != 0;
}

/**
 * Whether either circuit has X on a node.
 * @inline
 */
export function isOpen(state: Implications, node: i32): bool {
  return !isKnown(state.good, node) || !isKnown(state.faulty, node);
}

/**
 * Whether the two circuits have opposite values on a node.
 * @inline
 */
export function showsFault(state: Implications, node: i32): bool {
  return !isOpen(state, node) && state.good[2 * node] != state.faulty[2 * node];
}

/** @inline */
function assignNew(state: Implications, literal: i32): void {
  state.good[literal] = 1;
  if (state.inCone[literal >> 1]) state.hasConeChanged = true;
  else state.faulty[literal] = 1;
  state.isExplained[state.trailSize] = 0;
  state.trail[state.trailSize++] = literal;
}

/**
 * Makes a literal true in the good circuit; false if it is already false. Follow with `imply`.
 * @inline
 */
export function assign(state: Implications, literal: i32): bool {
  if (!isKnown(state.good, literal >> 1)) assignNew(state, literal);
  return state.good[literal] != 0;
}

export function undoTo(state: Implications, trailSize: i32): void {
  for (let position = state.trailSize - 1; position >= trailSize; position--) {
    const entry = state.trail[position];
    if (entry < 0) {
      state.faulty[~entry] = 0;
    } else {
      state.good[entry] = 0;
      if (!state.inCone[entry >> 1]) state.faulty[entry] = 0;
    }
  }
  state.trailSize = state.implied = trailSize;
  state.hasConeChanged = true;
}

/** Assigns what an AND or output node forces. False on a conflict. */
function examineAnd(state: Implications, node: i32, isNew: bool): bool {
  const good = state.good;
  const fanins = state.network.fanins;
  const from = state.network.firstFanin[node];
  const to = state.network.firstFanin[node + 1];
  if (good[2 * node]) {
    if (isNew) for (let edge = from; edge < to; edge++) if (!assign(state, fanins[edge])) return false;
    return true;
  }
  let openCount = 0;
  let open = 0;
  for (let edge = from; edge < to; edge++) {
    const literal = fanins[edge];
    if (good[literal ^ 1]) return true;
    if (good[literal]) continue;
    openCount++;
    open = literal;
  }
  if (openCount == 0) return assign(state, 2 * node);
  if (openCount == 1 && good[2 * node + 1]) return assign(state, open ^ 1);
  if (isNew) state.unjustified[state.unjustifiedCount++] = node;
  return true;
}

function examineXor(state: Implications, node: i32, isNew: bool): bool {
  const good = state.good;
  const network = state.network;
  let parity = 0;
  let openCount = 0;
  let open = 0;
  for (let edge = network.firstFanin[node]; edge < network.firstFanin[node + 1]; edge++) {
    const literal = network.fanins[edge];
    parity ^= good[literal];
    if (isKnown(good, literal >> 1)) continue;
    openCount++;
    open = literal;
  }
  if (openCount == 0) return assign(state, 2 * node + (parity ^ 1));
  if (openCount == 1 && isKnown(good, node)) return assign(state, open ^ parity ^ good[2 * node + 1]);
  if (isNew) state.unjustified[state.unjustifiedCount++] = node;
  return true;
}

/**
 * Whether `literal`, one of the two on an edge's line, is true there in the faulty circuit.
 * @inline
 */
export function holdsOnFaultyEdge(state: Implications, edge: i32, literal: i32): bool {
  return edge == state.siteEdge ? literal == state.stuckLiteral : state.faulty[literal] != 0;
}

/** The literal of a gate that its fan-ins make true in the faulty circuit, or `NO_LITERAL`. */
function evaluateFaulty(state: Implications, node: i32): i32 {
  const network = state.network;
  const isXor = network.kind[node] == NODE_XOR;
  let parity = 0;
  let isUnknown = false;
  for (let edge = network.firstFanin[node]; edge < network.firstFanin[node + 1]; edge++) {
    const literal = network.fanins[edge];
    if (holdsOnFaultyEdge(state, edge, literal)) parity ^= 1;
    else if (!holdsOnFaultyEdge(state, edge, literal ^ 1)) isUnknown = true;
    else if (!isXor) return 2 * node + 1;
  }
  return isUnknown ? NO_LITERAL : 2 * node + (isXor ? parity ^ 1 : 0);
}

function implyFaulty(state: Implications, node: i32): void {
  const literal = evaluateFaulty(state, node);
  if (literal == NO_LITERAL) return;
  state.faulty[literal] = 1;
  state.trail[state.trailSize++] = ~literal;
  state.hasConeChanged = true;
}

/**
 * Passes a good value on to the gates that read it. False on a conflict.
 * @inline
 */
function implyReaders(state: Implications, literal: i32, from: i32, to: i32): bool {
  const good = state.good;
  const readers = state.guide.readers;
  const siblings = state.guide.siblings;
  for (let fanout = from; fanout < to; fanout++) {
    const reading = readers[fanout];
    const sibling = siblings[fanout];
    let forced = reading | 1;
    if (sibling == ANY_XOR) {
      if (!examineXor(state, reading >> 1, false)) return false;
      continue;
    }
    if (((reading ^ literal) & 1) == 0) {
      if (sibling == WIDE_AND) {
        if (!examineAnd(state, reading >> 1, false)) return false;
        continue;
      }
      if (good[sibling]) forced ^= 1;
      else if (good[forced]) forced = sibling ^ 1;
      else continue;
    }
    if (good[forced]) continue;
    if (good[forced ^ 1]) return false;
    assignNew(state, forced);
    // The gate's fan-ins explain its value, so there is nothing to imply backwards.
    if (forced >> 1 == reading >> 1) state.isExplained[state.trailSize - 1] = 1;
  }
  return true;
}

/** Passes a good value back to a node's fan-ins. False on a conflict. */
function implyFanins(state: Implications, literal: i32): bool {
  const kind = state.network.kind[literal >> 1];
  if (kind == NODE_XOR) return examineXor(state, literal >> 1, true);
  if (kind >= NODE_AND) return examineAnd(state, literal >> 1, true);
  return kind == NODE_INPUT || state.guide.controlCost[literal] < f32.POSITIVE_INFINITY;
}

/** Follows up every assignment since the last call. False on a conflict. */
export function imply(state: Implications): bool {
  const firstFanout = state.network.firstFanout;
  const inCone = state.inCone;
  while (state.implied < state.trailSize) {
    const position = state.implied++;
    const entry = state.trail[position];
    const node = (entry < 0 ? ~entry : entry) >> 1;
    const from = firstFanout[node];
    const to = firstFanout[node + 1];
    state.work += 1 + to - from;
    if (entry >= 0) {
      if (!state.isExplained[position] && !implyFanins(state, entry)) return false;
      if (!implyReaders(state, entry, from, to)) return false;
    }
    if (state.coneSize == 0) continue;
    for (let fanout = from; fanout < to; fanout++) {
      const reader = state.guide.readers[fanout] >> 1;
      if (inCone[reader] && !isKnown(state.faulty, reader)) implyFaulty(state, reader);
    }
  }
  return true;
}

/** Puts a fault in, once everything is implied. The cone ends wherever the two circuits already agree. */
export function openCone(state: Implications, siteNode: i32, siteEdge: i32, stuckLiteral: i32): void {
  const network = state.network;
  const queue = state.queue;
  state.siteNode = siteNode;
  state.siteEdge = siteEdge;
  state.stuckLiteral = stuckLiteral;
  state.hasConeChanged = true;
  let node = siteNode;
  let literal = siteEdge == NO_EDGE ? stuckLiteral : evaluateFaulty(state, node);
  for (;;) {
    state.work += 2;
    if (literal == NO_LITERAL || !state.good[literal]) {
      state.cone[state.coneSize++] = node;
      state.inCone[node] = 1;
      state.faulty.view<u16>()[node] = 0;
      if (literal != NO_LITERAL) state.faulty[literal] = 1;
      for (let fanout = network.firstFanout[node]; fanout < network.firstFanout[node + 1]; fanout++) {
        enqueue(queue, network.fanoutNodes[fanout]);
      }
    }
    if (queue.size == 0) break;
    node = dequeue(queue, node);
    literal = evaluateFaulty(state, node);
  }
}

/** Takes the fault out, and all that was assigned after the first `trailSize` entries. */
export function retract(state: Implications, trailSize: i32): void {
  undoTo(state, trailSize);
  while (state.coneSize > 0) {
    const node = state.cone[--state.coneSize];
    state.inCone[node] = 0;
    state.faulty.view<u16>()[node] = state.good.view<u16>()[node];
  }
  state.unjustifiedCount = 0;
  state.siteNode = NO_NODE;
  state.siteEdge = NO_EDGE;
  state.stuckLiteral = NO_LITERAL;
}
