import { delayFactor, type Conditions, type DelayLaw } from './delay-law';

/** A delay law, and the deviation of every gate at a slow corner; a fast corner has its negative. */
export interface CornerModel extends DelayLaw {
  cornerDeviation: number;
}

export type LawParameter = 'thresholdV' | 'alpha' | 'temperaturePercentPerC' | 'cornerDeviation';

/** One known point: the factor on all delays at these conditions, on a slow (1), typical (0) or fast (-1) process. */
export interface LawSample extends Conditions {
  process: number;
  factor: number;
}

/**
 * Leaving the start by a whole `spread` costs as much as this misfit. With fewer samples than parameters an exact
 * fit always exists, far out and meaningless, so a misfit as large as the law's own error is then accepted.
 */
const MISFIT_PER_SPREAD = { settled: 0.001, unsettled: 0.02 };
const SEARCH_ROUNDS = 4000;
const FINEST_STEP = 1e-5;

export function modelledFactor(model: CornerModel, sample: LawSample): number {
  return delayFactor(model, sample, sample.process * model.cornerDeviation);
}

/** Fits the `free` parameters by least squares on the logarithm of delay, staying as near to `start` as the samples allow. */
export function fitDelayLaw(
  start: CornerModel,
  free: readonly LawParameter[],
  samples: readonly LawSample[],
): CornerModel {
  const { supplyV } = start.nominal;
  const lowestV = Math.min(supplyV, ...samples.map((sample) => sample.supplyV));
  const ranges: Record<LawParameter, { spread: number; min: number; max: number }> = {
    thresholdV: { spread: 0.07 * supplyV, min: 0.1 * supplyV, max: Math.min(0.55 * supplyV, 0.9 * lowestV) },
    alpha: { spread: 0.2, min: 1, max: 2 },
    temperaturePercentPerC: { spread: 0.1, min: -0.5, max: 0.9 },
    cornerDeviation: { spread: 0.08, min: 0, max: 0.6 },
  };
  const priorWeight = MISFIT_PER_SPREAD[samples.length > free.length ? 'settled' : 'unsettled'];
  const costOf = (law: CornerModel): number =>
    samples.reduce((sum, sample) => sum + Math.log(modelledFactor(law, sample) / sample.factor) ** 2, 0) +
    free.reduce(
      (sum, name) => sum + ((priorWeight * (law[name] - start[name])) / ranges[name].spread) ** 2,
      0,
    );
  const moved = (law: CornerModel, steps: (name: LawParameter) => number): CornerModel => {
    const values = free.map((name) => [
      name,
      Math.min(ranges[name].max, Math.max(ranges[name].min, law[name] + steps(name))),
    ]);
    return { ...law, ...Object.fromEntries(values) };
  };

  // Hooke and Jeeves: probe each parameter, then carry on in the direction that helped.
  const probe = (from: CornerModel, step: number): CornerModel =>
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
