import { Span } from '../runtime/span';
import { Stage } from './rc-stage';

/** The resistive nets of a delay graph. */
@unmanaged
export class RcNets {
  /** By driving pin, an offset into `records`. A net's drivers all have one, or all have -1. */
  pinRecord!: Span<i32>;
  records!: Span<f32>;
  /** By pin, edge and bound: how much slower the pin's edge is than its vertex's. */
  addedSlewNs!: Span<f32>;
  /** Absent without SDF. By pin, edge and bound: its wire delay, and whether that replaces ours or adds to it. */
  annotatedWireNs!: Span<f32>;
  isWireReplaced!: Span<u8>;

  /** Scratch for the vertex in hand: the worst so far by load, edge and bound. */
  worstDelayNs!: Span<f32>;
  worstSlewNs!: Span<f32>;
  stage!: Stage;
}
