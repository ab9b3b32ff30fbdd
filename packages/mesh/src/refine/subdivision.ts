import { localEntities } from "../core/index.ts";

/**
 * A way to cut the cells of a mesh, with one new vertex at the centre of some of its entities.
 * A corner of a child is then the mean of some corners of its parent, and is written as their
 * bit mask: 0b001 is corner 0, and 0b101 is the middle of the edge from corner 0 to corner 2.
 */
export interface Subdivision {
  /** The dimension of the entities that get a vertex. */
  readonly dimension: number;
  /** For each of these entities, 1 if it gets one. Periodic partners agree. */
  readonly isSplit: Uint8Array;
  /** The masks of a cell's children, one child after another. */
  children(cell: number): readonly number[];
}

/** The mask of each local entity of a simplex. */
export function entityMasks(dimension: number, entityDimension: number): number[] {
  return localEntities(dimension, entityDimension).map((corners) =>
    corners.reduce((mask, corner) => mask | (1 << corner), 0),
  );
}

/** The barycentric coordinate of `corner` at the point that a mask stands for. */
export function weightOf(mask: number, corner: number): number {
  const count = (mask & 1) + ((mask >> 1) & 1) + ((mask >> 2) & 1) + (mask >> 3);
  return ((mask >> corner) & 1) / count;
}
