import { CellMap, type Mesh } from "../core/index.ts";
import { invert } from "../core/small-matrix.ts";

const MOST_NEWTON_STEPS = 20;

/** Finds barycentric coordinates of points in straight or curved cells. No call allocates. */
export class InverseMap {
  /** The current point; `reference` is a view of all but its first entry. */
  readonly barycentric: Float64Array;
  readonly reference: Float64Array;
  /** The current point's position, as of the last `linearize`. */
  readonly position: Float64Array;
  /** ∇λ of each corner at the current point, as of the last `linearize`. */
  readonly gradients: Float64Array;
  readonly #dimension: number;
  readonly #isCurved: boolean;
  readonly #map: CellMap;
  readonly #jacobian = new Float64Array(9);
  readonly #inverse: Float64Array;
  /** The least change of a barycentric coordinate that is not round-off, for each corner. */
  readonly noise: Float64Array;

  constructor(mesh: Mesh) {
    const { dimension } = mesh;
    this.#dimension = dimension;
    this.#isCurved = mesh.order > 1;
    this.#map = new CellMap(mesh);
    this.barycentric = new Float64Array(dimension + 1);
    this.reference = this.barycentric.subarray(1);
    this.position = new Float64Array(dimension);
    this.gradients = new Float64Array((dimension + 1) * dimension);
    this.#inverse = this.gradients.subarray(dimension);
    this.noise = new Float64Array(dimension + 1);
  }

  /** Makes a reference point the current one. */
  set(reference: ArrayLike<number>): void {
    let rest = 1;
    for (let k = 0; k < this.#dimension; k++) {
      this.reference[k] = reference[k];
      rest -= reference[k];
    }
    this.barycentric[0] = rest;
  }

  /** Updates `position`, `gradients` and `noise` for the current point in this cell. */
  linearize(cell: number): void {
    this.#map.point(cell, this.reference, this.position);
    this.#map.jacobian(cell, this.reference, this.#jacobian);
    this.#differentiate();
  }

  /** Makes `point` the current one, inside the cell or not. False if the search did not converge. */
  invert(cell: number, point: ArrayLike<number>): boolean {
    const { barycentric } = this;
    for (let k = 0; k < barycentric.length; k++) barycentric[k] = 1 / barycentric.length;
    this.#map.straightPoint(cell, this.reference, this.position);
    this.#map.straightJacobian(cell, this.#jacobian);
    this.#differentiate();
    this.#stepTowards(point);
    if (!this.#isCurved) return true;
    // A curved map means nothing far from its cell, so Newton's method starts inside.
    this.clamp();
    return this.converge(cell, point);
  }

  /** As `invert`, by Newton's method from the current point. */
  converge(cell: number, point: ArrayLike<number>): boolean {
    for (let step = 0; step < MOST_NEWTON_STEPS; step++) {
      this.linearize(cell);
      if (this.#stepTowards(point)) return true;
      if (!(this.barycentric[this.leastCorner()] > -2)) return false;
    }
    return false;
  }

  /** The corner with the least coordinate: a point outside lies beyond the opposite facet. */
  leastCorner(): number {
    const { barycentric } = this;
    let least = 0;
    for (let k = 1; k < barycentric.length; k++) if (barycentric[k] < barycentric[least]) least = k;
    return least;
  }

  /** Whether the current point is in the cell, to round-off. */
  isInside(): boolean {
    for (let k = 0; k <= this.#dimension; k++) {
      if (!(this.barycentric[k] >= -this.noise[k])) return false;
    }
    return true;
  }

  /** Brings the current point into the cell. */
  clamp(): void {
    const { barycentric } = this;
    let sum = 0;
    for (let k = 0; k < barycentric.length; k++) {
      barycentric[k] = Math.max(barycentric[k], 0);
      sum += barycentric[k];
    }
    for (let k = 0; k < barycentric.length; k++) barycentric[k] /= sum;
  }

  #differentiate(): void {
    const dimension = this.#dimension;
    const { gradients, position } = this;
    invert(dimension, this.#jacobian, this.#inverse);
    for (let axis = 0; axis < dimension; axis++) {
      let sum = 0;
      for (let k = 1; k <= dimension; k++) sum += gradients[k * dimension + axis];
      gradients[axis] = -sum;
    }
    for (let k = 0; k <= dimension; k++) {
      let sensitivity = 0;
      for (let axis = 0; axis < dimension; axis++) {
        sensitivity += Math.abs(gradients[k * dimension + axis] * position[axis]);
      }
      // The cap matters where a curved cell's map is singular at a corner.
      this.noise[k] = Math.min(1e-13 + 8 * Number.EPSILON * sensitivity, 1e-4);
    }
  }

  /** One Newton step. Returns whether it was so short that the next would be round-off. */
  #stepTowards(point: ArrayLike<number>): boolean {
    const dimension = this.#dimension;
    let isShort = true;
    for (let k = 0; k <= dimension; k++) {
      let change = 0;
      for (let axis = 0; axis < dimension; axis++) {
        change += this.gradients[k * dimension + axis] * (point[axis] - this.position[axis]);
      }
      this.barycentric[k] += change;
      if (!(Math.abs(change) <= 1e-8 + this.noise[k])) isShort = false;
    }
    return isShort;
  }
}
