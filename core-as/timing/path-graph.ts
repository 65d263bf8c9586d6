// The graph that arrivals travel on. A node is one edge of one net for one class of paths (their clock and the
// exceptions that they have met), so propagation needs no knowledge of constraints: it only adds and compares.
//
// Arrivals are signed: the latest as it is, the earliest negated. The worse of two is then always the larger,
// and setup and hold share every routine. They count from the launching clock edge; minus infinity means no path.
import { Span } from '../runtime/span';
import { DelayGraph } from './delay-graph';
import { STYLE_ARC_SCALE, STYLE_OFFSET, STYLE_SIZE, STYLE_WIRE_SCALE } from './layout';

/**
 * slack = relationship * period scale + allowance - data arrival - clock arrival - margin + reconvergence credit,
 * with signed arrivals, and the clock's of the opposite bound.
 */
@unmanaged
export class Checks {
  count: i32 = 0;
  group!: Span<u8>;
  dataNode!: Span<i32>;
  clockNode!: Span<i32>;
  marginArc!: Span<i32>;
  marginScale!: Span<f32>;
  /** The time between clock edges, which a change of frequency scales. */
  relationshipNs!: Span<f64>;
  /** Uncertainty, port delays and delay limits, which it does not. */
  allowanceNs!: Span<f64>;

  /** A latch's setup check is against its closing edge. These add the opening edge, past which it borrows. */
  latchCount: i32 = 0;
  latchCheck!: Span<i32>;
  latchOpenNode!: Span<i32>;
  latchOpenRelationshipNs!: Span<f64>;
  latchOpenAllowanceNs!: Span<f64>;
  /** The node, without edges, at which borrowed time leaves the latch; -1 when it leads nowhere. */
  latchBorrowNode!: Span<i32>;
}

@unmanaged
export class PathGraph {
  delays!: DelayGraph;
  checks!: Checks;

  /** Nodes are numbered so that edges point forwards, the clock network first. */
  nodeCount: i32 = 0;
  clockNodeCount: i32 = 0;
  /** Has one more entry than there are nodes. */
  nodeFirstEdge!: Span<i32>;
  /** Nodes at the same net or pin have the same site. */
  nodeSite!: Span<i32>;
  /** By clock node: 1 where its arrival is a real delay, so that sharing it earns credit. */
  earnsCredit!: Span<u8>;

  /** An edge is the wire to a load pin followed by an arc of its gate; either may be missing. */
  edgeFrom!: Span<i32>;
  edgeArc!: Span<i32>;
  /** `2 * load pin + edge`, or -1. */
  edgeWire!: Span<i32>;
  edgeStyle!: Span<i32>;
  /** Derates and fixed offsets, signed like arrivals. */
  styles!: Span<f32>;

  /** The instance that owns an arc, plus one: 0 for a port's arc. */
  arcOwner!: Span<i32>;
}

/**
 * The signed part of an edge's delay that varies from chip to chip.
 * @inline
 */
export function gateDelayNs(graph: PathGraph, edge: i32, bound: i32): f32 {
  const scale = graph.styles[STYLE_SIZE * graph.edgeStyle[edge] + STYLE_ARC_SCALE + bound];
  return graph.delays.arcDelayNs[2 * graph.edgeArc[edge] + bound] * scale;
}

/**
 * The signed part that does not: wires, latencies and port delays.
 * @inline
 */
export function fixedDelayNs(graph: PathGraph, edge: i32, bound: i32): f32 {
  const style = graph.styles.from(STYLE_SIZE * graph.edgeStyle[edge] + bound);
  const wires = graph.delays.wireDelayNs;
  const wire = graph.edgeWire[edge];
  if (!wires.present || wire < 0) return style[STYLE_OFFSET];
  return style[STYLE_OFFSET] + wires[2 * wire + bound] * style[STYLE_WIRE_SCALE];
}
