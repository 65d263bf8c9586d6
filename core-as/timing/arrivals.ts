// Propagation. A node without edges keeps the arrival that it was given.
import { Span } from '../runtime/span';
import { CHIP_LANES, EARLY, LATE } from './layout';
import { PathGraph, fixedDelayNs, gateDelayNs } from './path-graph';
import { Sweep } from './sweep';

const VECTORS_PER_BOUND = CHIP_LANES / 4;

// An edge's entries in `Sweep.edgeDelayNs`.
const EDGE_DELAY_SIZE = 4;
const GATE = 0;
const FIXED = 2;

/** One node under the library's own delays. True when its arrival changed. */
export function updateNode(graph: PathGraph, arrivalNs: Span<f32>, node: i32): bool {
  const first = graph.nodeFirstEdge[node];
  const end = graph.nodeFirstEdge[node + 1];
  if (first == end) return false;
  let changed = false;
  for (let bound = LATE; bound <= EARLY; bound++) {
    let worstNs: f32 = -Infinity;
    for (let edge = first; edge < end; edge++) {
      const delayNs = gateDelayNs(graph, edge, bound) + fixedDelayNs(graph, edge, bound);
      const throughNs = arrivalNs[2 * graph.edgeFrom[edge] + bound] + delayNs;
      if (throughNs > worstNs) worstNs = throughNs;
    }
    if (arrivalNs[2 * node + bound] != worstNs) changed = true;
    arrivalNs[2 * node + bound] = worstNs;
  }
  return changed;
}

/** Gathers each edge's delays once, so that the many sweeps over chips read them in order. */
export function flattenEdges(graph: PathGraph, edgeDelayNs: Span<f32>, edgeOwner: Span<i32>): void {
  for (let edge = 0; edge < graph.nodeFirstEdge[graph.nodeCount]; edge++) {
    edgeOwner[edge] = graph.arcOwner[graph.edgeArc[edge]];
    for (let bound = LATE; bound <= EARLY; bound++) {
      edgeDelayNs[EDGE_DELAY_SIZE * edge + GATE + bound] = gateDelayNs(graph, edge, bound);
      edgeDelayNs[EDGE_DELAY_SIZE * edge + FIXED + bound] = fixedDelayNs(graph, edge, bound);
    }
  }
}

/** @inline */
function worseLanes(worst: v128, from: v128, factor: v128, gate: v128, fixed: v128): v128 {
  return f32x4.pmax(worst, f32x4.add(from, f32x4.add(f32x4.mul(gate, factor), fixed)));
}

function propagateChips(sweep: Sweep): void {
  const nodeFirstEdge = sweep.graph.nodeFirstEdge;
  const edgeFrom = sweep.graph.edgeFrom;
  const edgeOwner = sweep.edgeOwner;
  const edgeDelayNs = sweep.edgeDelayNs;
  const arrivals = sweep.arrivalNs.view<v128>();
  const factors = sweep.factors.view<v128>();
  const nodeCount = sweep.graph.nodeCount;
  const noPath = f32x4.splat(-Infinity);
  let edge = 0;
  for (let node = 0; node < nodeCount; node++) {
    const end = nodeFirstEdge[node + 1];
    if (edge == end) continue;
    let lateLow = noPath;
    let lateHigh = noPath;
    let earlyLow = noPath;
    let earlyHigh = noPath;
    for (; edge < end; edge++) {
      const late = arrivals.from(2 * VECTORS_PER_BOUND * edgeFrom[edge]);
      const early = late.from(VECTORS_PER_BOUND);
      const factor = factors.from(VECTORS_PER_BOUND * edgeOwner[edge]);
      const factorLow = factor[0];
      const factorHigh = factor[1];
      const delays = edgeDelayNs.from(EDGE_DELAY_SIZE * edge);
      const gateLate = f32x4.splat(delays[GATE + LATE]);
      const fixedLate = f32x4.splat(delays[FIXED + LATE]);
      const gateEarly = f32x4.splat(delays[GATE + EARLY]);
      const fixedEarly = f32x4.splat(delays[FIXED + EARLY]);
      lateLow = worseLanes(lateLow, late[0], factorLow, gateLate, fixedLate);
      lateHigh = worseLanes(lateHigh, late[1], factorHigh, gateLate, fixedLate);
      earlyLow = worseLanes(earlyLow, early[0], factorLow, gateEarly, fixedEarly);
      earlyHigh = worseLanes(earlyHigh, early[1], factorHigh, gateEarly, fixedEarly);
    }
    const result = arrivals.from(2 * VECTORS_PER_BOUND * node);
    result[0] = lateLow;
    result[1] = lateHigh;
    result[VECTORS_PER_BOUND] = earlyLow;
    result[VECTORS_PER_BOUND + 1] = earlyHigh;
  }
}

export function propagate(sweep: Sweep): void {
  if (sweep.lanes == CHIP_LANES) return propagateChips(sweep);
  for (let node = 0; node < sweep.graph.nodeCount; node++) updateNode(sweep.graph, sweep.arrivalNs, node);
}
