// A fan-out-free region is a tree of nodes with one reader each, under a stem that has none or several.
// A fault's effect leaves its region only through the stem, along one path.
import { LogicNetwork, NODE_XOR } from '../logic/network';
import { NodeValues, flipOf, rowOf } from '../logic/node-values';
import { VECTOR_BYTES } from '../logic/patterns';
import { ROW_BYTES, andRows, copyRow } from '../logic/rows';
import { Span } from '../runtime/span';

@unmanaged
export class FanoutFreeRegions {
  count: i32 = 0;
  /** By node. Regions are numbered from the outputs back, so effects pass only to lower numbers. */
  regionOf!: Span<i32>;
  /** By region. */
  stem!: Span<i32>;
}

/** @inline */
function isStem(network: LogicNetwork, node: i32): bool {
  return network.firstFanout[node + 1] - network.firstFanout[node] != 1;
}

/** Fills in `regions` and returns their number. */
export function findRegions(network: LogicNetwork, regions: FanoutFreeRegions): i32 {
  for (let node = network.nodeCount - 1; node >= 0; node--) {
    if (isStem(network, node)) {
      regions.stem[regions.count] = node;
      regions.regionOf[node] = regions.count++;
    } else {
      regions.regionOf[node] = regions.regionOf[network.fanoutNodes[network.firstFanout[node]]];
    }
  }
  return regions.count;
}

function keepKnownLanes(values: NodeValues, literal: i32, target: usize, lanes: usize): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const known = v128.or(v128.load(rowOf(values, literal) + at), v128.load(rowOf(values, literal ^ 1) + at));
    v128.store(target + at, v128.and(v128.load(lanes + at), known));
  }
}

/**
 * Sets `target` to those of `lanes` in which a flip on `edge` surely flips `node`. False means that there are none.
 * @inline
 */
export function passThrough(values: NodeValues, node: i32, edge: i32, target: usize, lanes: usize): bool {
  const network = values.network;
  const isXor = network.kind[node] == NODE_XOR;
  if (!isXor || values.withUnknowns) {
    for (let side = network.firstFanin[node]; side < network.firstFanin[node + 1]; side++) {
      if (side == edge) continue;
      const literal = network.fanins[side];
      if (isXor) keepKnownLanes(values, literal, target, lanes);
      else if (!andRows(target, lanes, 0, rowOf(values, literal), flipOf(values, literal))) return false;
      lanes = target;
    }
  }
  if (lanes != target) copyRow(target, lanes);
  return true;
}

/** For each node, the row of lanes in which a flip of it flips its stem: critical path tracing. */
export function traceToStems(values: NodeValues, lanesInUse: usize, reachesStem: usize): void {
  const network = values.network;
  for (let node = network.nodeCount - 1; node >= 0; node--) {
    const row = reachesStem + usize(node) * ROW_BYTES;
    if (isStem(network, node)) {
      copyRow(row, lanesInUse);
    } else {
      const fanout = network.firstFanout[node];
      const reader = network.fanoutNodes[fanout];
      passThrough(values, reader, network.fanoutEdges[fanout], row, reachesStem + usize(reader) * ROW_BYTES);
    }
  }
}
