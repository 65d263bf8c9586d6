// The first stage of compiling a program: two-input gates, with constants folded and equal gates shared.
import { mix64 } from '../runtime/random';
import { Span } from '../runtime/span';
import { LogicNetwork, NODE_AND, NODE_INPUT, NODE_OUTPUT, NODE_XOR, NODE_ZERO } from './network';
import { AND, AND_NOT, EMIT, LOAD_ONES, LOAD_ZEROS, OR, XOR } from './program';

/** Gate 0 is constant. */
const FALSE = 0;
const TRUE = 1;

@unmanaged
export class GateGraph {
  gateCount: i32 = 0;
  /** An operator, a load or `EMIT`. */
  operator!: Span<u8>;
  /** Operands, as literals of gates. Only an `EMIT` has complemented ones; a load has `FALSE`. */
  first!: Span<i32>;
  second!: Span<i32>;
  /** Of a load or an `EMIT`. */
  column!: Span<i32>;
  /** Gates by hash, with open addressing; its length is `hashMask + 1`. */
  hashed!: Span<i32>;
  hashMask: i32 = 0;
  /** For each literal of the network, the literal of gates that says where it is 1. */
  whereOne!: Span<i32>;
}

function append(graph: GateGraph, operator: i32, first: i32, second: i32, column: i32): i32 {
  const gate = graph.gateCount++;
  graph.operator[gate] = u8(operator);
  graph.first[gate] = first;
  graph.second[gate] = second;
  graph.column[gate] = column;
  return gate << 1;
}

function sharedGate(graph: GateGraph, operator: i32, first: i32, second: i32): i32 {
  let bucket = i32(mix64((u64(first) << 32) + (u64(second) << 1) + operator)) & graph.hashMask;
  for (let gate = graph.hashed[bucket]; gate != 0; gate = graph.hashed[bucket]) {
    if (graph.operator[gate] == operator && graph.first[gate] == first && graph.second[gate] == second) {
      return gate << 1;
    }
    bucket = (bucket + 1) & graph.hashMask;
  }
  graph.hashed[bucket] = graph.gateCount;
  return append(graph, operator, first, second, 0);
}

function and(graph: GateGraph, x: i32, y: i32): i32 {
  const low = min(x, y);
  const high = max(x, y);
  if (low == FALSE || low == (high ^ 1)) return FALSE;
  if (low == TRUE || low == high) return high;
  if (low & high & 1) return sharedGate(graph, OR, low ^ 1, high ^ 1) ^ 1;
  if (low & 1) return sharedGate(graph, AND_NOT, high, low ^ 1);
  if (high & 1) return sharedGate(graph, AND_NOT, low, high ^ 1);
  return sharedGate(graph, AND, low, high);
}

function or(graph: GateGraph, x: i32, y: i32): i32 {
  return and(graph, x ^ 1, y ^ 1) ^ 1;
}

function xor(graph: GateGraph, x: i32, y: i32): i32 {
  const low = min(x, y) & ~1;
  const high = max(x, y) & ~1;
  const plain = low == high ? FALSE : low == FALSE ? high : sharedGate(graph, XOR, low, high);
  return plain ^ ((x ^ y) & 1);
}

/** Joins a node's fan-ins pairwise, which fills steps better than a chain would. `rail` 1 gives where it is 0. */
function joinFanins(graph: GateGraph, network: LogicNetwork, kind: u8, from: i32, to: i32, rail: i32): i32 {
  if (to - from == 1) return graph.whereOne[network.fanins[from] ^ rail];
  const middle = (from + to) >> 1;
  const left = joinFanins(graph, network, kind, from, middle, rail);
  const right = joinFanins(graph, network, kind, middle, to, rail);
  if (kind == NODE_XOR) return xor(graph, left, right);
  return rail ? or(graph, left, right) : and(graph, left, right);
}

function addXorWithUnknowns(graph: GateGraph, network: LogicNetwork, node: i32): void {
  let ones = FALSE;
  let zeros = TRUE;
  for (let edge = network.firstFanin[node]; edge < network.firstFanin[node + 1]; edge++) {
    const faninOnes = graph.whereOne[network.fanins[edge]];
    const faninZeros = graph.whereOne[network.fanins[edge] ^ 1];
    const odd = or(graph, and(graph, ones, faninZeros), and(graph, zeros, faninOnes));
    zeros = or(graph, and(graph, ones, faninOnes), and(graph, zeros, faninZeros));
    ones = odd;
  }
  graph.whereOne[2 * node] = ones;
  graph.whereOne[2 * node + 1] = zeros;
}

export function buildGateGraph(graph: GateGraph, network: LogicNetwork, withUnknowns: bool): void {
  graph.gateCount = 1;
  for (let node = 0; node < network.nodeCount; node++) {
    const kind = network.kind[node];
    const from = network.firstFanin[node];
    const to = network.firstFanin[node + 1];
    const column = network.column[node];
    let ones = FALSE;
    let zeros = kind == NODE_ZERO ? TRUE : FALSE;
    if (kind == NODE_XOR && withUnknowns) {
      addXorWithUnknowns(graph, network, node);
      continue;
    } else if (kind == NODE_AND || kind == NODE_XOR) {
      ones = joinFanins(graph, network, kind, from, to, 0);
      if (withUnknowns) zeros = joinFanins(graph, network, kind, from, to, 1);
    } else if (kind == NODE_INPUT) {
      ones = append(graph, LOAD_ONES, FALSE, FALSE, column);
      if (withUnknowns) zeros = append(graph, LOAD_ZEROS, FALSE, FALSE, column);
    } else if (kind == NODE_OUTPUT) {
      const literal = network.fanins[from];
      append(graph, EMIT, graph.whereOne[literal], graph.whereOne[literal ^ 1], column);
    }
    graph.whereOne[2 * node] = ones;
    graph.whereOne[2 * node + 1] = withUnknowns ? zeros : ones ^ 1;
  }
}
