import { Span } from '../runtime/span';
import { PathGraph, fixedDelayNs, gateDelayNs } from './path-graph';

/** The arrivals of the library's own delays (one lane) or of several chips, with one thread's scratch memory. */
@unmanaged
export class Sweep {
  graph!: PathGraph;
  lanes: i32 = 0;
  /** By node, bound and lane. */
  arrivalNs!: Span<f32>;

  /** Chips only: the factor on gate delays, by arc owner and lane. */
  factors!: Span<f32>;
  /** Chips only: for each edge its gate delay by bound, then its fixed delay by bound; and its arc's owner. */
  edgeDelayNs!: Span<f32>;
  edgeOwner!: Span<i32>;

  /** By lane: the factor on all clock waveforms. */
  periodScale!: Span<f64>;
  /** Results by lane. The smallest scale that meets every clocked setup check, and the check that sets it. */
  neededScale!: Span<f64>;
  limitingCheck!: Span<i32>;
  /** The worst slack among the checks that no slower clock is credited to: hold, and delay limits. */
  unscaledSlackNs!: Span<f64>;

  /** Scratch of the period search, by lane. */
  lowestScale!: Span<f64>;
  feasibleScale!: Span<f64>;
  infeasibleScale!: Span<f64>;
  bestCheck!: Span<i32>;
  /** Scratch of latch borrowing, by latch check and lane. */
  departureNs!: Span<f32>;

  /** Scratch of the reconvergence search. */
  visit: i32 = 0;
  nodeVisit!: Span<i32>;
  captureChain!: Span<i32>;
  heapKeys!: Span<f32>;
  heapItems!: Span<i32>;
}

/** @inline */
export function arrivalAt(sweep: Sweep, node: i32, bound: i32, lane: i32): f32 {
  return sweep.arrivalNs[(2 * node + bound) * sweep.lanes + lane];
}

/** @inline */
export function factorOf(sweep: Sweep, arc: i32, lane: i32): f32 {
  return sweep.factors.present ? sweep.factors[sweep.graph.arcOwner[arc] * sweep.lanes + lane] : 1;
}

/** The signed arrival along one edge, rounded exactly as propagation rounds it. */
export function arrivalThrough(sweep: Sweep, edge: i32, bound: i32, lane: i32): f32 {
  const graph = sweep.graph;
  const gateNs = gateDelayNs(graph, edge, bound) * factorOf(sweep, graph.edgeArc[edge], lane);
  return arrivalAt(sweep, graph.edgeFrom[edge], bound, lane) + (gateNs + fixedDelayNs(graph, edge, bound));
}

/** The edge that sets a node's arrival, or -1 at the start of a path. */
export function worstEdgeInto(sweep: Sweep, node: i32, bound: i32, lane: i32): i32 {
  const first = sweep.graph.nodeFirstEdge[node];
  const end = sweep.graph.nodeFirstEdge[node + 1];
  if (end - first <= 1) return end > first ? first : -1;
  const arrivalNs = arrivalAt(sweep, node, bound, lane);
  let edge = first;
  while (edge < end - 1 && arrivalThrough(sweep, edge, bound, lane) != arrivalNs) edge++;
  return edge;
}
