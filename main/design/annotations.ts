// What layout adds to a netlist: delays, parasitics and positions, resolved to its pin and net numbers.
import type { Edge, PerEdge } from './library';

/** The first and third value of an SDF triple. */
export interface DelayRange {
  minNs: number;
  maxNs: number;
}

interface Annotated {
  /** From an `INCREMENT` block: added to the delay so far. */
  increment?: boolean;
}

/** An SDF `IOPATH`. */
export interface GateDelay extends Annotated {
  fromPin: number;
  fromEdge?: Edge;
  toPin: number;
  /** The `COND` expression, without white space. */
  condition?: string;
  /** By the edge at `toPin`; absent where the file leaves a value empty. */
  delay: PerEdge<DelayRange | undefined>;
}

/** An SDF `INTERCONNECT`, or a `PORT` when it has no `fromPin`. */
export interface WireDelay extends Annotated {
  fromPin?: number;
  toPin: number;
  delay: PerEdge<DelayRange | undefined>;
}

/** An SDF timing check. For `width`, both pins are the same and `clockEdge` opens the pulse. */
export interface CheckLimit {
  kind: 'setup' | 'hold' | 'recovery' | 'removal' | 'width';
  dataPin: number;
  dataEdge?: Edge;
  clockPin: number;
  clockEdge?: Edge;
  condition?: string;
  limit: DelayRange;
}

/** In file order: a later entry replaces an earlier one for the same arc. */
export interface DelayAnnotations {
  gates: GateDelay[];
  wires: WireDelay[];
  checks: CheckLimit[];
}

/** The RC network of one net, with nodes numbered from 0. */
export interface NetParasitics {
  /** To ground, coupling capacitance included at factor 1, pin capacitance not. */
  nodeCapacitancePf: number[];
  resistors: { from: number; to: number; resistanceKohm: number }[];
  /** The node of each pin that the file connects. */
  pinNodes: Map<number, number>;
}

/** By net. */
export type Parasitics = Map<number, NetParasitics>;

/** By instance, in µm from the die's lower left corner; NaN where an instance is not placed. */
export interface Placement {
  widthUm: number;
  heightUm: number;
  xUm: Float32Array;
  yUm: Float32Array;
}
