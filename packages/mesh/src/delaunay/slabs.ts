import type { Mesh } from "../core/index.ts";
import { membershipLabels } from "../voronoi/region-labels.ts";
import { type EdgeCurves, REFERENCE_CORNERS } from "./edge-curves.ts";
import { groupsOfEdges } from "./mesh-editor.ts";
import { distance, interpolate, type Point, turn } from "./plane.ts";
import type { Spoke } from "./spokes.ts";

/** One side of a slab: a spoke, and where its ends lie in the slab's own coordinates. */
export interface Flank {
  readonly edge: number;
  readonly foot: Point;
  readonly top: Point;
}

/** A triangle or quadrilateral between two spokes, to be cut into layers. */
export interface Slab {
  readonly cells: readonly number[];
  readonly flanks: readonly Flank[];
  /** The position of a point given in the slab's own coordinates. */
  map(local: Point): Point;
}

/** Gathers the cells at the walls into slabs. */
export class SlabFinder {
  readonly #mesh: Mesh;
  readonly #spokes: ReadonlyMap<number, Spoke>;
  readonly #curves: EdgeCurves;
  readonly #labels: Int32Array;
  readonly #grouped: ReadonlyMap<number, unknown>;
  readonly #taken = new Set<number>();

  constructor(mesh: Mesh, spokes: ReadonlyMap<number, Spoke>, curves: EdgeCurves) {
    this.#mesh = mesh;
    this.#spokes = spokes;
    this.#curves = curves;
    this.#labels = membershipLabels(mesh);
    this.#grouped = groupsOfEdges(mesh);
  }

  /** A quadrilateral on each wall edge that has room for one, and triangles for the rest. */
  find(wallEdges: Iterable<number>): Slab[] {
    const slabs: Slab[] = [];
    const take = (slab: Slab | undefined): void => {
      if (!slab) return;
      slabs.push(slab);
      for (const cell of slab.cells) this.#taken.add(cell);
    };
    for (const wall of wallEdges) {
      for (const cell of this.#cellsAt(wall)) take(this.#quadrilateral(wall, cell));
    }
    for (const edge of this.#spokes.keys()) {
      for (const cell of this.#cellsAt(edge))
        if (!this.#taken.has(cell)) take(this.#triangle(cell));
    }
    return slabs;
  }

  #cellsAt(edge: number): number[] {
    const sides = this.#mesh.topology.facetSides.subarray(2 * edge, 2 * edge + 2);
    return [...sides].filter((side) => side >= 0).map((side) => Math.floor(side / 3));
  }

  /** A cell has two spokes or none. */
  #spokesOf(cell: number): (Spoke & { edge: number })[] {
    const edges = this.#mesh.topology.entities(1).ofCell.subarray(3 * cell, 3 * cell + 3);
    return [...edges].flatMap((edge) => {
      const spoke = this.#spokes.get(edge);
      return spoke ? { ...spoke, edge } : [];
    });
  }

  #triangle(cell: number): Slab {
    const local = (vertex: number): Point =>
      REFERENCE_CORNERS[this.#mesh.cells.indexOf(vertex, 3 * cell) % 3];
    return {
      cells: [cell],
      flanks: this.#spokesOf(cell).map(({ edge, foot, top }) => ({
        edge,
        foot: local(foot),
        top: local(top),
      })),
      map: (point) => this.#curves.inCell(cell, point),
    };
  }

  /** The cell on a wall edge, with its neighbour across the longer spoke: that is the diagonal. */
  #quadrilateral(wall: number, cell: number): Slab | undefined {
    const curves = this.#curves;
    const length = ({ foot, top }: Spoke): number =>
      distance(curves.vertex(foot), curves.vertex(top));
    const [diagonal, right] = this.#spokesOf(cell).sort((a, b) => length(b) - length(a));
    if (!diagonal || this.#grouped.has(diagonal.edge)) return undefined;
    const other = this.#cellsAt(diagonal.edge).find((neighbour) => neighbour !== cell);
    if (other === undefined || this.#taken.has(other)) return undefined;
    const left = this.#spokesOf(other).find(({ top }) => top !== diagonal.top);
    if (!left || this.#labels[other] !== this.#labels[cell]) return undefined;
    const corners = [left.foot, right.foot, right.top, left.top].map((vertex) =>
      curves.vertex(vertex),
    );
    if (!isConvex(corners)) return undefined;
    const roof = this.#mesh.topology.find(1, [left.top, right.top]);
    // The Coons patch: the sum of two linear blends of opposite sides, less that of the corners.
    const map = ([t, s]: Point): Point => {
      const up = interpolate(
        curves.onEdge(wall, left.foot, t),
        curves.onEdge(roof, left.top, t),
        s,
      );
      const across = interpolate(
        curves.onEdge(left.edge, left.foot, s),
        curves.onEdge(right.edge, right.foot, s),
        t,
      );
      const flat = interpolate(
        interpolate(corners[0], corners[1], t),
        interpolate(corners[3], corners[2], t),
        s,
      );
      return [up[0] + (across[0] - flat[0]), up[1] + (across[1] - flat[1])];
    };
    const flanks = [left, right].map(({ edge }, t): Flank => ({ edge, foot: [t, 0], top: [t, 1] }));
    return { cells: [cell, other], flanks, map };
  }
}

/** With a margin, so that no corner is nearly straight. */
function isConvex(corners: readonly Point[]): boolean {
  const sines = corners.map((corner, k) => {
    const [before, after] = [corners[(k + 3) % 4], corners[(k + 1) % 4]];
    return (
      turn(...before, ...corner, ...after) / (distance(before, corner) * distance(corner, after))
    );
  });
  return sines.every((sine) => sine > 0.2) || sines.every((sine) => sine < -0.2);
}
