import type { MeshData } from "./mesh.ts";
import { ShapeFunctions } from "./shape-functions.ts";

/** The maps from the reference simplex to the cells of one mesh. No call allocates. */
export class CellMap {
  readonly #dimension: number;
  readonly #coordinates: Float64Array;
  readonly #cells: Int32Array;
  readonly #curved?: { shapes: ShapeFunctions; nodes: Float64Array };

  constructor({ dimension, coordinates, cells, curved }: MeshData) {
    this.#dimension = dimension;
    this.#coordinates = coordinates;
    this.#cells = cells;
    this.#curved = curved && {
      shapes: new ShapeFunctions(dimension, curved.order),
      nodes: curved.nodes,
    };
  }

  /** Writes the position of a reference point into `out`, which must not be `reference`. */
  point(cell: number, reference: ArrayLike<number>, out: Float64Array): void {
    if (!this.#curved) {
      this.straightPoint(cell, reference, out);
      return;
    }
    const dimension = this.#dimension;
    const { shapes, nodes } = this.#curved;
    const values = shapes.evaluate(reference);
    for (let axis = 0; axis < dimension; axis++) {
      // Offsets from the first node keep the digits of a small cell far from the origin.
      const first = cell * shapes.count * dimension + axis;
      let offset = 0;
      for (let node = 1; node < shapes.count; node++) {
        offset += values[node] * (nodes[first + node * dimension] - nodes[first]);
      }
      out[axis] = nodes[first] + offset;
    }
  }

  /** Writes ∂x_i/∂ξ_j into `out[i * dimension + j]`. */
  jacobian(cell: number, reference: ArrayLike<number>, out: Float64Array): void {
    if (!this.#curved) {
      this.straightJacobian(cell, out);
      return;
    }
    const dimension = this.#dimension;
    const { shapes, nodes } = this.#curved;
    const gradients = shapes.differentiate(reference);
    for (let axis = 0; axis < dimension; axis++) {
      const first = cell * shapes.count * dimension + axis;
      for (let k = 0; k < dimension; k++) {
        let sum = 0;
        for (let node = 1; node < shapes.count; node++) {
          sum += gradients[node * dimension + k] * (nodes[first + node * dimension] - nodes[first]);
        }
        out[axis * dimension + k] = sum;
      }
    }
  }

  /** As `point`, for the straight simplex on the cell's vertices. */
  straightPoint(cell: number, reference: ArrayLike<number>, out: Float64Array): void {
    const dimension = this.#dimension;
    const base = cell * (dimension + 1);
    for (let axis = 0; axis < dimension; axis++) {
      const origin = this.#coordinates[this.#cells[base] * dimension + axis];
      let offset = 0;
      for (let k = 0; k < dimension; k++) {
        const corner = this.#coordinates[this.#cells[base + k + 1] * dimension + axis];
        offset += reference[k] * (corner - origin);
      }
      out[axis] = origin + offset;
    }
  }

  /** As `jacobian`, for the straight simplex on the cell's vertices. */
  straightJacobian(cell: number, out: Float64Array): void {
    const dimension = this.#dimension;
    const base = cell * (dimension + 1);
    for (let axis = 0; axis < dimension; axis++) {
      const origin = this.#coordinates[this.#cells[base] * dimension + axis];
      for (let k = 0; k < dimension; k++) {
        const corner = this.#coordinates[this.#cells[base + k + 1] * dimension + axis];
        out[axis * dimension + k] = corner - origin;
      }
    }
  }
}

const maps = new WeakMap<MeshData, CellMap>();

/** Writes the position of a cell's reference point into `out`. Hot loops hold a `CellMap`. */
export function mapPoint(
  mesh: MeshData,
  cell: number,
  reference: ArrayLike<number>,
  out: Float64Array,
): void {
  let map = maps.get(mesh);
  if (!map) {
    map = new CellMap(mesh);
    maps.set(mesh, map);
  }
  map.point(cell, reference, out);
}
