// The logic network that every simulator reads. Nodes are numbered so that each comes after its fan-ins.
// A literal is twice a node's number, plus one for its complement.
import { Span } from '../runtime/span';

export const NODE_ZERO: u8 = 0;
export const NODE_UNKNOWN: u8 = 1;
/** Takes a column of the patterns. */
export const NODE_INPUT: u8 = 2;
/** With one fan-in, a buffer. */
export const NODE_AND: u8 = 3;
export const NODE_XOR: u8 = 4;
/** Gives a column of the responses: one fan-in and no fan-out. */
export const NODE_OUTPUT: u8 = 5;

@unmanaged
export class LogicNetwork {
  nodeCount: i32 = 0;
  kind!: Span<u8>;
  /** Of an input or output node. */
  column!: Span<i32>;
  /** Node n owns the edges from `firstFanin[n]` up to `firstFanin[n + 1]`. */
  firstFanin!: Span<i32>;
  /** The literal on each edge. */
  fanins!: Span<i32>;
  firstFanout!: Span<i32>;
  /** A node that reads another twice is listed twice. */
  fanoutNodes!: Span<i32>;
  fanoutEdges!: Span<i32>;
}
