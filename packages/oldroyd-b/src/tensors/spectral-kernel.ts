import { Eigensystem } from "./eigensystem.ts";
import { upperEntries } from "./entries.ts";

/** A smooth, increasing function of one eigenvalue. */
export interface ScalarFunction {
  value(a: number): number;
  /** (f(a) − f(b)) / (a − b), without cancellation, and f′(a) where they are equal. */
  slope(a: number, b: number): number;
  /** f″. */
  curvature(a: number): number;
  /** A distance from a over which the slope changes markedly. */
  scale(a: number): number;
}

/** Here the cancellation in a second difference, and the error of f″/2 in its place, are both 1e-11. */
export const CONFLUENT = 1e-5;

/** A function f of symmetric matrices, which are packed from the diagonal on, row by row. */
export interface MatrixKernel {
  /** The number of packed entries. */
  readonly count: number;
  /** f(H). */
  value(matrix: Float64Array, out: Float64Array): void;
  /** The matrix ∂f(H)ₖ/∂Hₗ row by row, or its inverse. */
  derivative(matrix: Float64Array, inverted: boolean, out: Float64Array): void;
  /** The derivative of that matrix along each Hₘ, laid out [k][l][m]. */
  secondDerivative(matrix: Float64Array, inverted: boolean, out: Float64Array): void;
}

/**
 * f(H) and its first two derivatives for a small symmetric matrix, by the formulas of Daleckii and
 * Krein (1965). They hold divided differences of f, and so are regular at equal eigenvalues.
 */
export class SpectralKernel implements MatrixKernel {
  readonly count: number;
  readonly #function: ScalarFunction;
  readonly #eigen: Eigensystem;
  readonly #rows: Int32Array;
  readonly #columns: Int32Array;
  /** For each packed entry, its symmetric unit matrix in the basis of the eigenvectors. */
  readonly #units: Float64Array;
  /** Those, times the slopes' reciprocals when the map is inverted. */
  readonly #weighted: Float64Array;
  readonly #slopes: Float64Array;
  readonly #bends: Float64Array;
  readonly #product: Float64Array;

  constructor(scalarFunction: ScalarFunction, size: number) {
    const entries = upperEntries(size);
    this.count = entries.length;
    this.#function = scalarFunction;
    this.#eigen = new Eigensystem(size);
    this.#rows = Int32Array.from(entries, ([row]) => row);
    this.#columns = Int32Array.from(entries, ([, column]) => column);
    this.#units = new Float64Array(this.count * size * size);
    this.#weighted = new Float64Array(this.#units.length);
    this.#slopes = new Float64Array(size * size);
    this.#bends = new Float64Array(size ** 3);
    this.#product = new Float64Array(size * size);
  }

  value(matrix: Float64Array, out: Float64Array): void {
    const { size, values, vectors } = this.#eigen;
    this.#eigen.decompose(matrix);
    for (let i = 0; i < size; i++) values[i] = this.#function.value(values[i]);
    for (let k = 0; k < this.count; k++) {
      const row = this.#rows[k] * size;
      const column = this.#columns[k] * size;
      let sum = 0;
      for (let i = 0; i < size; i++) sum += vectors[row + i] * values[i] * vectors[column + i];
      out[k] = sum;
    }
  }

  derivative(matrix: Float64Array, inverted: boolean, out: Float64Array): void {
    const { count } = this;
    const units = this.#units;
    const slopes = this.#slopes;
    const product = this.#product;
    const area = product.length;
    this.#prepare(matrix);
    for (let l = 0; l < count; l++) {
      for (let e = 0; e < area; e++)
        product[e] = inverted ? units[l * area + e] / slopes[e] : units[l * area + e] * slopes[e];
      this.#rotateBack(units, out, l, count);
    }
  }

  secondDerivative(matrix: Float64Array, inverted: boolean, out: Float64Array): void {
    const { count } = this;
    const area = this.#product.length;
    this.#prepare(matrix);
    this.#findBends();
    // d(A⁻¹) = −A⁻¹ dA A⁻¹.
    for (let e = 0; e < this.#units.length; e++)
      this.#weighted[e] = inverted ? this.#units[e] / this.#slopes[e % area] : this.#units[e];
    for (let l = 0; l < count; l++) {
      for (let m = 0; m < count; m++) {
        this.#multiply(l * area, m * area, inverted ? -2 : 2);
        this.#rotateBack(this.#weighted, out, l * count + m, count * count);
      }
    }
  }

  #prepare(matrix: Float64Array): void {
    const { size, values, vectors } = this.#eigen;
    const slopes = this.#slopes;
    this.#eigen.decompose(matrix);
    for (let i = 0; i < size; i++) {
      for (let j = i; j < size; j++)
        slopes[i * size + j] = slopes[j * size + i] = this.#function.slope(values[i], values[j]);
    }
    for (let k = 0, place = 0; k < this.count; k++) {
      const row = this.#rows[k] * size;
      const column = this.#columns[k] * size;
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < size; j++) {
          const mirrored = row === column ? 0 : vectors[column + i] * vectors[row + j];
          this.#units[place++] = vectors[row + i] * vectors[column + j] + mirrored;
        }
      }
    }
  }

  /** The second divided differences, which are symmetric in their three eigenvalues. */
  #findBends(): void {
    const { size } = this.#eigen;
    const bends = this.#bends;
    for (let i = 0; i < size; i++) {
      for (let p = i; p < size; p++) {
        for (let j = p; j < size; j++) {
          const bend = this.#bend(i, p, j);
          bends[(i * size + p) * size + j] = bends[(j * size + p) * size + i] = bend;
          bends[(p * size + i) * size + j] = bends[(j * size + i) * size + p] = bend;
          bends[(i * size + j) * size + p] = bends[(p * size + j) * size + i] = bend;
        }
      }
    }
  }

  /** Divides by the widest of the three gaps. */
  #bend(i: number, p: number, j: number): number {
    const { size, values } = this.#eigen;
    const gap = values[i] - values[j];
    const widest = Math.max(Math.abs(values[i] - values[p]), Math.abs(values[p] - values[j]));
    if (widest > Math.abs(gap)) return this.#bend(p, j, i);
    const mean = (values[i] + values[p] + values[j]) / 3;
    if (Math.abs(gap) < CONFLUENT * this.#function.scale(mean))
      return this.#function.curvature(mean) / 2;
    return (this.#slopes[i * size + p] - this.#slopes[p * size + j]) / gap;
  }

  /** productᵢⱼ = factor Σₚ f[hᵢ, hₚ, hⱼ] Xᵢₚ Yₚⱼ. */
  #multiply(left: number, right: number, factor: number): void {
    const { size } = this.#eigen;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) {
        let sum = 0;
        for (let p = 0; p < size; p++) {
          const pair = this.#weighted[left + i * size + p] * this.#units[right + p * size + j];
          sum += this.#bends[(i * size + p) * size + j] * pair;
        }
        this.#product[i * size + j] = factor * sum;
      }
    }
  }

  /** Writes the packed entries of the product's symmetric part, in the original basis. */
  #rotateBack(units: Float64Array, out: Float64Array, start: number, stride: number): void {
    const product = this.#product;
    for (let k = 0; k < this.count; k++) {
      let sum = 0;
      for (let e = 0; e < product.length; e++) sum += units[k * product.length + e] * product[e];
      out[start + k * stride] = this.#rows[k] === this.#columns[k] ? sum : sum / 2;
    }
  }
}
