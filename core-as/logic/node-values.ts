// The value of every node under one block of patterns. Two-valued, a node has one row: where it is 1.
// With X it has two: where it is 1, then where it is 0; a lane that is set in neither is X.
import { Span } from '../runtime/span';
import { LogicNetwork, NODE_AND, NODE_INPUT, NODE_XOR, NODE_ZERO } from './network';
import { PatternColumns, VECTOR_BYTES, readOnes, readZeros } from './patterns';
import { ROW_BYTES, ROW_WORDS, andRows, copyRow, fillRow, orRows, xorRows } from './rows';

@unmanaged
export class NodeValues {
  network!: LogicNetwork;
  withUnknowns: bool = false;
  rows!: Span<u8>;
}

/** @inline */
export function bytesPerNode(values: NodeValues): usize {
  return ROW_BYTES << usize(values.withUnknowns);
}

/**
 * The row that, complemented by `flipOf`, says where a literal is 1.
 * @inline
 */
export function rowOf(values: NodeValues, literal: i32): usize {
  return values.rows.address + usize(literal >> (i32(values.withUnknowns) ^ 1)) * ROW_BYTES;
}

/** @inline */
export function flipOf(values: NodeValues, literal: i32): i32 {
  return -(literal & (i32(values.withUnknowns) ^ 1));
}

/** @inline */
export function rowsOfNode(values: NodeValues, node: i32): usize {
  return rowOf(values, node << 1);
}

function evaluateXor(values: NodeValues, from: i32, to: i32, target: usize): void {
  const fanins = values.network.fanins;
  fillRow(target, 0);
  if (!values.withUnknowns) {
    for (let edge = from; edge < to; edge++) {
      xorRows(target, target, rowOf(values, fanins[edge]), flipOf(values, fanins[edge]));
    }
    return;
  }
  fillRow(target + ROW_BYTES, -1);
  for (let edge = from; edge < to; edge++) {
    for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
      const odd = v128.load(target + at);
      const even = v128.load(target + at, ROW_BYTES);
      const ones = v128.load(rowOf(values, fanins[edge]) + at);
      const zeros = v128.load(rowOf(values, fanins[edge] ^ 1) + at);
      v128.store(target + at, v128.or(v128.and(odd, zeros), v128.and(even, ones)));
      v128.store(target + at, v128.or(v128.and(odd, ones), v128.and(even, zeros)), ROW_BYTES);
    }
  }
}

function gatherZeros(values: NodeValues, from: i32, to: i32, target: usize): void {
  const fanins = values.network.fanins;
  copyRow(target, rowOf(values, fanins[from] ^ 1));
  for (let edge = from + 1; edge < to; edge++) orRows(target, target, rowOf(values, fanins[edge] ^ 1));
}

/**
 * Computes the rows of a gate or output node from those of its fan-ins.
 * @inline
 */
export function evaluateNode(values: NodeValues, node: i32, target: usize): void {
  const network = values.network;
  const from = network.firstFanin[node];
  const to = network.firstFanin[node + 1];
  if (network.kind[node] == NODE_XOR) {
    evaluateXor(values, from, to, target);
    return;
  }
  // A buffer's one fan-in is both first and last, which spares a branch.
  const first = network.fanins[from];
  const last = network.fanins[to - 1];
  andRows(target, rowOf(values, first), flipOf(values, first), rowOf(values, last), flipOf(values, last));
  for (let edge = from + 1; edge < to - 1; edge++) {
    const literal = network.fanins[edge];
    andRows(target, target, 0, rowOf(values, literal), flipOf(values, literal));
  }
  if (values.withUnknowns) gatherZeros(values, from, to, target + ROW_BYTES);
}

/** Sets the input nodes, and the constant, to one block of patterns. */
export function applyPatterns(values: NodeValues, patterns: PatternColumns, block: i32): void {
  const network = values.network;
  for (let node = 0; node < network.nodeCount; node++) {
    const ones = changetype<Span<u64>>(rowsOfNode(values, node));
    const zeros = ones.from(ROW_WORDS);
    if (network.kind[node] == NODE_INPUT) {
      readOnes(patterns, network.column[node], block * ROW_WORDS, ROW_WORDS, ones);
      if (values.withUnknowns) readZeros(patterns, network.column[node], block * ROW_WORDS, ROW_WORDS, zeros);
    } else if (network.kind[node] == NODE_ZERO && values.withUnknowns) {
      fillRow(zeros.address, -1);
    }
  }
}

export function evaluateNetwork(values: NodeValues): void {
  const network = values.network;
  for (let node = 0; node < network.nodeCount; node++) {
    if (network.kind[node] >= NODE_AND) evaluateNode(values, node, rowsOfNode(values, node));
  }
}
