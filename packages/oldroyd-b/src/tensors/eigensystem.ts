/** Jacobi's method converges quadratically, and needs at most five sweeps at these sizes. */
const MOST_SWEEPS = 12;
/** An entry this small against its two diagonal entries changes no eigenvalue. */
const NEGLIGIBLE = 1e-18;

/** Diagonalises small symmetric matrices by Jacobi's rotations, without allocating. */
export class Eigensystem {
  readonly size: number;
  /** In no particular order. */
  readonly values: Float64Array;
  /** Row by row; column k belongs to value k. */
  readonly vectors: Float64Array;
  readonly #matrix: Float64Array;

  constructor(size: number) {
    this.size = size;
    this.values = new Float64Array(size);
    this.vectors = new Float64Array(size * size);
    this.#matrix = new Float64Array(size * size);
  }

  /** Takes the entries from the diagonal on, row by row. */
  decompose(upper: Float64Array): void {
    const { size, values, vectors } = this;
    const matrix = this.#matrix;
    for (let row = 0, k = 0; row < size; row++) {
      for (let column = row; column < size; column++, k++) {
        matrix[row * size + column] = matrix[column * size + row] = upper[k];
        vectors[row * size + column] = vectors[column * size + row] = row === column ? 1 : 0;
      }
    }
    for (let sweep = 0; sweep < MOST_SWEEPS && this.#sweep(); sweep++);
    for (let k = 0; k < size; k++) values[k] = matrix[k * size + k];
  }

  /** Gives whether anything was left to rotate. */
  #sweep(): boolean {
    const { size } = this;
    const matrix = this.#matrix;
    let hasRotated = false;
    for (let p = 0; p < size; p++) {
      for (let q = p + 1; q < size; q++) {
        const diagonal = Math.abs(matrix[p * size + p]) + Math.abs(matrix[q * size + q]);
        if (Math.abs(matrix[p * size + q]) <= NEGLIGIBLE * diagonal) continue;
        this.#rotate(p, q);
        hasRotated = true;
      }
    }
    return hasRotated;
  }

  /** Makes the entry (p, q) zero, by the smaller of the two angles that do. */
  #rotate(p: number, q: number): void {
    const { size, vectors } = this;
    const matrix = this.#matrix;
    const entry = matrix[p * size + q];
    const ratio = (matrix[q * size + q] - matrix[p * size + p]) / (2 * entry);
    const tangent = (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.sqrt(1 + ratio * ratio));
    const cosine = 1 / Math.sqrt(1 + tangent * tangent);
    const sine = tangent * cosine;
    matrix[p * size + p] -= tangent * entry;
    matrix[q * size + q] += tangent * entry;
    matrix[p * size + q] = matrix[q * size + p] = 0;
    for (let k = 0; k < size; k++) {
      const left = vectors[k * size + p];
      const right = vectors[k * size + q];
      vectors[k * size + p] = cosine * left - sine * right;
      vectors[k * size + q] = sine * left + cosine * right;
      if (k === p || k === q) continue;
      const first = matrix[k * size + p];
      const second = matrix[k * size + q];
      matrix[k * size + p] = matrix[p * size + k] = cosine * first - sine * second;
      matrix[k * size + q] = matrix[q * size + k] = sine * first + cosine * second;
    }
  }
}
