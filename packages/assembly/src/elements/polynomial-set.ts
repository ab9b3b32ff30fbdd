import { type Monomial, monomialAt, monomials, timesCoordinate } from "./monomials.ts";

/** Scalar polynomials on a simplex, as combinations of the barycentric monomials of one degree. */
export class PolynomialSet {
  readonly #dimension: number;
  readonly #degree: number;
  readonly #terms: readonly Monomial[];
  readonly #rows: readonly Float64Array[];
  readonly #derivatives: PolynomialSet[] = [];
  readonly #barycentric: number[];
  readonly #termValues: Float64Array;

  /** Each row holds one polynomial's coefficients of `monomials(dimension, degree)`. */
  constructor(dimension: number, degree: number, rows: readonly Float64Array[]) {
    this.#dimension = dimension;
    this.#degree = degree;
    this.#terms = monomials(dimension, degree);
    this.#rows = rows;
    this.#barycentric = new Array<number>(dimension + 1).fill(Number.NaN);
    this.#termValues = new Float64Array(this.#terms.length);
  }

  /** The derivatives of the polynomials along a reference axis. */
  derivative(axis: number): PolynomialSet {
    this.#derivatives[axis] ??= this.#differentiate(axis + 1);
    return this.#derivatives[axis];
  }

  /** The values at reference points, laid out [point][polynomial]. */
  tabulate(points: Float64Array, out?: Float64Array): Float64Array {
    const rows = this.#rows;
    const termValues = this.#termValues;
    const pointCount = points.length / this.#dimension;
    const table = out ?? new Float64Array(pointCount * rows.length);
    for (let point = 0; point < pointCount; point++) {
      this.#evaluateTerms(points, point);
      for (let index = 0; index < rows.length; index++) {
        const row = rows[index];
        let sum = 0;
        for (let term = 0; term < row.length; term++) sum += row[term] * termValues[term];
        table[point * rows.length + index] = sum;
      }
    }
    return table;
  }

  #evaluateTerms(points: Float64Array, point: number): void {
    const barycentric = this.#barycentric;
    barycentric[0] = 1;
    for (let axis = 0; axis < this.#dimension; axis++) {
      barycentric[axis + 1] = points[point * this.#dimension + axis];
      barycentric[0] -= barycentric[axis + 1];
    }
    for (let term = 0; term < this.#terms.length; term++) {
      this.#termValues[term] = monomialAt(this.#terms[term], barycentric);
    }
  }

  /** The axis from vertex 0 to `vertex` has the derivative ∂/∂λ_vertex − ∂/∂λ₀. */
  #differentiate(vertex: number): PolynomialSet {
    const places = new Map(this.#terms.map((term, place) => [term.join(), place]));
    const placeOf = (term: Monomial): number => places.get(term.join()) as number;
    const lowerTerms = monomials(this.#dimension, this.#degree - 1);
    const rising = lowerTerms.map((term) => placeOf(timesCoordinate(term, vertex)));
    const falling = lowerTerms.map((term) => placeOf(timesCoordinate(term, 0)));
    const rows = this.#rows.map((row) =>
      Float64Array.from(
        lowerTerms,
        (term, k) => (term[vertex] + 1) * row[rising[k]] - (term[0] + 1) * row[falling[k]],
      ),
    );
    return new PolynomialSet(this.#dimension, this.#degree - 1, rows);
  }
}
