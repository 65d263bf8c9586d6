// What the search knows of a network before it starts: line classes, SCOAP costs and dominators.
import {
  LogicNetwork,
  NODE_AND,
  NODE_INPUT,
  NODE_OUTPUT,
  NODE_UNKNOWN,
  NODE_XOR,
  NODE_ZERO,
} from '../logic/network';
import { Span } from '../runtime/span';
import { TRUE_LITERAL } from '../sat/state';

export const NO_NODE = -1;
export const WIDE_AND = -1;
export const ANY_XOR = -2;

/** A fan-out branch or a constant reaches the node. A node that is not bound is free: the root of a tree. */
export const BOUND: u8 = 1;
/** The node can be X under a pattern that has none. */
export const MAY_BE_UNKNOWN: u8 = 2;
export const STEM: u8 = 4;

/** Costs double at each reconvergence. They stop here, so that only the impossible is infinite. */
const HIGHEST_COST: f32 = 1e30;
/** Two long chains that share their side inputs would make the search for dominators quadratic. */
const FARTHEST_DOMINATOR = 256;

@unmanaged
export class SearchGuide {
  network!: LogicNetwork;
  traits!: Span<u8>;
  /** By literal: the SCOAP cost of making it true (Goldstein, 1979). */
  controlCost!: Span<f32>;
  /** By node. */
  observeCost!: Span<f32>;
  /** By node: a later node on every path to the outputs, or `NO_NODE`. */
  dominator!: Span<i32>;
  /** By fan-out: twice the reader, plus one if it reads the complement. */
  readers!: Span<i32>;
  /** By fan-out: the other fan-in of an AND of two, true for a buffer, or else `WIDE_AND` or `ANY_XOR`. */
  siblings!: Span<i32>;
}

/** @inline */
function capped(cost: f32): f32 {
  return cost > HIGHEST_COST && cost < f32.POSITIVE_INFINITY ? HIGHEST_COST : cost;
}

function measureControl(guide: SearchGuide, node: i32): void {
  const network = guide.network;
  const cost = guide.controlCost;
  const kind = network.kind[node];
  let one: f32 = kind == NODE_INPUT || kind == NODE_AND || kind == NODE_OUTPUT ? 0 : f32.POSITIVE_INFINITY;
  let zero: f32 = kind == NODE_INPUT || kind == NODE_XOR || kind == NODE_ZERO ? 0 : f32.POSITIVE_INFINITY;
  let traits: u8 = kind == NODE_UNKNOWN ? BOUND | MAY_BE_UNKNOWN : kind == NODE_ZERO ? BOUND : 0;
  for (let edge = network.firstFanin[node]; edge < network.firstFanin[node + 1]; edge++) {
    const literal = network.fanins[edge];
    const inherited = guide.traits[literal >> 1];
    traits |= (inherited & ~STEM) | (inherited & STEM ? BOUND : 0);
    if (kind == NODE_XOR) {
      const odd = min(one + cost[literal ^ 1], zero + cost[literal]);
      zero = capped(min(one + cost[literal], zero + cost[literal ^ 1]));
      one = capped(odd);
    } else {
      one = capped(one + cost[literal]);
      zero = min(zero, cost[literal ^ 1]);
    }
  }
  cost[2 * node] = one + 1;
  cost[2 * node + 1] = zero + 1;
  guide.traits[node] = traits | (network.firstFanout[node + 1] - network.firstFanout[node] > 1 ? STEM : 0);
}

/** Passes a node's cost on to its fan-ins. */
function measureObservation(guide: SearchGuide, node: i32): void {
  const network = guide.network;
  const cost = guide.controlCost;
  const isXor = network.kind[node] == NODE_XOR;
  const from = network.firstFanin[node];
  const to = network.firstFanin[node + 1];
  let allSides: f64 = 0;
  for (let pass = 0; pass < 2; pass++) {
    for (let edge = from; edge < to; edge++) {
      const literal = network.fanins[edge];
      const side = f64(min(isXor ? min(cost[literal], cost[literal ^ 1]) : cost[literal], HIGHEST_COST));
      if (pass == 0) {
        allSides += side;
        continue;
      }
      const through = capped(guide.observeCost[node] + f32(allSides - side) + 1);
      guide.observeCost[literal >> 1] = min(guide.observeCost[literal >> 1], through);
    }
  }
}

function findDominator(guide: SearchGuide, node: i32): i32 {
  const network = guide.network;
  let common = NO_NODE;
  for (let fanout = network.firstFanout[node]; fanout < network.firstFanout[node + 1]; fanout++) {
    let reader = network.fanoutNodes[fanout];
    if (guide.observeCost[reader] == f32.POSITIVE_INFINITY) continue;
    if (common == NO_NODE) common = reader;
    for (let steps = 0; common != reader; steps++) {
      if (common < reader) common = guide.dominator[common];
      else reader = guide.dominator[reader];
      if (common == NO_NODE || reader == NO_NODE || steps > FARTHEST_DOMINATOR) return NO_NODE;
    }
  }
  return common;
}

function siblingOf(network: LogicNetwork, reader: i32, edge: i32): i32 {
  if (network.kind[reader] == NODE_XOR) return ANY_XOR;
  const first = network.firstFanin[reader];
  const last = network.firstFanin[reader + 1] - 1;
  if (first == last) return TRUE_LITERAL;
  return last - first > 1 ? WIDE_AND : network.fanins[first + last - edge];
}

export function buildSearchGuide(guide: SearchGuide): void {
  const network = guide.network;
  for (let node = 0; node < network.nodeCount; node++) {
    measureControl(guide, node);
    guide.observeCost[node] = network.kind[node] == NODE_OUTPUT ? 0 : f32.POSITIVE_INFINITY;
    for (let fanout = network.firstFanout[node]; fanout < network.firstFanout[node + 1]; fanout++) {
      const reader = network.fanoutNodes[fanout];
      const edge = network.fanoutEdges[fanout];
      guide.readers[fanout] = 2 * reader + (network.fanins[edge] & 1);
      guide.siblings[fanout] = siblingOf(network, reader, edge);
    }
  }
  for (let node = network.nodeCount - 1; node >= 0; node--) {
    measureObservation(guide, node);
    guide.dominator[node] = findDominator(guide, node);
  }
}
