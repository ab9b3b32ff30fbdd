import type { Mesh } from "@weakform/mesh";
import type { DataArray, Grid, GridGeometry } from "../vtk/vtu.ts";
import { geometryOf } from "./geometry.ts";
import { boundaryArrays, regionArrays } from "./groups.ts";
import { type Numbering, separatePoints, sharedPoints } from "./numbering.ts";

/** The part of a file that does not depend on the fields' values: points, cells and groups. */
export class Layout {
  readonly mesh: Mesh;
  readonly order: number;
  /** Whether neighbouring cells share their points. */
  readonly shared: boolean;
  readonly #numbering: Numbering;
  readonly #geometry: GridGeometry;
  readonly #boundaries: readonly DataArray[];
  readonly #regions: readonly DataArray[];

  constructor(mesh: Mesh, order: number, shared: boolean) {
    this.mesh = mesh;
    this.order = order;
    this.shared = shared;
    this.#numbering = shared ? sharedPoints(mesh, order) : separatePoints(mesh, order);
    this.#geometry = geometryOf(mesh, order, this.#numbering);
    this.#boundaries = boundaryArrays(mesh, order, this.#numbering);
    this.#regions = regionArrays(mesh);
  }

  /** Turns samples at the lattice points of the cells into values at the points; NaN elsewhere. */
  atPoints(samples: Float64Array, components: number, cells?: Int32Array): Float64Array {
    if (!this.shared && !cells) return samples;
    const { count, pointOfSlot } = this.#numbering;
    const { nodesPerCell } = this.#geometry;
    const values = new Float64Array(count * components).fill(Number.NaN);
    for (let k = 0, read = 0; read < samples.length; k++) {
      const firstSlot = (cells ? cells[k] : k) * nodesPerCell;
      for (let slot = firstSlot; slot < firstSlot + nodesPerCell; slot++) {
        const first = pointOfSlot[slot] * components;
        for (let place = first; place < first + components; place++)
          values[place] = samples[read++];
      }
    }
    return values;
  }

  /** The grid that holds these arrays of point values. */
  gridWith(fields: readonly DataArray[]): Grid {
    const taken = new Set(fields.map(({ name }) => name));
    const giveWay = (array: DataArray): DataArray =>
      taken.has(array.name) ? giveWay({ ...array, name: `${array.name} (mesh)` }) : array;
    return {
      geometry: this.#geometry,
      pointData: [...fields, ...this.#boundaries.map(giveWay)],
      cellData: this.#regions.map(giveWay),
    };
  }
}
