// Event-driven propagation of one stem's flip, written over the good values and undone afterwards.
import { NODE_OUTPUT } from '../logic/network';
import { NodeValues, bytesPerNode, evaluateNode, rowsOfNode } from '../logic/node-values';
import { VECTOR_BYTES } from '../logic/patterns';
import { ROW_BYTES, andRows, copyRow, fillRow, orRows, xorRows } from '../logic/rows';
import { Span } from '../runtime/span';
import { NodeQueue, dequeue, enqueue } from './event-queue';

export const NO_DOMINATOR = -1;

@unmanaged
export class StemPropagator {
  values!: NodeValues;
  queue!: NodeQueue;
  /** The nodes that were overwritten, and their good rows; with room for every node. */
  changedNodes!: Span<i32>;
  goodRows!: Span<u8>;
}

/** @inline */
function enqueueReaders(propagator: StemPropagator, node: i32): void {
  const network = propagator.values.network;
  const end = network.firstFanout[node + 1];
  for (let fanout = network.firstFanout[node]; fanout < end; fanout++) {
    enqueue(propagator.queue, network.fanoutNodes[fanout]);
  }
}

/** @inline */
function differs(x: usize, y: usize, lanes: usize): bool {
  let any = i32x4.splat(0);
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    any = v128.or(any, v128.and(v128.xor(v128.load(x + at), v128.load(y + at)), v128.load(lanes + at)));
  }
  return v128.any_true(any);
}

/** @inline */
function swapRows(x: usize, y: usize): void {
  for (let at: usize = 0; at < ROW_BYTES; at += VECTOR_BYTES) {
    const bits = v128.load(x + at);
    v128.store(x + at, v128.load(y + at));
    v128.store(y + at, bits);
  }
}

/** Turns `faulty` into the row of `lanes` in which it and `good` are known and opposite. */
function keepFlips(values: NodeValues, faulty: usize, good: usize, lanes: usize): void {
  xorRows(faulty, faulty, good, 0);
  andRows(faulty, faulty, 0, lanes, 0);
  if (!values.withUnknowns) return;
  xorRows(faulty + ROW_BYTES, faulty + ROW_BYTES, good + ROW_BYTES, 0);
  andRows(faulty, faulty, 0, faulty + ROW_BYTES, 0);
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
  let spare = propagator.goodRows.address;
  let changedCount = 0;
  let dominator = NO_DOMINATOR;
  fillRow(observed, 0);

  let node = stem;
  for (;;) {
    const current = rowsOfNode(values, node);
    if (node == stem) {
      xorRows(spare, current, lanes, 0);
      if (withUnknowns) xorRows(spare + ROW_BYTES, current + ROW_BYTES, lanes, 0);
    } else {
      evaluateNode(values, node, spare);
    }
    if (
      differs(spare, current, lanes) ||
      (withUnknowns && differs(spare + ROW_BYTES, current + ROW_BYTES, lanes))
    ) {
      if (values.network.kind[node] == NODE_OUTPUT) {
        keepFlips(values, spare, current, lanes);
        orRows(observed, observed, spare);
        if (!andRows(lanes, lanes, 0, spare, -1)) break;
      } else if (queue.size == 0 && node != stem) {
        keepFlips(values, spare, current, lanes);
        copyRow(lanes, spare);
        dominator = node;
      } else {
        swapRows(spare, current);
        if (withUnknowns) swapRows(spare + ROW_BYTES, current + ROW_BYTES);
        spare += nodeBytes;
        propagator.changedNodes[changedCount++] = node;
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
    copyRow(rows, spare);
    if (withUnknowns) copyRow(rows + ROW_BYTES, spare + ROW_BYTES);
  }
  return dominator;
}
