import { collapsedRule } from "../../src/quadrature/gauss-jacobi.ts";

/** q = (generator · q_parent − Σ overlaps[i] · q_i) / norm. */
interface Recurrence {
  readonly generator: number;
  readonly parent: number;
  readonly overlaps: Float64Array;
  readonly norm: number;
}

/**
 * The polynomials up to a degree that no permutation of the vertices changes. A symmetric rule that
 * is exact for these is exact for all (Sobolev 1962). They are products of the power sums
 * Σ (λ − centroid)^r, r = 2 … d + 1, made orthonormal in the mean by Arnoldi's process; q₀ = 1.
 */
export class Invariants {
  readonly dimension: number;
  readonly size: number;
  readonly #recurrences: Recurrence[] = [];

  constructor(dimension: number, degree: number) {
    this.dimension = dimension;
    const products = productsUpTo(dimension, degree);
    this.size = products.length;
    const { shares, generators } = sample(dimension, 2 * degree);
    const samples = [shares.map(() => 1)];
    for (const powers of products.slice(1)) {
      const generator = powers.findIndex((power) => power > 0);
      const lower = powers.with(generator, powers[generator] - 1).join();
      const parent = products.findIndex((other) => other.join() === lower);
      const next = samples[parent].map((value, point) => value * generators[point][generator]);
      this.#recurrences.push({ generator, parent, ...orthonormalize(next, samples, shares) });
      samples.push(next);
    }
  }

  /** The polynomials at a point with these power sums. */
  values(sums: readonly number[]): Float64Array {
    const values = new Float64Array(this.size);
    values[0] = 1;
    return this.#recur(values, sums, () => 0);
  }

  /** Their rates of change at that point, when the power sums change at the given rates. */
  slopes(sums: readonly number[], values: Float64Array, rates: readonly number[]): Float64Array {
    const source = ({ generator, parent }: Recurrence): number => rates[generator] * values[parent];
    return this.#recur(new Float64Array(this.size), sums, source);
  }

  #recur(
    out: Float64Array,
    sums: readonly number[],
    source: (step: Recurrence) => number,
  ): Float64Array {
    for (let index = 1; index < this.size; index++) {
      const step = this.#recurrences[index - 1];
      const { overlaps } = step;
      let sum = sums[step.generator] * out[step.parent] + source(step);
      for (let earlier = 0; earlier < index; earlier++) sum -= overlaps[earlier] * out[earlier];
      out[index] = sum / step.norm;
    }
    return out;
  }
}

/** Σ (λ − centroid)^r for r = 2 … d + 1 at a point in barycentric coordinates. */
export function powerSums(point: readonly number[]): number[] {
  const sums = new Array<number>(point.length - 1).fill(0);
  for (const coordinate of point) {
    const offset = coordinate - 1 / point.length;
    let power = offset;
    for (let index = 0; index < sums.length; index++) {
      power *= offset;
      sums[index] += power;
    }
  }
  return sums;
}

/** The exponents of every product of `count` power sums up to this degree, by rising degree. */
function productsUpTo(count: number, degree: number): number[][] {
  const degreeOf = (powers: number[]): number =>
    powers.reduce((sum, power, index) => sum + power * (index + 2), 0);
  const exponents = Array.from({ length: degree + 1 }, (_, power) => power);
  let products: number[][] = [[]];
  for (let index = 0; index < count; index++) {
    products = products
      .flatMap((powers) => exponents.map((power) => [...powers, power]))
      .filter((powers) => degreeOf(powers) <= degree);
  }
  return products.sort((a, b) => degreeOf(a) - degreeOf(b));
}

function sample(dimension: number, degree: number): { shares: number[]; generators: number[][] } {
  const { points, weights } = collapsedRule(dimension, degree);
  const measure = weights.reduce((sum, weight) => sum + weight);
  const generators = Array.from(weights, (_, index) => {
    const point = points.subarray(index * dimension, (index + 1) * dimension);
    return powerSums([point.reduce((rest, coordinate) => rest - coordinate, 1), ...point]);
  });
  return { shares: Array.from(weights, (weight) => weight / measure), generators };
}

/** Gram-Schmidt, in place and twice over, since once leaves too much round-off. */
function orthonormalize(
  next: number[],
  earlier: readonly number[][],
  shares: readonly number[],
): Pick<Recurrence, "overlaps" | "norm"> {
  const productWith = (other: number[]): number =>
    shares.reduce((sum, share, point) => sum + share * next[point] * other[point], 0);
  const overlaps = new Float64Array(earlier.length);
  for (let pass = 0; pass < 2; pass++) {
    for (const [index, other] of earlier.entries()) {
      const overlap = productWith(other);
      overlaps[index] += overlap;
      for (let point = 0; point < next.length; point++) next[point] -= overlap * other[point];
    }
  }
  const norm = Math.sqrt(productWith(next));
  for (let point = 0; point < next.length; point++) next[point] /= norm;
  return { overlaps, norm };
}
