// A ramp behind a resistance that charges one capacitor. Times here are in units of that time constant.

const MAX_STEPS = 40;
const RELATIVE_TOLERANCE = 1e-4;
/** A ramp this short is a step. */
export const SHORTEST_RAMP: f64 = 0.01;

/** When the capacitor reaches `level`. */
export function capacitorCrossing(ramp: f64, level: f64): f64 {
  const lagAtEnd = 1 - Math.exp(-ramp);
  if (ramp - lagAtEnd <= level * ramp) return ramp + Math.log(lagAtEnd / (ramp * (1 - level)));
  // During the ramp, time - 1 + exp(-time) = level · ramp. That is convex, so Newton's method cannot stray.
  const target = level * ramp;
  let time = target < 1 ? Math.sqrt(2 * target) + target / 3 : target + 1;
  for (let step = 0; step < MAX_STEPS; step++) {
    const slope = 1 - Math.exp(-time);
    const change = (time - slope - target) / slope;
    time -= change;
    if (change * change <= RELATIVE_TOLERANCE * RELATIVE_TOLERANCE * time) break;
  }
  return time;
}

/**
 * How fast a crossing at `time` moves as the ramp grows.
 * @inline
 */
function crossingDrift(ramp: f64, level: f64, time: f64): f64 {
  return time < ramp ? level / (1 - Math.exp(-time)) : 1 / (1 - Math.exp(-ramp)) - 1 / ramp;
}

/** The ramp that takes the capacitor from `lower` to `middle` in `interval`; SHORTEST_RAMP if even a step is too slow. */
export function fitRamp(interval: f64, lower: f64, middle: f64): f64 {
  if (!(interval > Math.log((1 - lower) / (1 - middle)))) return SHORTEST_RAMP;
  let tooShort = 0.0;
  let tooLong = interval / (middle - lower);
  let ramp = tooLong;
  for (let step = 0; step < MAX_STEPS; step++) {
    const lowerTime = capacitorCrossing(ramp, lower);
    const middleTime = capacitorCrossing(ramp, middle);
    const excess = middleTime - lowerTime - interval;
    if (excess > 0) tooLong = ramp;
    else tooShort = ramp;
    const next =
      ramp - excess / (crossingDrift(ramp, middle, middleTime) - crossingDrift(ramp, lower, lowerTime));
    if (abs(next - ramp) <= RELATIVE_TOLERANCE * ramp) return max(next, SHORTEST_RAMP);
    ramp = next > tooShort && next < tooLong ? next : 0.5 * (tooShort + tooLong);
  }
  return max(ramp, SHORTEST_RAMP);
}
