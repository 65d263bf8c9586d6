import { delayFactor, type Conditions, type DelayLaw } from './delay-law';

export type LawParameter = 'thresholdV' | 'alpha' | 'temperaturePercentPerC';

/** One known point: at these conditions, a chip with this deviation has this factor on its delays. */
export interface LawSample extends Conditions {
  deviation: number;
  factor: number;
}

/** Two or three corners cannot settle three parameters, so leaving the default by a whole `spread` costs as much as this misfit. */
const PRIOR_WEIGHT = 0.002;
const SEARCH_ROUNDS = 4000;
const FINEST_STEP = 1e-5;

/** Fits the `free` parameters by least squares on the logarithm of delay, staying as near to `start` as the samples allow. */
export function fitDelayLaw(
  start: DelayLaw,
  free: readonly LawParameter[],
  samples: readonly LawSample[],
): DelayLaw {
  const { supplyV } = start.nominal;
  const lowestV = Math.min(supplyV, ...samples.map((sample) => sample.supplyV));
  const ranges: Record<LawParameter, { spread: number; min: number; max: number }> = {
    thresholdV: { spread: 0.1 * supplyV, min: 0.1 * supplyV, max: Math.min(0.55 * supplyV, 0.9 * lowestV) },
    alpha: { spread: 0.3, min: 1, max: 2 },
    temperaturePercentPerC: { spread: 0.2, min: -0.5, max: 0.9 },
  };
  const costOf = (law: DelayLaw): number =>
    samples.reduce(
      (sum, sample) => sum + Math.log(delayFactor(law, sample, sample.deviation) / sample.factor) ** 2,
      0,
    ) +
    free.reduce(
      (sum, name) => sum + ((PRIOR_WEIGHT * (law[name] - start[name])) / ranges[name].spread) ** 2,
      0,
    );
  const moved = (law: DelayLaw, steps: (name: LawParameter) => number): DelayLaw => {
    const values = free.map((name) => [
      name,
      Math.min(ranges[name].max, Math.max(ranges[name].min, law[name] + steps(name))),
    ]);
    return { ...law, ...Object.fromEntries(values) };
  };

  // Hooke and Jeeves: probe each parameter, then carry on in the direction that helped.
  const probe = (from: DelayLaw, step: number): DelayLaw =>
    free.reduce((law, name) => {
      const trials = [step, -step].map((share) =>
        moved(law, (each) => (each === name ? share * ranges[name].spread : 0)),
      );
      return trials.find((trial) => costOf(trial) < costOf(law)) ?? law;
    }, from);
  let best = moved(start, () => 0);
  let guess = best;
  for (let step = 0.5, round = 0; step > FINEST_STEP && round < SEARCH_ROUNDS; round++) {
    const [before, found] = [best, probe(guess, step)];
    if (costOf(found) < costOf(best) * (1 - 1e-9))
      [best, guess] = [found, moved(found, (name) => found[name] - before[name])];
    else if (guess === best) step /= 2;
    else guess = best;
  }
  return best;
}
