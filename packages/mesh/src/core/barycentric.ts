import { CellMap } from "./cell-map.ts";
import type { MeshData } from "./mesh.ts";
import { invert } from "./small-matrix.ts";

/** The gradients of the barycentric coordinates of one cell at a time, taken as straight. */
export class BarycentricGradients {
  /** `dimension` numbers for each corner of the cell last given to `update`. */
  readonly values: Float64Array;
  readonly #dimension: number;
  readonly #map: CellMap;
  readonly #jacobian = new Float64Array(9);
  readonly #inverse: Float64Array;

  constructor(mesh: MeshData) {
    this.#dimension = mesh.dimension;
    this.#map = new CellMap(mesh);
    this.values = new Float64Array((mesh.dimension + 1) * mesh.dimension);
    this.#inverse = this.values.subarray(mesh.dimension);
  }

  /** Moves to a cell, and returns its Jacobian determinant. */
  update(cell: number): number {
    const dimension = this.#dimension;
    this.#map.straightJacobian(cell, this.#jacobian);
    const volume = invert(dimension, this.#jacobian, this.#inverse);
    for (let axis = 0; axis < dimension; axis++) {
      let sum = 0;
      for (let k = 0; k < dimension; k++) sum += this.#inverse[k * dimension + axis];
      this.values[axis] = -sum;
    }
    return volume;
  }

  /** ∇λ_a · ∇λ_b. */
  product(a: number, b: number): number {
    const dimension = this.#dimension;
    let sum = 0;
    for (let axis = 0; axis < dimension; axis++) {
      sum += this.values[a * dimension + axis] * this.values[b * dimension + axis];
    }
    return sum;
  }
}
