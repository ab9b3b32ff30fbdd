import type { QuadratureRule } from "./rule.ts";

/** Newton's method converges quadratically, so a step this small leaves only round-off. */
const LAST_STEP = 1e-12;

/**
 * Stroud's conical product: Gauss-Jacobi rules on a cube that is collapsed onto the simplex. It
 * exists for every degree, but beyond an interval it is not symmetric in the vertices.
 */
export function collapsedRule(dimension: number, degree: number): QuadratureRule {
  if (dimension === 0) return { points: new Float64Array(0), weights: Float64Array.of(1) };
  const base = collapsedRule(dimension - 1, degree);
  // The section at height t is the base shrunk by 1 − t, of measure ∝ (1 − t)^(dimension − 1).
  const heights = gaussJacobi(Math.floor(degree / 2) + 1, dimension - 1);
  const points: number[] = [];
  const weights: number[] = [];
  for (const [level, height] of heights.points.entries()) {
    for (const [index, weight] of base.weights.entries()) {
      const point = base.points.subarray(index * (dimension - 1), (index + 1) * (dimension - 1));
      points.push(...point.map((coordinate) => coordinate * (1 - height)), height);
      weights.push(weight * heights.weights[level]);
    }
  }
  return { points: Float64Array.from(points), weights: Float64Array.from(weights) };
}

/** The Gauss rule with `count` points for ∫₀¹ (1 − t)^α f(t) dt. */
function gaussJacobi(count: number, alpha: number): QuadratureRule {
  const roots = jacobiRoots(count, alpha);
  return {
    points: Float64Array.from(roots, (x) => (1 + x) / 2),
    weights: Float64Array.from(
      roots,
      (x) => 1 / ((1 - x) * (1 + x) * jacobi(count, alpha, x).slope ** 2),
    ),
  };
}

/** The roots of P_n^(α,0), ascending, by Newton's method with the earlier roots divided out. */
function jacobiRoots(n: number, alpha: number): number[] {
  const roots: number[] = [];
  for (let index = 0; index < n; index++) {
    // From the left of all its roots, Newton's method rises monotonically to the first.
    let x = -1;
    for (let step = Infinity; Math.abs(step) > LAST_STEP; x -= step) {
      const { value, slope } = jacobi(n, alpha, x);
      const poles = roots.reduce((sum, root) => sum + 1 / (x - root), 0);
      step = value / (slope - value * poles);
    }
    roots.push(x);
  }
  return roots;
}

/** P_n^(α,0)(x) and its derivative for n ≥ 1, by the three-term recurrence. */
function jacobi(n: number, alpha: number, x: number): { value: number; slope: number } {
  let previous = { value: 1, slope: 0 };
  let current = { value: ((alpha + 2) * x + alpha) / 2, slope: (alpha + 2) / 2 };
  for (let k = 2; k <= n; k++) {
    const s = 2 * k + alpha;
    const divisor = 2 * k * (k + alpha) * (s - 2);
    const rise = (s - 1) * s * (s - 2);
    const factor = rise * x + (s - 1) * alpha ** 2;
    const lag = 2 * (k + alpha - 1) * (k - 1) * s;
    const next = {
      value: (factor * current.value - lag * previous.value) / divisor,
      slope: (factor * current.slope + rise * current.value - lag * previous.slope) / divisor,
    };
    [previous, current] = [current, next];
  }
  return current;
}
