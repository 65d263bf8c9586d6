// Three-valued node values for 32 patterns, for analyses that look at single nodes between steps.
import { NODE_AND, NODE_XOR } from '#core/interface';
import { ONE_LITERAL } from './cell-logic';
import type { Network } from './network';

export const ALL_LANES = -1;

export class WordValues {
  /** By literal: the lanes in which it is 1. A lane that is set for neither literal of a node is X. */
  readonly isOne: Int32Array;

  constructor(readonly network: Network) {
    this.isOne = new Int32Array(2 * network.nodeCount);
    this.isOne[ONE_LITERAL] = ALL_LANES;
  }

  set(node: number, ones: number, zeros: number): void {
    this.isOne[2 * node] = ones;
    this.isOne[2 * node + 1] = zeros;
  }

  /** Computes a gate or output from its fan-ins. `stuckEdge`, if it is one of them, reads `stuckLiteral`. */
  evaluateNode(node: number, stuckEdge = -1, stuckLiteral = 0): void {
    const { isOne, network } = this;
    const isXor = network.kind[node] === NODE_XOR;
    let ones = isXor ? 0 : ALL_LANES;
    let zeros = ~ones;
    for (let edge = network.firstFanin[node]; edge < network.firstFanin[node + 1]; edge++) {
      const literal = edge === stuckEdge ? stuckLiteral : network.fanins[edge];
      const one = isOne[literal];
      const zero = isOne[literal ^ 1];
      const next = isXor ? (ones & zero) | (zeros & one) : ones & one;
      zeros = isXor ? (ones & one) | (zeros & zero) : zeros | zero;
      ones = next;
    }
    this.set(node, ones, zeros);
  }

  evaluate(): void {
    const { kind, nodeCount } = this.network;
    for (let node = 0; node < nodeCount; node++) if (kind[node] >= NODE_AND) this.evaluateNode(node);
  }
}

/** By node: whether one of `sources` is in its fan-in cone. */
export function nodesReading(network: Network, sources: Iterable<number>): Uint8Array {
  const reads = new Uint8Array(network.nodeCount);
  for (const node of sources) reads[node] = 1;
  for (let node = 0; node < network.nodeCount; node++) {
    for (let edge = network.firstFanin[node]; edge < network.firstFanin[node + 1]; edge++)
      reads[node] |= reads[network.fanins[edge] >> 1];
  }
  return reads;
}
