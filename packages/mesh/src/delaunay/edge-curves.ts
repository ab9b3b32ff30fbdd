import { CellMap, type Mesh } from "../core/index.ts";
import { distance, interpolate, type Point } from "./plane.ts";

/** An edge whose nodes stray from its chord by less than this fraction of its length is straight. */
const STRAIGHTNESS = 1e-9;

/** The corners of the reference triangle. */
export const REFERENCE_CORNERS: readonly Point[] = [
  [0, 0],
  [1, 0],
  [0, 1],
];

/** The shapes of the edges and cells of a plane mesh. */
export class EdgeCurves {
  readonly #mesh: Mesh;
  readonly #map: CellMap;
  readonly #position = new Float64Array(2);

  constructor(mesh: Mesh) {
    this.#mesh = mesh;
    this.#map = new CellMap(mesh);
  }

  vertex(vertex: number): Point {
    return [this.#mesh.coordinates[2 * vertex], this.#mesh.coordinates[2 * vertex + 1]];
  }

  inCell(cell: number, reference: Point): Point {
    this.#map.point(cell, reference, this.#position);
    return [this.#position[0], this.#position[1]];
  }

  /** The point at a fraction of an edge's parameter, counted from its end `from`. */
  onEdge(edge: number, from: number, fraction: number): Point {
    const { topology, cells, curved } = this.#mesh;
    const [first, second] = topology.verticesOf(1, edge);
    const to = first === from ? second : first;
    if (fraction === 0 || fraction === 1) return this.vertex(fraction === 0 ? from : to);
    if (!curved) return interpolate(this.vertex(from), this.vertex(to), fraction);
    const cell = Math.floor(topology.facetSides[2 * edge] / 3);
    const [a, b] = [from, to].map((end) => REFERENCE_CORNERS[cells.indexOf(end, 3 * cell) % 3]);
    return this.inCell(cell, interpolate(a, b, fraction));
  }

  isStraight(edge: number): boolean {
    const { order, topology } = this.#mesh;
    for (let node = 1; node < order; node++) {
      const [from, to] = topology.verticesOf(1, edge);
      const [a, b] = [this.vertex(from), this.vertex(to)];
      const stray = distance(
        this.onEdge(edge, from, node / order),
        interpolate(a, b, node / order),
      );
      if (stray > STRAIGHTNESS * distance(a, b)) return false;
    }
    return true;
  }
}
