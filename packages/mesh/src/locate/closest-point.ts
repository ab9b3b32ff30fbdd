import { CellMap, localEntities, type Mesh } from "../core/index.ts";
import { invert, multiply } from "../core/small-matrix.ts";

const MOST_STEPS = 40;

/** Finds the point of a cell that is closest to a given one. No call allocates. */
export class ClosestPoint {
  /** The answer of the last `find`, in reference coordinates. */
  readonly reference: Float64Array;
  readonly #dimension: number;
  readonly #isCurved: boolean;
  readonly #map: CellMap;
  /** The corners of every vertex, edge and face of a cell, and of the cell. */
  readonly #faces: (readonly number[])[] = [];
  /** The corners of the cell as linearised, three numbers each, with the given point as origin. */
  readonly #corners = new Float64Array(12);
  readonly #edges = new Float64Array(9);
  readonly #matrix = new Float64Array(9);
  readonly #inverse = new Float64Array(9);
  readonly #vector = new Float64Array(3);
  readonly #weights = new Float64Array(3);
  readonly #best = new Float64Array(4);

  constructor(mesh: Mesh) {
    const { dimension } = mesh;
    this.#dimension = dimension;
    this.#isCurved = mesh.order > 1;
    this.#map = new CellMap(mesh);
    this.reference = new Float64Array(dimension);
    for (let k = 0; k <= dimension; k++) this.#faces.push(...localEntities(dimension, k));
  }

  /** Returns the distance. A curved cell is linearised again at each answer (Gauss-Newton). */
  find(cell: number, point: ArrayLike<number>): number {
    const dimension = this.#dimension;
    const { reference } = this;
    for (let k = 0; k < dimension; k++) reference[k] = 1 / (dimension + 1);
    for (let step = 0; step < MOST_STEPS; step++) {
      this.#linearize(cell, point);
      this.#searchFaces();
      let change = 0;
      for (let k = 0; k < dimension; k++) {
        change += Math.abs(this.#best[k + 1] - reference[k]);
        reference[k] = this.#best[k + 1];
      }
      if (!this.#isCurved || change < 1e-13) break;
    }
    this.#map.point(cell, reference, this.#vector);
    let squared = 0;
    for (let axis = 0; axis < dimension; axis++) squared += (this.#vector[axis] - point[axis]) ** 2;
    return Math.sqrt(squared);
  }

  #linearize(cell: number, point: ArrayLike<number>): void {
    const dimension = this.#dimension;
    const jacobian = this.#matrix;
    this.#map.point(cell, this.reference, this.#vector);
    this.#map.jacobian(cell, this.reference, jacobian);
    multiply(dimension, jacobian, this.reference, this.#weights);
    for (let axis = 0; axis < dimension; axis++) {
      const origin = this.#vector[axis] - point[axis] - this.#weights[axis];
      this.#corners[axis] = origin;
      for (let k = 0; k < dimension; k++) {
        this.#corners[3 * (k + 1) + axis] = origin + jacobian[axis * dimension + k];
      }
    }
  }

  /** The closest point is the projection onto one of the faces that contain their projection. */
  #searchFaces(): void {
    let least = Infinity;
    for (const face of this.#faces) {
      const size = face.length - 1;
      this.#project(face);
      let rest = 1;
      let isInside = true;
      for (let k = 0; k < size; k++) {
        rest -= this.#weights[k];
        isInside &&= this.#weights[k] >= 0 && rest >= 0;
      }
      if (!isInside) continue;
      let squared = 0;
      for (let axis = 0; axis < 3; axis++) {
        let offset = this.#corners[3 * face[0] + axis];
        for (let k = 0; k < size; k++) offset += this.#weights[k] * this.#edges[3 * k + axis];
        squared += offset * offset;
      }
      // Near a corner the distances tie to round-off, and the larger face is then the more exact.
      if (!(squared <= least * (1 + 4 * Number.EPSILON))) continue;
      least = squared;
      for (let k = 0; k < 4; k++) this.#best[k] = 0;
      this.#best[face[0]] = rest;
      for (let k = 0; k < size; k++) this.#best[face[k + 1]] = this.#weights[k];
    }
  }

  /** Solves the normal equations for the weights of the face's edges. */
  #project(face: readonly number[]): void {
    const size = face.length - 1;
    if (size === 0) return;
    const corners = this.#corners;
    const edges = this.#edges;
    for (let i = 0; i < size; i++) {
      this.#vector[i] = 0;
      for (let axis = 0; axis < 3; axis++) {
        edges[3 * i + axis] = corners[3 * face[i + 1] + axis] - corners[3 * face[0] + axis];
        this.#vector[i] -= edges[3 * i + axis] * corners[3 * face[0] + axis];
      }
      for (let j = 0; j <= i; j++) {
        let product = 0;
        for (let axis = 0; axis < 3; axis++) product += edges[3 * i + axis] * edges[3 * j + axis];
        this.#matrix[i * size + j] = product;
        this.#matrix[j * size + i] = product;
      }
    }
    invert(size, this.#matrix, this.#inverse);
    multiply(size, this.#inverse, this.#vector, this.#weights);
  }
}
