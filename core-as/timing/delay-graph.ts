import { Span } from '../runtime/span';
import { RcNets } from './rc-graph';

/**
 * The arcs of each kind of cell, shared by its instances. A template joins one edge of one pin to one edge
 * of another. It has a model for each library arc that does so, as `when` conditions give several.
 */
@unmanaged
export class ArcTemplates {
  /** From the arc's own pin to its related pin, in pin numbers. */
  fromOffset!: Span<i32>;
  fromEdge!: Span<u8>;
  toEdge!: Span<u8>;
  kind!: Span<u8>;
  /** Has one more entry than there are templates. */
  firstModel!: Span<i32>;

  /** Offsets into `tables`. A check's margin stands in place of the delay. */
  modelDelay!: Span<i32>;
  modelSlew!: Span<i32>;
  /** A bit for each bound that the model applies to. */
  modelBounds!: Span<u8>;
  /** For a port: the slew at the input of whatever drives it. */
  modelInputSlewNs!: Span<f32>;
  tables!: Span<f32>;
}

/** Slews and delays of one corner. A vertex is a net, or an output pin left open. */
@unmanaged
export class DelayGraph {
  templates!: ArcTemplates;

  /** Vertices, each after those that its slew depends on. */
  order!: Span<i32>;
  /** A vertex's driving pins and its loads are linked lists, ended by -1. */
  firstDriver!: Span<i32>;
  firstLoad!: Span<i32>;
  nextDriver!: Span<i32>;
  nextLoad!: Span<i32>;
  /** By vertex, edge and bound. */
  loadPf!: Span<f32>;
  slewNs!: Span<f32>;

  /** Absent without inout pins. By pin, edge and bound: the slew that the net's other drivers give such a pin. */
  inboundSlewNs!: Span<f32>;
  isInout!: Span<u8>;

  /** -1 for an open input. */
  pinVertex!: Span<i32>;
  /** The arcs into a pin, which for an input are its checks, have consecutive templates and numbers. */
  pinFirstTemplate!: Span<i32>;
  pinFirstArc!: Span<i32>;
  pinArcCount!: Span<i32>;
  /** For a pin on an ideal clock, its item in `idealSlewNs`; otherwise -1. */
  pinIdealClock!: Span<i32>;
  idealSlewNs!: Span<f32>;

  /** By arc and bound. */
  arcDelayNs!: Span<f32>;
  /** From driver to load, by pin, edge and bound. Absent when no wire has a delay. */
  wireDelayNs!: Span<f32>;
  /** Absent when no wire has resistance. */
  rcNets!: RcNets;

  /** Absent without SDF. For each arc, a bit for each model that its annotation replaces. */
  annotatedModels!: Span<u32>;
  annotationNs!: Span<f32>;
}
