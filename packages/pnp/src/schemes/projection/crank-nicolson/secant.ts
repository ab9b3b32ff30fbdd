import { bernoulli, pointwiseRoot, type Scalar } from "@weakform/assembly";

/**
 * By how much the step's chemical potential exceeds ln cⁿ, for the growth δ = ln(cⁿ⁺¹ / cⁿ). It is the secant
 * slope of c (ln c − 1), which is B(−δ) − 1 with Bernoulli's function and so has no 0/0, plus barrier · δ.
 */
export function secantExcess(growth: Scalar, barrier: Scalar): Scalar {
  return bernoulli(growth.neg()).minus(1).plus(barrier.times(growth));
}

/** Its inverse. The barrier makes it exist for every excess, so concentrations stay positive. */
export function growthFor(excess: Scalar, barrier: Scalar): Scalar {
  const root = pointwiseRoot({
    size: 1,
    residual: ([growth], [given]) => [secantExcess(growth, barrier).minus(given)],
    // The function is convex, so Newton's method descends from the root of its tangent at 0.
    guess: ([given]) => [given.over(barrier.plus(0.5))],
  });
  return root([excess])[0];
}
