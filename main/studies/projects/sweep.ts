// Reads a chip's stored supply sweep between its steps, and never beyond its ends.
import type { SimulatedChip } from '../../design/chips';

export interface Reading {
  value: number | null;
  /** How the value came about, or why there is none. */
  basis: 'simulated' | 'interpolated' | 'at most' | 'outside sweep' | 'not reached' | 'unconstrained';
}

type Sweep = SimulatedChip['sweep'];

const SAME_SUPPLY_V = 1e-9;
const BISECTIONS = 40;

/** The slope of the parabola through three neighbouring points, limited so that the curve stays monotone. */
function slopeAt(xs: readonly number[], ys: readonly number[], at: number): number {
  const secant = (from: number): number => (ys[from + 1] - ys[from]) / (xs[from + 1] - xs[from]);
  if (xs.length === 2) return secant(0);
  const first = Math.min(Math.max(at - 1, 0), xs.length - 3);
  const [left, right] = [secant(first), secant(first + 1)];
  const slope =
    left + ((right - left) * (2 * xs[at] - xs[first] - xs[first + 1])) / (xs[first + 2] - xs[first]);
  const beside = [at - 1, at].filter((from) => from >= 0 && from < xs.length - 1).map(secant);
  if (beside.some((each) => each * slope <= 0)) return 0;
  return Math.sign(slope) * Math.min(Math.abs(slope), ...beside.map((each) => 3 * Math.abs(each)));
}

/** The cubic Hermite piece between point `from` and the next. */
function pieceOf(xs: readonly number[], ys: readonly number[], from: number): (x: number) => number {
  const [width, rise] = [xs[from + 1] - xs[from], ys[from + 1] - ys[from]];
  const [start, end] = [from, from + 1].map((at) => slopeAt(xs, ys, at) * width);
  return (x) => {
    const t = (x - xs[from]) / width;
    return ys[from] + t * (start + t * (3 * rise - 2 * start - end + t * (start + end - 2 * rise)));
  };
}

function frequenciesOf(sweep: Sweep): number[] {
  return sweep.map(({ fmaxMHz }) => fmaxMHz ?? 0);
}

export function fmaxAt(
  suppliesV: readonly number[],
  sweep: Sweep,
  supplyV: number,
): Reading & { failsAtAnyFrequency: boolean } {
  const step = suppliesV.findIndex((each) => Math.abs(each - supplyV) < SAME_SUPPLY_V);
  const above = suppliesV.findIndex((each) => each > supplyV);
  if (step < 0 && above <= 0) return { value: null, basis: 'outside sweep', failsAtAnyFrequency: false };
  const around = step >= 0 ? [sweep[step]] : [sweep[above - 1], sweep[above]];
  const failsAtAnyFrequency = around.some((point) => point.failsAtAnyFrequency);
  if (around.some(({ fmaxMHz }) => fmaxMHz === null))
    return { value: null, basis: 'unconstrained', failsAtAnyFrequency };
  if (step >= 0) return { value: sweep[step].fmaxMHz, basis: 'simulated', failsAtAnyFrequency };
  return {
    value: pieceOf(suppliesV, frequenciesOf(sweep), above - 1)(supplyV),
    basis: 'interpolated',
    failsAtAnyFrequency,
  };
}

export function vminAt(suppliesV: readonly number[], sweep: Sweep, frequencyMHz: number): Reading {
  const step = sweep.findIndex(
    (point) => !point.failsAtAnyFrequency && (point.fmaxMHz ?? Infinity) >= frequencyMHz,
  );
  if (step < 0) return { value: null, basis: 'not reached' };
  // Between two steps, nothing tells where a hold failure ends.
  if (step === 0 || sweep[step - 1].failsAtAnyFrequency) return { value: suppliesV[step], basis: 'at most' };
  const frequencyAt = pieceOf(suppliesV, frequenciesOf(sweep), step - 1);
  let [failingV, passingV] = [suppliesV[step - 1], suppliesV[step]];
  for (let round = 0; round < BISECTIONS; round++) {
    const middleV = (failingV + passingV) / 2;
    if (frequencyAt(middleV) >= frequencyMHz) passingV = middleV;
    else failingV = middleV;
  }
  return { value: passingV, basis: 'interpolated' };
}
