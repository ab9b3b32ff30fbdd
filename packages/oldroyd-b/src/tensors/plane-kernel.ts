import { CONFLUENT, type MatrixKernel, type ScalarFunction } from "./spectral-kernel.ts";

/** Below this, the squares that give a radius lose digits by underflow. */
const NO_DIRECTION = 1e-150;

/**
 * As `SpectralKernel` for two rows, where the eigenvectors are known and most work is done.
 * A symmetric matrix is held by its entries (1, 1), (1, 2) and (2, 2) in their basis.
 */
export class PlaneKernel implements MatrixKernel {
  readonly count = 3;
  readonly #function: ScalarFunction;
  /** The greater and the lesser eigenvalue, then the cosine and sine of twice the first axis's angle. */
  readonly #frame = new Float64Array(4);
  /** The unit matrices of xx, xy and yy. */
  readonly #units = new Float64Array(9);
  readonly #slopes = new Float64Array(3);

  constructor(scalarFunction: ScalarFunction) {
    this.#function = scalarFunction;
  }

  value(matrix: Float64Array, out: Float64Array): void {
    this.#diagonalise(matrix);
    const frame = this.#frame;
    this.#rotateBack(this.#function.value(frame[0]), 0, this.#function.value(frame[1]), out, 0, 1);
  }

  derivative(matrix: Float64Array, inverted: boolean, out: Float64Array): void {
    this.#prepare(matrix);
    const units = this.#units;
    const first = inverted ? 1 / this.#slopes[0] : this.#slopes[0];
    const mixed = inverted ? 1 / this.#slopes[1] : this.#slopes[1];
    const second = inverted ? 1 / this.#slopes[2] : this.#slopes[2];
    for (let l = 0, u = 0; l < 3; l++, u += 3)
      this.#rotateBack(first * units[u], mixed * units[u + 1], second * units[u + 2], out, l, 3);
  }

  secondDerivative(matrix: Float64Array, inverted: boolean, out: Float64Array): void {
    this.#prepare(matrix);
    const units = this.#units;
    const slopes = this.#slopes;
    const greater = this.#frame[0];
    const lesser = this.#frame[1];
    const curvature1 = this.#function.curvature(greater);
    const curvature2 = this.#function.curvature(lesser);
    const gap = greater - lesser;
    const isConfluent = gap < CONFLUENT * this.#function.scale(greater);
    const bend1 = isConfluent ? (2 * curvature1 + curvature2) / 6 : (slopes[0] - slopes[1]) / gap;
    const bend2 = isConfluent ? (curvature1 + 2 * curvature2) / 6 : (slopes[1] - slopes[2]) / gap;
    // d(A⁻¹) = −A⁻¹ dA A⁻¹.
    const sign = inverted ? -1 : 1;
    const first = inverted ? 1 / slopes[0] : 1;
    const mixed = inverted ? 1 / slopes[1] : 1;
    const second = inverted ? 1 / slopes[2] : 1;
    for (let l = 0; l < 3; l++) {
      const x11 = sign * first * units[3 * l];
      const x12 = sign * mixed * units[3 * l + 1];
      const x22 = sign * second * units[3 * l + 2];
      for (let m = 0; m < 3; m++) {
        const y11 = units[3 * m];
        const y12 = units[3 * m + 1];
        const y22 = units[3 * m + 2];
        const z11 = curvature1 * x11 * y11 + 2 * bend1 * x12 * y12;
        const z12 = bend1 * (x11 * y12 + x12 * y11) + bend2 * (x12 * y22 + x22 * y12);
        const z22 = curvature2 * x22 * y22 + 2 * bend2 * x12 * y12;
        this.#rotateBack(first * z11, mixed * z12, second * z22, out, 3 * l + m, 9);
      }
    }
  }

  #diagonalise(matrix: Float64Array): void {
    const frame = this.#frame;
    const mean = (matrix[0] + matrix[2]) / 2;
    const half = (matrix[0] - matrix[2]) / 2;
    const radius = Math.sqrt(half * half + matrix[1] * matrix[1]);
    frame[0] = mean + radius;
    frame[1] = mean - radius;
    const isIsotropic = radius < NO_DIRECTION;
    frame[2] = isIsotropic ? 1 : half / radius;
    frame[3] = isIsotropic ? 0 : matrix[1] / radius;
  }

  #prepare(matrix: Float64Array): void {
    this.#diagonalise(matrix);
    const frame = this.#frame;
    const units = this.#units;
    this.#slopes[0] = this.#function.slope(frame[0], frame[0]);
    this.#slopes[1] = this.#function.slope(frame[0], frame[1]);
    this.#slopes[2] = this.#function.slope(frame[1], frame[1]);
    units[0] = units[8] = (1 + frame[2]) / 2;
    units[2] = units[6] = (1 - frame[2]) / 2;
    units[1] = -frame[3] / 2;
    units[7] = frame[3] / 2;
    units[3] = frame[3];
    units[4] = frame[2];
    units[5] = -frame[3];
  }

  /** Writes xx, xy and yy. */
  #rotateBack(
    z11: number,
    z12: number,
    z22: number,
    out: Float64Array,
    start: number,
    stride: number,
  ): void {
    const cosine = this.#frame[2];
    const sine = this.#frame[3];
    const mean = (z11 + z22) / 2;
    const along = (z11 - z22) / 2;
    const half = cosine * along - sine * z12;
    out[start] = mean + half;
    out[start + stride] = sine * along + cosine * z12;
    out[start + 2 * stride] = mean - half;
  }
}
