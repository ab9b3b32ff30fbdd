import { CellMap, latticePoints, type Mesh } from "../core/index.ts";
import { adjugate, determinant } from "../core/small-matrix.ts";

/** How the cells' volumes change along x + θ δx, for a piecewise linear δx. */
export class VolumePolynomial {
  readonly #dimension: number;
  readonly #positions: CellMap;
  readonly #motion: CellMap;
  readonly #samples: number[][];
  readonly #jacobian = new Float64Array(9);
  readonly #change = new Float64Array(9);
  readonly #cofactors = new Float64Array(9);
  /** det(J + θ G) / det J = 1 + c₁θ + c₂θ² + c₃θ³, at one sample. */
  readonly #coefficients = new Float64Array(4);

  /** `displacement` is read at every call, so it may change in between. */
  constructor(mesh: Mesh, displacement: Float64Array) {
    const { dimension, cells, order } = mesh;
    this.#dimension = dimension;
    this.#positions = new CellMap(mesh);
    this.#motion = new CellMap({ dimension, cells, coordinates: displacement });
    // A curved cell is sampled at the points at which `validateMesh` looks.
    this.#samples = order === 1 ? [[0, 0, 0]] : latticePoints(dimension, 2 * order);
  }

  /** The least θ > 0 at which some part of the cell has no volume, or `limit` if that is less. */
  firstCollapse(cell: number, limit: number): number {
    let step = limit;
    this.#motion.straightJacobian(cell, this.#change);
    for (const sample of this.#samples) {
      this.#positions.jacobian(cell, sample, this.#jacobian);
      if (this.#expand()) step = firstRoot(this.#coefficients, step);
    }
    return step;
  }

  /** Fills the coefficients. False at a singular point of a curved cell, whose vertices are fixed. */
  #expand(): boolean {
    const dimension = this.#dimension;
    const volume = determinant(dimension, this.#jacobian);
    const c = this.#coefficients;
    c[1] = this.#mixedTerm(this.#jacobian, this.#change) / volume;
    if (dimension === 3) c[2] = this.#mixedTerm(this.#change, this.#jacobian) / volume;
    c[dimension] = determinant(dimension, this.#change) / volume;
    return volume !== 0;
  }

  /** tr(adj(A) B), the derivative of det(A + θ B) at 0. */
  #mixedTerm(a: Float64Array, b: Float64Array): number {
    const dimension = this.#dimension;
    adjugate(dimension, a, this.#cofactors);
    let sum = 0;
    for (let i = 0; i < dimension; i++) {
      for (let j = 0; j < dimension; j++) {
        sum += this.#cofactors[i * dimension + j] * b[j * dimension + i];
      }
    }
    return sum;
  }
}

/** min(1, θ*), where θ* is the first step at which a cell has no volume. */
export function longestSafeStep(mesh: Mesh, motion: Float64Array): number {
  const volumes = new VolumePolynomial(mesh, motion);
  let step = 1;
  for (let cell = 0; cell < mesh.cellCount; cell++) step = volumes.firstCollapse(cell, step);
  return step;
}

/** The least root in (0, limit) of 1 + c₁θ + c₂θ² + c₃θ³, or else `limit`. */
export function firstRoot(c: Float64Array, limit: number): number {
  // The cubic has at most one local minimum, here in a form that also holds for c₃ = 0.
  const dip = -c[1] / (c[2] + Math.sqrt(c[2] * c[2] - 3 * c[1] * c[3]));
  const minimum = Number.isNaN(dip) ? (-2 * c[2]) / (3 * c[3]) : dip;
  let high = minimum > 0 && minimum < limit && cubic(c, minimum) <= 0 ? minimum : limit;
  if (cubic(c, high) > 0) return limit;
  let low = 0;
  while (high - low > 1e-12 * high) {
    const middle = (low + high) / 2;
    if (cubic(c, middle) > 0) low = middle;
    else high = middle;
  }
  return low;
}

function cubic(c: Float64Array, step: number): number {
  return 1 + step * (c[1] + step * (c[2] + step * c[3]));
}
