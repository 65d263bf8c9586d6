// How gate delay follows supply and temperature: the alpha-power law (Sakurai and Newton, 1990).

export interface Conditions {
  supplyV: number;
  temperatureC: number;
}

export interface DelayLaw {
  /** Where the library's delays hold. */
  nominal: Conditions;
  thresholdV: number;
  alpha: number;
  temperaturePercentPerC: number;
}

/** A gate with deviation x has its library delay times `scale * (1 + x * sensitivity)`. */
export interface OperatingPoint {
  scale: number;
  sensitivity: number;
}

export function operatingPoint(law: DelayLaw, { supplyV, temperatureC }: Conditions): OperatingPoint {
  const { nominal, thresholdV, alpha, temperaturePercentPerC } = law;
  const sensitivity = (nominal.supplyV - thresholdV) / (supplyV - thresholdV);
  const warming = 1 + (temperaturePercentPerC / 100) * (temperatureC - nominal.temperatureC);
  return { scale: (supplyV / nominal.supplyV) * sensitivity ** alpha * warming, sensitivity };
}

/** The factor on a gate's library delay. */
export function delayFactor(law: DelayLaw, conditions: Conditions, deviation: number): number {
  const { scale, sensitivity } = operatingPoint(law, conditions);
  return scale * (1 + deviation * sensitivity);
}

/** A slower gate has a higher threshold, and leaks a decade less for each subthreshold swing of it. */
export function leakageFactor(law: DelayLaw, deviation: number, swingMvPerDecade: number): number {
  const thresholdShiftV = (deviation * (law.nominal.supplyV - law.thresholdV)) / law.alpha;
  return 10 ** ((-1000 * thresholdShiftV) / swingMvPerDecade);
}
