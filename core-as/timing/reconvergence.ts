// Clock reconvergence credit: where the launching and capturing clocks share a path, it cannot be both early and late.
import { heapPop, heapPush } from '../runtime/heap';
import { EARLY, LATE, SOURCE_NODE } from './layout';
import { Sweep, arrivalAt, arrivalThrough, worstEdgeInto } from './sweep';

/** @inline */
function spreadNs(sweep: Sweep, node: i32, lane: i32): f32 {
  return abs(arrivalAt(sweep, node, LATE, lane) + arrivalAt(sweep, node, EARLY, lane));
}

/** @inline */
function clockNodeBefore(sweep: Sweep, node: i32, bound: i32, lane: i32): i32 {
  const edge = worstEdgeInto(sweep, node, bound, lane);
  return edge < 0 ? SOURCE_NODE : sweep.graph.edgeFrom[edge];
}

/** Lists the capturing clock's path backwards. Returns its length, or 0 when no node on it could earn credit. */
function traceCapture(sweep: Sweep, captureNode: i32, dataBound: i32, lane: i32): i32 {
  let length = 0;
  let hasSpread = false;
  for (
    let node = captureNode;
    node != SOURCE_NODE;
    node = clockNodeBefore(sweep, node, 1 - dataBound, lane)
  ) {
    if (sweep.graph.earnsCredit[node] == 0) continue;
    sweep.captureChain[length++] = node;
    if (spreadNs(sweep, node, lane) > 0) hasSpread = true;
  }
  return hasSpread ? length : 0;
}

function rootOf(sweep: Sweep, node: i32, bound: i32, lane: i32): i32 {
  let root = node;
  for (; node != SOURCE_NODE; node = clockNodeBefore(sweep, node, bound, lane)) root = node;
  return root;
}

function creditOnChain(sweep: Sweep, launchNode: i32, chainLength: i32, dataBound: i32, lane: i32): f32 {
  if (chainLength == 0 || launchNode == SOURCE_NODE) return 0;
  const nodeSite = sweep.graph.nodeSite;
  // Clocks from different sources that meet in a multiplexer pass it at unrelated times.
  if (nodeSite[rootOf(sweep, launchNode, dataBound, lane)] != nodeSite[sweep.captureChain[chainLength - 1]])
    return 0;
  for (let node = launchNode; node != SOURCE_NODE; node = clockNodeBefore(sweep, node, dataBound, lane)) {
    if (sweep.graph.earnsCredit[node] == 0) continue;
    for (let link = 0; link < chainLength; link++) {
      const shared = sweep.captureChain[link];
      if (nodeSite[shared] != nodeSite[node]) continue;
      // The two may be opposite edges, and only what both have is certain.
      return min(spreadNs(sweep, node, lane), spreadNs(sweep, shared, lane));
    }
  }
  return 0;
}

/** The credit of the paths that one clock node launches. */
export function pathCreditNs(sweep: Sweep, launchNode: i32, captureNode: i32, dataBound: i32): f32 {
  return creditOnChain(sweep, launchNode, traceCapture(sweep, captureNode, dataBound, 0), dataBound, 0);
}

/**
 * What credit adds to the slack at `dataNode`. The worst path may earn more than a slightly better one,
 * so launch points are visited, nearest to the worst arrival first, until none can do worse.
 */
export function endpointCreditNs(
  sweep: Sweep,
  dataNode: i32,
  captureNode: i32,
  dataBound: i32,
  lane: i32,
): f32 {
  const graph = sweep.graph;
  const chainLength = traceCapture(sweep, captureNode, dataBound, lane);
  if (chainLength == 0) return 0;
  const keys = sweep.heapKeys;
  const items = sweep.heapItems;
  const visit = ++sweep.visit;
  let gainNs: f32 = Infinity;
  let size = heapPush(keys, items, 0, 0, dataNode);
  while (size > 0 && keys[0] < gainNs) {
    const marginNs = keys[0];
    const node = items[0];
    size = heapPop(keys, items, size);
    if (sweep.nodeVisit[node] == visit) continue;
    sweep.nodeVisit[node] = visit;

    const first = graph.nodeFirstEdge[node];
    const end = graph.nodeFirstEdge[node + 1];
    if (node < graph.clockNodeCount || first == end) {
      const creditNs = first == end ? f32(0) : creditOnChain(sweep, node, chainLength, dataBound, lane);
      gainNs = min(gainNs, marginNs + creditNs);
      continue;
    }
    const arrivalNs = arrivalAt(sweep, node, dataBound, lane);
    for (let edge = first; edge < end; edge++) {
      const furtherNs = marginNs + (arrivalNs - arrivalThrough(sweep, edge, dataBound, lane));
      if (furtherNs < gainNs) size = heapPush(keys, items, size, furtherNs, graph.edgeFrom[edge]);
    }
  }
  return isFinite(gainNs) ? gainNs : 0;
}
