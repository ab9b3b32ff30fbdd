import { InputError } from "@weakform/diagnostics";
import { type PointSet, pointOf } from "./point-set.ts";
import type { PointTree } from "./point-tree.ts";
import { dot, Polytope } from "./polytope.ts";

/** What lies beyond a face of a Voronoi cell. */
export interface Beyond {
  /** The site there, or −1 for a wall. */
  readonly neighbour: number;
  /** Per direction, −1 or 1 if the face is on that side of the box or looks across it, or else 0. */
  readonly shift: readonly number[];
  /** From the site to the neighbour, or to the wall. */
  readonly distance: number;
}

/** A face of one Voronoi cell. */
export interface CellFace extends Beyond {
  readonly corners: readonly (readonly number[])[];
}

/** The faces of a site's cell, which is clipped by the walls but not by periodic sides. */
export function cellFaces(
  set: PointSet,
  tree: PointTree,
  index: number,
  tolerance: number,
): CellFace[] {
  const { dimension, coordinates, origin, size, periodic } = set;
  const site = Array.from(pointOf(set, index));
  // Along a period, the site's own images bound the cell.
  const low = site.map((value, axis) => (periodic[axis] ? -size[axis] / 2 : origin[axis] - value));
  const high = low.map((value, axis) => value + size[axis]);
  const cell = new Polytope(low, high, tolerance);
  const planes = site.flatMap((_, axis) =>
    [-1, 1].map(
      (side): Beyond => ({
        neighbour: periodic[axis] ? index : -1,
        shift: site.map((_, other) => (other === axis ? side : 0)),
        distance: side < 0 ? -low[axis] : high[axis],
      }),
    ),
  );
  for (const shift of shifts(periodic)) {
    const seen = site.map((value, axis) => value - shift[axis] * size[axis]);
    tree.visitRivals(seen, cell, (neighbour) => {
      if (neighbour === index) return;
      const offset = seen.map((value, axis) => coordinates[neighbour * dimension + axis] - value);
      if (!cell.bisect(offset, planes.length)) return;
      planes.push({ neighbour, shift, distance: Math.sqrt(dot(offset, offset)) });
    });
  }
  return planes.flatMap(({ neighbour, shift, distance }, plane) => {
    const corners = cell
      .face(plane)
      .map((corner) => corner.map((value, axis) => value + site[axis]));
    if (corners.length < dimension) return [];
    if (neighbour !== index) return { neighbour, shift, distance, corners };
    throw new InputError(
      `The cell of point ${index} spans a whole period. Use more points across each period.`,
    );
  });
}

/** The box itself, then its periodic images all round. */
function shifts(periodic: readonly boolean[]): number[][] {
  let all: number[][] = [[]];
  for (const isPeriodic of periodic) {
    all = (isPeriodic ? [0, -1, 1] : [0]).flatMap((step) => all.map((shift) => [...shift, step]));
  }
  return all;
}
