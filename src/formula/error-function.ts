/** Below this the series is used, and above it the continued fraction. */
const CROSSOVER = 1.5;

/** Abramowitz and Stegun 7.1.6: every term is positive, so nothing cancels. */
function erfBySeries(x: number): number {
  let sum = x;
  for (let n = 3, term = x; Math.abs(term) > 1e-17 * Math.abs(sum); n += 2) {
    term *= (2 * x * x) / n;
    sum += term;
  }
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
}

/** Abramowitz and Stegun 7.1.14, summed from its tail. */
function erfcByFraction(x: number): number {
  let denominator = x;
  for (let n = Math.ceil(12 + 220 / (x * x)); n > 0; n--) denominator = x + n / 2 / denominator;
  return Math.exp(-x * x) / (Math.sqrt(Math.PI) * denominator);
}

export function erf(x: number): number {
  return Math.abs(x) < CROSSOVER ? erfBySeries(x) : Math.sign(x) * (1 - erfcByFraction(Math.abs(x)));
}

export function erfc(x: number): number {
  return x < CROSSOVER ? 1 - erf(x) : erfcByFraction(x);
}
