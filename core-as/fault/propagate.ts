// Event-driven propagation of one stem's flip, written over the good values and undone afterwards.
import { NODE_OUTPUT } from '../logic/network';
import { NodeValues, bytesPerNode, evaluateNode, rowsOfNode } from '../logic/node-values';
import { VECTOR_BYTES } from '../logic/patterns';
import { ROW_BYTES, andRows, fillRow, orRows, xorRows } from '../logic/rows';
import { Span } from '../runtime/span';
import { NodeQueue, dequeue, enqueue } from './event-queue';

export const NO_DOMINATOR = -1;

@unmanaged
export class StemPropagator {
  values!: NodeValues;
  queue!: NodeQueue;
  /** The nodes that were overwritten, and the lanes that changed in their rows; with room for every node. */
  changedNodes!: Span<i32>;
  changes!: Span<u8>;
}

/** @inline */
function enqueueReaders(propagator: StemPropagator, node: i32): void {
  const network = propagator.values.network;
  const end = network.firstFanout[node + 1];
  for (let fanout = network.firstFanout[node]; fanout < end; fanout++) {
    enqueue(propagator.queue, network.fanoutNodes[fanout]);
  }
}

/**
 * Writes `fresh` over `current` in `lanes`, and leaves in `fresh` the lanes that changed; returns whether any did.
 * @inline
 */
function commit(fresh: usize, current: usize, lanes: usize): bool {
  let any = i32x4.splat(0);
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const old = v128.load(current + at);
    const change = v128.and(v128.xor(v128.load(fresh + at), old), v128.load(lanes + at));
    v128.store(current + at, v128.xor(old, change));
    v128.store(fresh + at, change);
    any = v128.or(any, change);
  }
  return v128.any_true(any);
}

/**
 * Flips `stem` in `lanes`, where it must be known, and sets `observed` to the lanes in which an output flips.
 * If all that is left of the effect passes through one node, it stops there and returns that dominator, with
 * `lanes` narrowed to those in which it flips: the rest is work that the dominator's own stem does anyway.
 */
export function propagateFlip(propagator: StemPropagator, stem: i32, lanes: usize, observed: usize): i32 {
  const values = propagator.values;
  const queue = propagator.queue;
  const withUnknowns = values.withUnknowns;
  const nodeBytes = bytesPerNode(values);
  let spare = propagator.changes.address;
  let changedCount = 0;
  let dominator = NO_DOMINATOR;
  fillRow(observed, 0);

  let node = stem;
  for (;;) {
    const current = rowsOfNode(values, node);
    const change = spare;
    if (node == stem) {
      xorRows(change, current, lanes, 0);
      if (withUnknowns) xorRows(change + ROW_BYTES, current + ROW_BYTES, lanes, 0);
    } else {
      evaluateNode(values, node, change);
    }
    let hasChanged = commit(change, current, lanes);
    if (withUnknowns && commit(change + ROW_BYTES, current + ROW_BYTES, lanes)) hasChanged = true;
    if (hasChanged) {
      propagator.changedNodes[changedCount++] = node;
      spare += nodeBytes;
      // A flip from one known value to the other changes a node's first row and its last.
      if (values.network.kind[node] == NODE_OUTPUT) {
        andRows(spare, change, 0, spare - ROW_BYTES, 0);
        orRows(observed, observed, spare);
        if (!andRows(lanes, lanes, 0, spare, -1)) break;
      } else if (queue.size == 0 && node != stem) {
        andRows(lanes, change, 0, spare - ROW_BYTES, 0);
        dominator = node;
      } else {
        enqueueReaders(propagator, node);
      }
    }
    if (queue.size == 0) break;
    node = dequeue(queue, node);
  }

  while (queue.size > 0) node = dequeue(queue, node);
  while (changedCount > 0) {
    spare -= nodeBytes;
    const rows = rowsOfNode(values, propagator.changedNodes[--changedCount]);
    xorRows(rows, rows, spare, 0);
    if (withUnknowns) xorRows(rows + ROW_BYTES, rows + ROW_BYTES, spare + ROW_BYTES, 0);
  }
  return dominator;
}
