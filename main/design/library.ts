// The cell library. Readers convert to one unit per quantity: ns, pF, kΩ, V, nW, pJ and °C.
import type { Place } from './diagnostics';

export const RISE = 0;
export const FALL = 1;
export type Edge = typeof RISE | typeof FALL;
export const EDGES: readonly Edge[] = [RISE, FALL];

/** Indexed by `Edge`. */
export type PerEdge<T> = readonly [rise: T, fall: T];

/** A Boolean function of a cell's pins and state variables. */
export type Expression =
  | { op: 'constant'; value: 0 | 1 }
  | { op: 'variable'; name: string }
  | { op: 'not'; operand: Expression }
  | { op: 'and' | 'or' | 'xor'; operands: Expression[] };

/**
 * A lookup table, always two-dimensional and in one axis order, whatever its template said.
 * Delay, slew and energy: rows are input slew, columns are output load.
 * Checks: rows are the related (clock) pin's slew, columns the constrained pin's.
 * An axis with a single point does not affect the value. Axes ascend strictly.
 */
export interface Table {
  rows: number[];
  columns: number[];
  /** Row by row. */
  values: number[];
}

export type TimingSense = 'positive_unate' | 'negative_unate' | 'non_unate';

/** One `timing` group for one related pin. */
export interface TimingArc {
  /** Index in `Cell.pins` of the related pin. */
  from: number;
  /** Index in `Cell.pins` of the pin that holds the group. */
  to: number;
  /** Liberty's `timing_type`, such as `combinational`, `rising_edge` or `setup_rising`. */
  type: string;
  /** As stated, or else derived from the pin's function. */
  sense: TimingSense;
  when?: Expression;
  sdfCondition?: string;
  /** Each of these is indexed by the edge at `to`. */
  delayNs: PerEdge<Table | undefined>;
  slewNs: PerEdge<Table | undefined>;
  constraintNs: PerEdge<Table | undefined>;
}

export interface InternalPower {
  /** Index in `Cell.pins`; absent when the energy belongs to the pin's own transition. */
  relatedPin?: number;
  when?: Expression;
  relatedPowerPin?: string;
  energyPj: PerEdge<Table | undefined>;
}

export type Direction = 'input' | 'output' | 'inout';

/** A signal pin. A bus or bundle gives one for each bit, named like `D[3]`. */
export interface CellPin {
  name: string;
  direction: Direction | 'internal';
  /** The two differ only where the library gives a capacitance range. */
  minCapacitancePf: PerEdge<number>;
  maxCapacitancePf: PerEdge<number>;
  function?: Expression;
  /** True while the output floats. */
  threeState?: Expression;
  /** Liberty's `clock : true`. */
  isClock: boolean;
  clockGateRole?: 'clock' | 'enable' | 'test' | 'output';
  /** The `signal_type` of this pin in the cell's `test_cell`, such as `test_scan_in`. */
  scanRole?: string;
  /** Indexed by the edge that opens the pulse. */
  minPulseWidthNs: PerEdge<number | undefined>;
  internalPower: InternalPower[];
}

/** An `ff` or `latch` group; a bank gives one for each bit. */
export interface Storage {
  kind: 'flop' | 'latch';
  /** The variables by which pin functions read the state and its complement. */
  state: string;
  invertedState: string;
  /** `clocked_on` or `enable`. */
  clock?: Expression;
  /** `next_state` or `data_in`. */
  data?: Expression;
  clear?: Expression;
  preset?: Expression;
  /** `clear_preset_var1` and `clear_preset_var2`: L, H, N, T or X. */
  whenClearAndPreset?: readonly [string, string];
}

export interface Cell {
  name: string;
  libraryName: string;
  area: number;
  /** In declared order. */
  pins: CellPin[];
  /** Supply pins, which netlists may connect and which carry no signal. */
  powerPins: string[];
  /** For each bus or bundle, indices in `pins` from its left-most bit. */
  buses: Map<string, number[]>;
  arcs: TimingArc[];
  storage: Storage[];
  /** Liberty's `clock_gating_integrated_cell`, such as `latch_posedge`. */
  clockGateStyle?: string;
  /** `cell_leakage_power`, else the mean over its states, else the library's default. */
  leakageNw: number;
  stateLeakage: { when?: Expression; powerNw: number; relatedPowerPin?: string }[];
  dontUse: boolean;
  place?: Place;
}

export interface WireLoadModel {
  name: string;
  capacitancePfPerLength: number;
  resistanceKohmPerLength: number;
  slope: number;
  /** Ascending by fan-out. */
  lengths: { fanout: number; length: number }[];
}

/** Switching points as fractions of the supply. */
export interface Thresholds {
  input: PerEdge<number>;
  output: PerEdge<number>;
  slewLower: PerEdge<number>;
  slewUpper: PerEdge<number>;
  slewDerate: number;
}

export interface Library {
  name: string;
  /** The size of the file's own units, which SDC numbers follow. */
  units: { timeNs: number; capacitancePf: number; resistanceKohm: number };
  /** From the default operating conditions, else the nominal ones. */
  supplyV?: number;
  temperatureC?: number;
  thresholds: Thresholds;
  wireLoads: Map<string, WireLoadModel>;
  cellNames: readonly string[];
  /** Cells are built on first use, since a design uses few of them. The same name gives the same object. */
  cell(name: string): Cell | undefined;
}

/** The libraries that describe one process, supply and temperature. */
export interface Corner {
  name: string;
  supplyV?: number;
  temperatureC?: number;
  libraries: Library[];
}

export function findCell(corner: Corner, name: string): Cell | undefined {
  for (const library of corner.libraries) {
    const cell = library.cell(name);
    if (cell) return cell;
  }
  return undefined;
}
