import { BarycentricGradients, localEntities, type Mesh } from "../core/index.ts";

/**
 * The Voronoi pieces of one straight cell at a time. They are spanned by the circumcentres of an
 * edge, a face and the cell, and are signed: where a circumcentre lies outside, the neighbour's
 * piece makes up for it (Hirani, Kalyanaraman and VanderZee, 2013).
 */
export class CellDual {
  /** For each local vertex, the measure of its piece of the cell. */
  readonly volumes = new Float64Array(4);
  /** For each local edge, the measure of the face across it over its length. */
  readonly transmissibilities = new Float64Array(6);
  /** For each local edge, its length. */
  readonly lengths = new Float64Array(6);
  /** The transmissibility of a well-shaped cell as thick as this one. */
  unit = 0;
  /** How far rounding the coordinates can move a transmissibility. */
  doubt = 0;
  readonly #mesh: Mesh;
  readonly #edges: Int32Array;
  readonly #gradients: BarycentricGradients;
  /** Three numbers per local vertex, measured from the first. */
  readonly #points = new Float64Array(12);
  readonly #centre = new Float64Array(3);
  #firstRadius = 0;

  constructor(mesh: Mesh) {
    this.#mesh = mesh;
    this.#edges = Int32Array.from(localEntities(mesh.dimension, 1).flat());
    this.#gradients = new BarycentricGradients(mesh);
  }

  /** Moves to a cell. */
  update(cell: number): void {
    const { dimension } = this.#mesh;
    const determinant = Math.abs(this.#gradients.update(cell));
    const extent = this.#loadPoints(cell);
    this.#findCentre();
    this.volumes.fill(0);
    let longest = 0;
    for (let edge = 0; 2 * edge < this.#edges.length; edge++) {
      const a = this.#edges[2 * edge];
      const b = this.#edges[2 * edge + 1];
      const length = Math.sqrt(this.#dot(a, b, b));
      const face = this.#faceMeasure(a, b, length, determinant);
      const middle = (this.#points[3 * a] + this.#points[3 * b]) / 2;
      const faceCentroid = dimension === 1 ? middle : (middle + this.#centre[0]) / 2;
      this.lengths[edge] = length;
      this.transmissibilities[edge] = (face * this.#weight(faceCentroid)) / length;
      this.#addCone(a, (face * length) / (2 * dimension), faceCentroid);
      this.#addCone(b, (face * length) / (2 * dimension), faceCentroid);
      longest = Math.max(longest, length);
    }
    this.#judgeRounding(extent, longest);
  }

  /** The measure of the part of a facet that is nearest to its local vertex `a`. */
  facetPiece(opposite: number, a: number): number {
    const { dimension } = this.#mesh;
    if (dimension === 1) return this.#weight(this.#points[3 * a]);
    if (dimension === 2) {
      const b = 3 - opposite - a;
      const centroid = 0.75 * this.#points[3 * a] + 0.25 * this.#points[3 * b];
      return (Math.sqrt(this.#dot(a, b, b)) / 2) * this.#weight(centroid);
    }
    let area = 0;
    for (let b = 0; b < 4; b++) {
      if (b === a || b === opposite) continue;
      area += (this.#dot(a, b, b) * this.#cotangent(6 - opposite - a - b, a, b)) / 8;
    }
    return area;
  }

  /** Returns the largest coordinate. */
  #loadPoints(cell: number): number {
    const { dimension, coordinates, cells } = this.#mesh;
    const first = cells[cell * (dimension + 1)] * dimension;
    let extent = 0;
    for (let corner = 0; corner <= dimension; corner++) {
      const start = cells[cell * (dimension + 1) + corner] * dimension;
      for (let axis = 0; axis < dimension; axis++) {
        this.#points[3 * corner + axis] = coordinates[start + axis] - coordinates[first + axis];
        extent = Math.max(extent, Math.abs(coordinates[start + axis]));
      }
    }
    this.#firstRadius = coordinates[first];
    return extent;
  }

  /** The circumcentre is p₀ + Σ ½ |p_k − p₀|² ∇λ_k. */
  #findCentre(): void {
    const { dimension } = this.#mesh;
    for (let axis = 0; axis < dimension; axis++) {
      let sum = 0;
      for (let k = 1; k <= dimension; k++) {
        sum += this.#dot(0, k, k) * this.#gradients.values[k * dimension + axis];
      }
      this.#centre[axis] = sum / 2;
    }
  }

  #faceMeasure(a: number, b: number, length: number, determinant: number): number {
    const { dimension } = this.#mesh;
    if (dimension === 1) return 1;
    if (dimension === 2) return (length * this.#dot(3 - a - b, a, b)) / (2 * determinant);
    // Two right triangles, from the edge's middle over a facet's circumcentre to the cell's.
    let area = 0;
    for (let c = 0; c < 4; c++) {
      if (c === a || c === b) continue;
      area += (length * this.#cotangent(c, a, b) * this.#centreHeight(6 - a - b - c, a)) / 4;
    }
    return area;
  }

  /** How far the circumcentre lies inside the facet that has the vertex `on` and lacks `opposite`. */
  #centreHeight(opposite: number, on: number): number {
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) {
      const offset = this.#centre[axis] - this.#points[3 * on + axis];
      sum += offset * this.#gradients.values[3 * opposite + axis];
    }
    return sum / Math.sqrt(this.#gradients.product(opposite, opposite));
  }

  #addCone(apex: number, measure: number, baseCentroid: number): void {
    const { dimension } = this.#mesh;
    const centroid = (this.#points[3 * apex] + dimension * baseCentroid) / (dimension + 1);
    this.volumes[apex] += measure * this.#weight(centroid);
  }

  #judgeRounding(extent: number, longest: number): void {
    const { dimension } = this.#mesh;
    let steepest = 0;
    let outermost = 0;
    for (let k = 0; k <= dimension; k++) {
      steepest = Math.max(steepest, this.#gradients.product(k, k));
      outermost = Math.max(outermost, this.#points[3 * k]);
    }
    const height = 1 / Math.sqrt(steepest);
    const weight = this.#weight(outermost);
    this.unit = dimension === 1 ? 0 : weight * (dimension === 3 ? height : 1);
    this.doubt =
      ((8 * Number.EPSILON * extent) / height) * weight * (dimension === 3 ? longest : 1);
  }

  /** The circumference at this x from the first vertex (Pappus), or 1 without an axis. */
  #weight(x: number): number {
    return this.#mesh.axisymmetric ? 2 * Math.PI * (this.#firstRadius + x) : 1;
  }

  /** (a − origin) · (b − origin). */
  #dot(origin: number, a: number, b: number): number {
    const p = this.#points;
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) {
      const start = p[3 * origin + axis];
      sum += (p[3 * a + axis] - start) * (p[3 * b + axis] - start);
    }
    return sum;
  }

  #cotangent(apex: number, a: number, b: number): number {
    const p = this.#points;
    let crossSquared = 0;
    for (let i = 0; i < 3; i++) {
      const j = (i + 1) % 3;
      const component =
        (p[3 * a + i] - p[3 * apex + i]) * (p[3 * b + j] - p[3 * apex + j]) -
        (p[3 * a + j] - p[3 * apex + j]) * (p[3 * b + i] - p[3 * apex + i]);
      crossSquared += component * component;
    }
    return this.#dot(apex, a, b) / Math.sqrt(crossSquared);
  }
}
