// The made-up process behind the built-in library: the alpha-power law for drive (Sakurai and Newton, 1990)
// and subthreshold conduction for leakage. Its figures resemble a 45 nm process and describe no real one.

export interface ProcessCorner {
  name: 'slow' | 'typical' | 'fast';
  supplyV: number;
  temperatureC: number;
  thresholdShiftV: number;
}

export const TYPICAL: ProcessCorner = { name: 'typical', supplyV: 1, temperatureC: 25, thresholdShiftV: 0 };
export const PROCESS_CORNERS: readonly ProcessCorner[] = [
  { name: 'slow', supplyV: 0.9, temperatureC: 125, thresholdShiftV: 0.05 },
  TYPICAL,
  { name: 'fast', supplyV: 1.1, temperatureC: -40, thresholdShiftV: -0.05 },
];

const ALPHA = 1.3;
const THRESHOLD_V = 0.3;
const THRESHOLD_V_PER_KELVIN = -0.0007;
const MOBILITY_EXPONENT = -1;
const SUBTHRESHOLD_SLOPE_FACTOR = 1.4;
const THRESHOLD_DROP_PER_DRAIN_VOLT = 0.1;
const THERMAL_V_PER_KELVIN = 8.617e-5;

// Widths count in the nMOS of the smallest inverter. These hold at the typical corner.
const UNIT_RESISTANCE_KOHM = 2.5;
const UNIT_LEAKAGE_NA = 4;
export const GATE_PF_PER_WIDTH = 0.0004;
export const DRAIN_PF_PER_WIDTH = 0.0003;
export const AREA_PER_WIDTH = 0.08;
/** A pMOS is drawn twice as wide as the nMOS it mirrors, and conducts 2.3 times less per width. */
export const PMOS_WIDTH = 2;
export const PMOS_WEAKNESS = 2.3;
/** What each further off transistor in a stack leaves of the leakage, beyond dividing the voltage. */
export const STACK_FACTOR = 0.2;

export interface Transistor {
  supplyV: number;
  /** Delay per pF of a unit nMOS, for a step at its gate. */
  resistanceKohm: number;
  /** Delay added per ns of input slew. */
  slewShare: number;
  /** The part of an input edge during which both networks conduct. */
  overlapShare: number;
  leakageNwPerWidth: number;
}

const kelvinOf = (corner: ProcessCorner): number => corner.temperatureC + 273.15;

function thresholdOf(corner: ProcessCorner): number {
  const warmingK = corner.temperatureC - TYPICAL.temperatureC;
  return THRESHOLD_V + corner.thresholdShiftV + THRESHOLD_V_PER_KELVIN * warmingK;
}

function relativeResistance(corner: ProcessCorner): number {
  const current = kelvinOf(corner) ** MOBILITY_EXPONENT * (corner.supplyV - thresholdOf(corner)) ** ALPHA;
  return corner.supplyV / current;
}

function relativeLeakage(corner: ProcessCorner): number {
  const barrierV = thresholdOf(corner) - THRESHOLD_DROP_PER_DRAIN_VOLT * corner.supplyV;
  const slopeV = SUBTHRESHOLD_SLOPE_FACTOR * THERMAL_V_PER_KELVIN * kelvinOf(corner);
  return kelvinOf(corner) ** (2 + MOBILITY_EXPONENT) * Math.exp(-barrierV / slopeV);
}

/** Slews are measured from 10% to 90%. */
const SLEW_SPAN = 0.8;

export function transistorAt(corner: ProcessCorner): Transistor {
  const thresholdShare = thresholdOf(corner) / corner.supplyV;
  return {
    supplyV: corner.supplyV,
    resistanceKohm: (UNIT_RESISTANCE_KOHM * relativeResistance(corner)) / relativeResistance(TYPICAL),
    slewShare: (0.5 - (1 - thresholdShare) / (1 + ALPHA)) / SLEW_SPAN,
    overlapShare: (1 - 2 * thresholdShare) / SLEW_SPAN,
    leakageNwPerWidth:
      (corner.supplyV * UNIT_LEAKAGE_NA * relativeLeakage(corner)) / relativeLeakage(TYPICAL),
  };
}
