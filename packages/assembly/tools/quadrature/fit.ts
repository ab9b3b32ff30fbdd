import { type Invariants, powerSums } from "./invariants.ts";
import { normalized, type Orbit, pointOf } from "./orbit.ts";

/** Orbits, how far they are from an exact rule, and how many steps it took to reach them. */
export interface Fit {
  readonly orbits: readonly Orbit[];
  readonly error: number;
  readonly steps: number;
}

/** A fit has stalled when this many steps have not taken a fifth off its error. */
const PATIENCE = 10;

/**
 * Moves orbits towards an exact rule by the Levenberg-Marquardt method. The unknowns are the square
 * roots of weights and coordinates, so that neither can turn negative.
 */
export function fit(invariants: Invariants, start: readonly Orbit[], tolerance: number): Fit {
  let orbits = start;
  let residual = residualOf(invariants, orbits);
  let columns: Float64Array[] | undefined;
  let damping = 1;
  const errors = [Math.hypot(...residual)];
  let error = errors[0];
  while (error > tolerance && error < 0.8 * (errors.at(-PATIENCE) ?? Infinity)) {
    columns ??= orbits.flatMap((orbit) => jacobianColumns(invariants, orbit));
    const trial = moved(orbits, dampedStep(columns, residual, damping * error));
    const trialResidual = residualOf(invariants, trial);
    if (Math.hypot(...trialResidual) < error) {
      [orbits, residual, columns] = [trial, trialResidual, undefined];
      error = Math.hypot(...residual);
      damping /= 3;
    } else {
      damping *= 5;
    }
    errors.push(error);
  }
  return { orbits, error, steps: errors.length };
}

/** The rule's error in the mean of each invariant, which is 1 for the first and 0 for the rest. */
function residualOf(invariants: Invariants, orbits: readonly Orbit[]): Float64Array {
  const residual = new Float64Array(invariants.size);
  residual[0] = -1;
  for (const orbit of orbits) {
    const values = invariants.values(powerSums(pointOf(orbit)));
    for (let row = 0; row < values.length; row++) residual[row] += orbit.weight * values[row];
  }
  return residual;
}

/** The residual's derivatives by the root of the weight, then by the root of each coordinate. */
function jacobianColumns(invariants: Invariants, orbit: Orbit): Float64Array[] {
  const { weight, parts } = orbit;
  const sums = powerSums(pointOf(orbit));
  const values = invariants.values(sums);
  const centroid = 1 / (invariants.dimension + 1);
  const byCoordinate = parts.map((moving) => {
    const rates = sums.map(() => 0);
    for (const part of parts) {
      // Normalising makes every coordinate give way to the moving one.
      const share = Number(part === moving) - part.value * moving.repeats;
      let term = 2 * Math.sqrt(moving.value) * share * part.repeats * weight;
      for (let index = 0; index < rates.length; index++) {
        term *= part.value - centroid;
        rates[index] += (index + 2) * term;
      }
    }
    return invariants.slopes(sums, values, rates);
  });
  return [values.map((value) => 2 * Math.sqrt(weight) * value), ...byCoordinate];
}

function moved(orbits: readonly Orbit[], step: readonly number[]): Orbit[] {
  let unknown = 0;
  const advance = (square: number): number => (Math.sqrt(square) + step[unknown++]) ** 2;
  return orbits.map(({ weight, parts }) =>
    normalized({
      weight: advance(weight),
      parts: parts.map(({ value, repeats }) => ({ value: advance(value), repeats })),
    }),
  );
}

/** −Jᵀ (J Jᵀ + μ I)⁻¹ r, the form that suits more unknowns than equations. */
function dampedStep(columns: Float64Array[], residual: Float64Array, mu: number): number[] {
  const size = residual.length;
  const matrix = new Float64Array(size * size);
  for (const column of columns) {
    for (let i = 0; i < size; i++) {
      const entry = column[i];
      for (let j = i; j < size; j++) matrix[i * size + j] += entry * column[j];
    }
  }
  for (let i = 0; i < size; i++) matrix[i * size + i] += mu;
  const multipliers = solvePositiveDefinite(matrix, residual.slice());
  return columns.map((column) => {
    let sum = 0;
    for (let i = 0; i < size; i++) sum -= column[i] * multipliers[i];
    return sum;
  });
}

/** Gaussian elimination on the upper triangle, overwriting both arguments. */
function solvePositiveDefinite(matrix: Float64Array, x: Float64Array): Float64Array {
  const size = x.length;
  for (let pivot = 0; pivot < size; pivot++) {
    for (let i = pivot + 1; i < size; i++) {
      const factor = matrix[pivot * size + i] / matrix[pivot * size + pivot];
      for (let j = i; j < size; j++) matrix[i * size + j] -= factor * matrix[pivot * size + j];
      x[i] -= factor * x[pivot];
    }
  }
  for (let i = size - 1; i >= 0; i--) {
    for (let j = i + 1; j < size; j++) x[i] -= matrix[i * size + j] * x[j];
    x[i] /= matrix[i * size + i];
  }
  return x;
}
