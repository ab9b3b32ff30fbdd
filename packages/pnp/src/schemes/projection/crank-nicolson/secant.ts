import { bernoulli, derivative, pointwise, type Scalar } from "@weakform/assembly";

/** Below this growth the closed forms cancel, and the series is exact to round-off. */
const SERIES_RADIUS = 0.1;

/** After a Newton step this small, the next would be round-off. */
const CLOSE = 1e-9;

/** Near an excess of −1 an iteration gains only about 1, on the way to the logarithm of the barrier. */
const MOST_ITERATIONS = 200;

/**
 * By how much the step's chemical potential exceeds ln cⁿ, for the growth δ = ln(cⁿ⁺¹ / cⁿ). It is the secant
 * slope of c (ln c − 1), which is B(−δ) − 1 with Bernoulli's function and so has no 0/0, plus barrier · δ.
 */
export function secantExcess(growth: Scalar, barrier: Scalar): Scalar {
  return bernoulli(growth.neg()).minus(1).plus(barrier.times(growth));
}

/** The growth for an excess and a barrier. The barrier makes it always exist, so concentrations stay positive. */
export const growthFor = pointwise({
  value(excess, barrier) {
    // The function is convex, so Newton's method descends from the root of its tangent at 0.
    let growth = excess / (0.5 + barrier);
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const step = newtonStep(growth, excess, barrier);
      growth -= step;
      if (Math.abs(step) <= CLOSE * (1 + Math.abs(growth))) return growth;
    }
    return Number.NaN;
  },
  derivative([, barrier], growth) {
    const compliance = derivative(secantExcess(growth, barrier), growth).pow(-1);
    return [compliance, compliance.times(growth).neg()];
  },
});

function newtonStep(growth: number, excess: number, barrier: number): number {
  const rest = barrier * growth - excess;
  if (Math.abs(growth) < SERIES_RADIUS) {
    const s = growth * growth;
    const value = growth / 2 + s * (1 / 12 - s * (1 / 720 - s * (1 / 30_240 - s / 1_209_600)));
    const slope = 0.5 + growth * (1 / 6 - s * (1 / 180 - s / 5040));
    return (value + rest) / (slope + barrier);
  }
  const share = -1 / Math.expm1(-growth);
  const slope = share * (1 - growth * (share - 1));
  return (growth * share - 1 + rest) / (slope + barrier);
}
