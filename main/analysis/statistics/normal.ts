// Acklam's rational approximation of the normal quantile, good to about 1e-9. Highest power first.
const CENTRAL_NUMERATOR = [
  -39.69683028665376, 220.9460984245205, -275.9285104469687, 138.357751867269, -30.66479806614716,
  2.506628277459239,
];
const CENTRAL_DENOMINATOR = [
  -54.47609879822406, 161.5858368580409, -155.6989798598866, 66.80131188771972, -13.28068155288572, 1,
];
const TAIL_NUMERATOR = [
  -0.007784894002430293, -0.3223964580411365, -2.400758277161838, -2.549732539343734, 4.374664141464968,
  2.938163982698783,
];
const TAIL_DENOMINATOR = [0.007784695709041462, 0.3224671290700398, 2.445134137142996, 3.754408661907416, 1];
const TAIL_PROBABILITY = 0.02425;

function polynomial(coefficients: readonly number[], x: number): number {
  let sum = 0;
  for (let power = 0; power < coefficients.length; power++) sum = sum * x + coefficients[power];
  return sum;
}

/** The standard normal value below which `probability` of the distribution lies. */
export function normalQuantile(probability: number): number {
  const tail = Math.min(probability, 1 - probability);
  if (tail < TAIL_PROBABILITY) {
    const depth = Math.sqrt(-2 * Math.log(tail));
    const lower = polynomial(TAIL_NUMERATOR, depth) / polynomial(TAIL_DENOMINATOR, depth);
    return probability < 0.5 ? lower : -lower;
  }
  const offset = probability - 0.5;
  return (offset * polynomial(CENTRAL_NUMERATOR, offset ** 2)) / polynomial(CENTRAL_DENOMINATOR, offset ** 2);
}
