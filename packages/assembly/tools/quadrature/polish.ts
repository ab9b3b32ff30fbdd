import { monomials } from "../../src/elements/monomials.ts";
import { permutations } from "../../src/quadrature/permutations.ts";
import type { Orbit } from "./orbit.ts";

// Numbers in this file are in fixed point, with so many bits that conditioning does not matter.
const BITS = 512;
const ONE = 1n << BigInt(BITS);
const DIFFERENCE = ONE >> 128n;
const TOLERANCE = ONE >> 120n;
const MAX_STEPS = 10;

const fixed = (value: number): bigint => BigInt(value * 2 ** BITS);
const rounded = (value: bigint): number => Number(value) / 2 ** BITS;
const times = (a: bigint, b: bigint): bigint => (a * b) >> BigInt(BITS);
const over = (a: bigint, b: bigint): bigint => (a << BigInt(BITS)) / b;
const sum = (terms: bigint[]): bigint => terms.reduce((total, term) => total + term, 0n);
const dot = (a: bigint[], b: bigint[]): bigint => sum(a.map((entry, k) => times(entry, b[k])));
const factorial = (n: number): bigint => (n < 2 ? 1n : BigInt(n) * factorial(n - 1));

/**
 * Takes a nearly exact rule to an exact one, correctly rounded, by Newton's method on the means of
 * the barycentric monomials. An orbit's unknowns are its weight and all its coordinates but one.
 */
export function polish(dimension: number, degree: number, rule: readonly Orbit[]): Orbit[] {
  const equations = monomials(dimension, degree).filter((powers) =>
    powers.every((power, k) => k === 0 || power <= powers[k - 1]),
  );
  const unknowns = rule.map(({ weight, parts }) =>
    [weight, ...parts.slice(1).map(({ value }) => value)].map(fixed),
  );
  const moments = (orbit: number, at: bigint[]): bigint[] =>
    equations.map((powers) => relativeMoment(rule[orbit], at, powers));
  for (let step = 0; step < MAX_STEPS; step++) {
    const shares = unknowns.map((at, orbit) => moments(orbit, at));
    const residual = equations.map((_, row) => sum(shares.map((share) => share[row])) - ONE);
    if (residual.every((error) => -TOLERANCE < error && error < TOLERANCE)) {
      return rule.map((orbit, index) => withUnknowns(orbit, unknowns[index]));
    }
    const columns = unknowns.flatMap((at, orbit) =>
      at.map((value, k) => {
        const shifted = moments(orbit, at.with(k, value + DIFFERENCE));
        return shifted.map((moment, row) => over(moment - shares[orbit][row], DIFFERENCE));
      }),
    );
    const correction = shortestSolution(columns, residual);
    for (const at of unknowns) {
      for (const [k, change] of correction.splice(0, at.length).entries()) at[k] -= change;
    }
  }
  throw new Error(`The rule of degree ${degree} is not near an exact one: try another seed.`);
}

function coordinates({ parts }: Orbit, free: bigint[]): bigint[] {
  const taken = sum(free.map((value, k) => value * BigInt(parts[k + 1].repeats)));
  return [(ONE - taken) / BigInt(parts[0].repeats), ...free];
}

function withUnknowns(orbit: Orbit, [weight, ...free]: bigint[]): Orbit {
  const values = coordinates(orbit, free).map(rounded);
  const parts = orbit.parts.map(({ repeats }, k) => ({ value: values[k], repeats }));
  return { weight: rounded(weight), parts };
}

/** An orbit's part of the mean of λ^α, over the exact mean α! d! / (|α| + d)!. */
function relativeMoment(
  orbit: Orbit,
  [weight, ...free]: bigint[],
  powers: readonly number[],
): bigint {
  const values = coordinates(orbit, free);
  const points = permutations(orbit.parts.flatMap(({ repeats }, k) => Array(repeats).fill(k)));
  const factors = (point: number[]): bigint[] =>
    point.flatMap((part, vertex) => Array(powers[vertex]).fill(values[part]));
  const total = sum(points.map((point) => factors(point).reduce(times, weight)));
  const dimension = powers.length - 1;
  const numerator = powers.map(factorial).reduce((a, b) => a * b, factorial(dimension));
  const denominator = factorial(powers.reduce((a, b) => a + b, dimension));
  return (total * denominator) / (numerator * BigInt(points.length));
}

/** Jᵀ (J Jᵀ)⁻¹ r by Gauss-Jordan elimination, for the matrix J with these columns. */
function shortestSolution(columns: bigint[][], residual: bigint[]): bigint[] {
  const rows = residual.map((_, row) => columns.map((column) => column[row]));
  let system = rows.map((row, i) => [...rows.map((other) => dot(row, other)), residual[i]]);
  for (let pivot = 0; pivot < rows.length; pivot++) {
    const unit = system[pivot].map((entry) => over(entry, system[pivot][pivot]));
    system = system.map((row, i) =>
      i === pivot ? unit : row.map((entry, j) => entry - times(row[pivot], unit[j])),
    );
  }
  const multipliers = system.map((row) => row[rows.length]);
  return columns.map((column) => dot(column, multipliers));
}
