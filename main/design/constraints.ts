// Constraints are the user's SDC commands with Tcl evaluated, queries resolved and units converted, in order.
// They name objects instead of numbering them, so they outlive netlist edits and can be written back.
// Which statement overrides which is the timer's business.
import type { Place } from './diagnostics';

/** Cells and pins may be hierarchical. A `libCell` is named by its cell, a `libPin` as `cell/pin`. */
export type ObjectKind = 'port' | 'pin' | 'cell' | 'net' | 'clock' | 'libCell' | 'libPin' | 'design';

/** Exactly one object: a single bit, and no wildcard. */
export interface ObjectRef {
  kind: ObjectKind;
  name: string;
}

/** In these pairs of flags, both are true when the command gave neither. */
export interface RiseFall {
  rise: boolean;
  fall: boolean;
}
export interface MinMax {
  min: boolean;
  max: boolean;
}
export interface EarlyLate {
  early: boolean;
  late: boolean;
}
export interface SetupHold {
  setup: boolean;
  hold: boolean;
}

/** The argument of `-from`, `-through` or `-to`; `-rise_from` and its kin clear one flag. */
export interface PathPoints extends RiseFall {
  objects: ObjectRef[];
}

export interface CreateClock {
  kind: 'clock';
  name: string;
  periodNs: number;
  /** Rise, fall, rise, fall ...; filled in when the command gave none. */
  waveformNs: number[];
  /** Empty for a virtual clock. */
  objects: ObjectRef[];
  add: boolean;
}

export interface CreateGeneratedClock {
  kind: 'generatedClock';
  name: string;
  source: ObjectRef;
  masterClock?: string;
  divideBy?: number;
  multiplyBy?: number;
  dutyCyclePercent?: number;
  edges?: number[];
  edgeShiftNs?: number[];
  invert: boolean;
  combinational: boolean;
  objects: ObjectRef[];
  add: boolean;
}

export interface ClockLatency extends RiseFall, MinMax, EarlyLate {
  kind: 'clockLatency';
  latencyNs: number;
  isSource: boolean;
  /** From `-clock`; empty means any. */
  clocks: string[];
  objects: ObjectRef[];
}

export interface ClockUncertainty extends SetupHold {
  kind: 'clockUncertainty';
  uncertaintyNs: number;
  /** Either `objects`, or both `from` and `to`. */
  objects: ObjectRef[];
  from?: PathPoints;
  to?: PathPoints;
}

export interface ClockTransition extends RiseFall, MinMax {
  kind: 'clockTransition';
  slewNs: number;
  objects: ObjectRef[];
}

export interface PropagatedClock {
  kind: 'propagatedClock';
  objects: ObjectRef[];
}

export interface ClockGroups {
  kind: 'clockGroups';
  name?: string;
  relation: 'asynchronous' | 'logically_exclusive' | 'physically_exclusive';
  groups: string[][];
  allowPaths: boolean;
}

export interface ClockSense {
  kind: 'clockSense';
  sense: 'positive' | 'negative' | 'stop_propagation';
  /** Empty means any. */
  clocks: string[];
  objects: ObjectRef[];
}

export interface ClockGatingCheck extends RiseFall {
  kind: 'clockGatingCheck';
  setupNs?: number;
  holdNs?: number;
  activeLevel?: 'high' | 'low';
  /** Empty means the whole design. */
  objects: ObjectRef[];
}

export interface DisableClockGatingCheck {
  kind: 'disableClockGatingCheck';
  objects: ObjectRef[];
}

export interface PortDelay extends RiseFall, MinMax {
  kind: 'inputDelay' | 'outputDelay';
  delayNs: number;
  clock?: string;
  clockFall: boolean;
  add: boolean;
  sourceLatencyIncluded: boolean;
  networkLatencyIncluded: boolean;
  objects: ObjectRef[];
}

export interface Load extends RiseFall, MinMax {
  kind: 'load';
  loadPf: number;
  /** `-wire_load`; otherwise a port's load counts as pin load. */
  isWire: boolean;
  subtractPinLoad: boolean;
  objects: ObjectRef[];
}

export interface InputTransition extends RiseFall, MinMax {
  kind: 'inputTransition';
  slewNs: number;
  objects: ObjectRef[];
}

export interface DrivingCell extends RiseFall, MinMax {
  kind: 'drivingCell';
  cell: string;
  library?: string;
  pin?: string;
  fromPin?: string;
  inputSlewRiseNs: number;
  inputSlewFallNs: number;
  objects: ObjectRef[];
}

export interface Drive extends RiseFall, MinMax {
  kind: 'drive';
  resistanceKohm: number;
  objects: ObjectRef[];
}

/** `rise` and `fall` are the command's own `-rise` and `-fall`: the data edge at the endpoint. */
export interface PathSelection extends RiseFall {
  from?: PathPoints;
  through: PathPoints[];
  to?: PathPoints;
}

export interface FalsePath extends PathSelection, SetupHold {
  kind: 'falsePath';
}

export interface MulticyclePath extends PathSelection {
  kind: 'multicyclePath';
  multiplier: number;
  /** As typed: absent when neither `-setup` nor `-hold` was given, `both` when both were. */
  check?: 'setup' | 'hold' | 'both';
  /** As typed. Setup defaults to the end clock and hold to the start clock. */
  relativeTo?: 'start' | 'end';
}

export interface PathDelay extends PathSelection {
  kind: 'maxDelay' | 'minDelay';
  delayNs: number;
  ignoreClockLatency: boolean;
  /** XDC's `-datapath_only`: no clock latency, and no hold check. */
  datapathOnly: boolean;
}

export type PathException = FalsePath | MulticyclePath | PathDelay;

/** Also `set_logic_zero` and `set_logic_one`. */
export interface CaseAnalysis {
  kind: 'caseAnalysis';
  value: 0 | 1 | 'rise' | 'fall';
  objects: ObjectRef[];
}

export interface DisableTiming {
  kind: 'disableTiming';
  fromPin?: string;
  toPin?: string;
  objects: ObjectRef[];
}

export interface TimingDerate extends RiseFall, EarlyLate {
  kind: 'derate';
  factor: number;
  /** Both are true when the command gave neither. */
  clock: boolean;
  data: boolean;
  /** With none of the three given, cell and net delays are derated and checks are not. */
  cellDelay: boolean;
  netDelay: boolean;
  cellCheck: boolean;
  /** Empty means the whole design. */
  objects: ObjectRef[];
}

export interface WireLoadChoice extends MinMax {
  kind: 'wireLoadModel';
  name: string;
  library?: string;
  objects: ObjectRef[];
}

export interface MinPulseWidth {
  kind: 'minPulseWidth';
  widthNs: number;
  high: boolean;
  low: boolean;
  /** Empty means the whole design. */
  objects: ObjectRef[];
}

export interface MaxTimeBorrow {
  kind: 'maxTimeBorrow';
  limitNs: number;
  objects: ObjectRef[];
}

/** A word of a kept command: text, a quantity to convert on export, objects, or a query that only the target tool can answer. */
export type KeptWord =
  | string
  | { value: number; unit: 'ns' | 'pF' | 'kohm' }
  | { objects: ObjectRef[] }
  | { query: string; words: KeptWord[] };

/** A command that does not change our timing, kept so that exports lose nothing. */
export interface KeptCommand {
  kind: 'kept';
  command: string;
  words: KeptWord[];
  reason: 'physical' | 'no-timing-effect' | 'unsupported' | 'unmatched';
}

export type Constraint = { place?: Place } & (
  | CreateClock
  | CreateGeneratedClock
  | ClockLatency
  | ClockUncertainty
  | ClockTransition
  | PropagatedClock
  | ClockGroups
  | ClockSense
  | ClockGatingCheck
  | DisableClockGatingCheck
  | PortDelay
  | Load
  | InputTransition
  | DrivingCell
  | Drive
  | PathException
  | CaseAnalysis
  | DisableTiming
  | TimingDerate
  | WireLoadChoice
  | MinPulseWidth
  | MaxTimeBorrow
  | KeptCommand
);

export type ConstraintOf<Kind extends Constraint['kind']> = Constraint & { kind: Kind };

export function constraintsOf<Kind extends Constraint['kind']>(
  constraints: readonly Constraint[],
  ...kinds: Kind[]
): ConstraintOf<Kind>[] {
  const wanted: readonly string[] = kinds;
  return constraints.filter((constraint): constraint is ConstraintOf<Kind> =>
    wanted.includes(constraint.kind),
  );
}
