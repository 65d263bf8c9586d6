// A ramp from 0 to 1 that has passed through up to three real poles. Time counts from the ramp's start.

const MAX_STEPS = 60;
const RELATIVE_TOLERANCE = 1e-4;
/** After this many time constants, a pole's transient is below the tolerance by far. */
const SETTLED = 20.0;
/** Partial fractions need distinct poles. */
const POLE_SEPARATION = 1e-4;

/** The step response is 1 - Σ weight · exp(-t / tau), and the weights add up to 1. */
@unmanaged
export class Waveform {
  rampNs: f64 = 0;
  slowTauNs: f64 = 0;
  slowWeight: f64 = 0;
  fastTauNs: f64 = 0;
  fastWeight: f64 = 0;
  wireTauNs: f64 = 0;
  wireWeight: f64 = 0;
}

/** @inline */
export function decay(timeNs: f64, tauNs: f64): f64 {
  return timeNs >= SETTLED * tauNs ? 0 : Math.exp(-timeNs / tauNs);
}

/** Sets the poles of the near end of a pi model behind a source resistance. */
export function setPiPoles(wave: Waveform, sourceKohm: f64, nearPf: f64, wireKohm: f64, farPf: f64): void {
  const zeroNs = wireKohm * farPf;
  const sumNs = sourceKohm * (nearPf + farPf) + zeroNs;
  const product = sourceKohm * nearPf * zeroNs;
  wave.slowTauNs = 0.5 * (sumNs + Math.sqrt(max(0.0, sumNs * sumNs - 4 * product)));
  wave.fastTauNs = product / wave.slowTauNs;
  wave.slowWeight = (wave.slowTauNs - zeroNs) / (wave.slowTauNs - wave.fastTauNs);
  wave.fastWeight = 1 - wave.slowWeight;
  wave.wireTauNs = 0;
  wave.wireWeight = 0;
}

/** Makes `load` the waveform `driver` after one more pole. */
export function passThroughWire(driver: Waveform, elmoreNs: f64, load: Waveform): void {
  let tauNs = elmoreNs;
  while (min(abs(tauNs - driver.slowTauNs), abs(tauNs - driver.fastTauNs)) < POLE_SEPARATION * tauNs) {
    tauNs *= 1 + 2 * POLE_SEPARATION;
  }
  load.rampNs = driver.rampNs;
  load.slowTauNs = driver.slowTauNs;
  load.fastTauNs = driver.fastTauNs;
  load.wireTauNs = tauNs;
  load.slowWeight = (driver.slowWeight * driver.slowTauNs) / (driver.slowTauNs - tauNs);
  load.fastWeight = (driver.fastWeight * driver.fastTauNs) / (driver.fastTauNs - tauNs);
  load.wireWeight = 1 - load.slowWeight - load.fastWeight;
}

/**
 * How much of a pole's lag behind the ramp, as a share of its time constant, is there at `timeNs`.
 * @inline
 */
function lagShare(timeNs: f64, rampNs: f64, tauNs: f64): f64 {
  return (timeNs > rampNs ? decay(timeNs - rampNs, tauNs) : 1.0) - decay(timeNs, tauNs);
}

/** When the waveform reaches `level`: Newton's method, with bisection where a step would leave the bracket. */
export function crossingNs(wave: Waveform, level: f64): f64 {
  const rampNs = wave.rampNs;
  const meanLagNs =
    wave.slowWeight * wave.slowTauNs + wave.fastWeight * wave.fastTauNs + wave.wireWeight * wave.wireTauNs;
  let beforeNs = level * rampNs;
  // Markov's inequality, as the waveform is a distribution function with this mean.
  let afterNs = (0.5 * rampNs + meanLagNs) / (1 - level);
  let timeNs = min(beforeNs + meanLagNs, afterNs);
  for (let step = 0; step < MAX_STEPS; step++) {
    const slow = wave.slowWeight * lagShare(timeNs, rampNs, wave.slowTauNs);
    const fast = wave.fastWeight * lagShare(timeNs, rampNs, wave.fastTauNs);
    const wire = wave.wireWeight * lagShare(timeNs, rampNs, wave.wireTauNs);
    const lagNs = slow * wave.slowTauNs + fast * wave.fastTauNs + wire * wave.wireTauNs;
    const excessNs = min(timeNs, rampNs) - lagNs - level * rampNs;
    if (excessNs > 0) afterNs = timeNs;
    else beforeNs = timeNs;
    const nextNs = timeNs - excessNs / (slow + fast + wire);
    if (abs(nextNs - timeNs) <= RELATIVE_TOLERANCE * timeNs) return nextNs;
    timeNs = nextNs > beforeNs && nextNs < afterNs ? nextNs : 0.5 * (beforeNs + afterNs);
  }
  return timeNs;
}
