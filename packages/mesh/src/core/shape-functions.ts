import { lattice } from "./simplex.ts";

/**
 * The Lagrange basis on the points of `lattice`. For the point α it is the product over k of
 * L(α_k, λ_k), where L(m, λ) = Π_{j<m} (order · λ − j) / (j + 1) (Silvester, 1969).
 */
export class ShapeFunctions {
  readonly count: number;
  /** One value per function, as of the last `evaluate`. */
  readonly values: Float64Array;
  /** `dimension` derivatives per function, as of the last `differentiate`. */
  readonly gradients: Float64Array;
  readonly #dimension: number;
  readonly #order: number;
  /** For each function and each k, the place of L(α_k, λ_k) in the two tables below. */
  readonly #places: Int32Array;
  readonly #factors: Float64Array;
  readonly #slopes: Float64Array;

  constructor(dimension: number, order: number) {
    const points = lattice(dimension, order);
    this.count = points.length;
    this.values = new Float64Array(this.count);
    this.gradients = new Float64Array(this.count * dimension);
    this.#dimension = dimension;
    this.#order = order;
    this.#places = Int32Array.from(
      points.flatMap((point) => point.map((part, k) => k * (order + 1) + part)),
    );
    this.#factors = new Float64Array((dimension + 1) * (order + 1));
    this.#slopes = new Float64Array(this.#factors.length);
  }

  /** Fills `values` for a point of the reference cell. */
  evaluate(reference: ArrayLike<number>): Float64Array {
    this.#tabulate(reference);
    const corners = this.#dimension + 1;
    for (let node = 0; node < this.count; node++) {
      let product = 1;
      for (let k = 0; k < corners; k++) product *= this.#factors[this.#places[node * corners + k]];
      this.values[node] = product;
    }
    return this.values;
  }

  /** Fills `gradients` for a point of the reference cell. */
  differentiate(reference: ArrayLike<number>): Float64Array {
    this.#tabulate(reference);
    const dimension = this.#dimension;
    for (let node = 0; node < this.count; node++) {
      const first = this.#partial(node, 0);
      for (let k = 0; k < dimension; k++) {
        this.gradients[node * dimension + k] = this.#partial(node, k + 1) - first;
      }
    }
    return this.gradients;
  }

  /** The derivative of one function by the barycentric coordinate of `corner`. */
  #partial(node: number, corner: number): number {
    const corners = this.#dimension + 1;
    let product = 1;
    for (let k = 0; k < corners; k++) {
      const place = this.#places[node * corners + k];
      product *= k === corner ? this.#slopes[place] : this.#factors[place];
    }
    return product;
  }

  #tabulate(reference: ArrayLike<number>): void {
    const order = this.#order;
    const factors = this.#factors;
    const slopes = this.#slopes;
    let rest = 1;
    for (let k = this.#dimension; k >= 0; k--) {
      const lambda = k === 0 ? rest : reference[k - 1];
      rest -= lambda;
      const base = k * (order + 1);
      factors[base] = 1;
      for (let j = 0; j < order; j++) {
        const term = order * lambda - j;
        factors[base + j + 1] = (factors[base + j] * term) / (j + 1);
        slopes[base + j + 1] = (slopes[base + j] * term + factors[base + j] * order) / (j + 1);
      }
    }
  }
}

/** The points of `lattice` in reference coordinates. */
export function latticePoints(dimension: number, order: number): number[][] {
  return lattice(dimension, order).map((point) => point.slice(1).map((part) => part / order));
}
