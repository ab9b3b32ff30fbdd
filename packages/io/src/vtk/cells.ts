import { lattice } from "@weakform/mesh";

/** VTK's linear, quadratic and Lagrange cell types, for curves, triangles and tetrahedra. */
// biome-ignore format: one line per shape
const CELL_TYPES = [
  [3, 21, 68],
  [5, 22, 69],
  [10, 24, 71],
];

/** The edges and faces of each simplex in VTK's order, each with the order of its own corners. */
// biome-ignore format: one line per shape
const SIDES = [
  [],
  [[0, 1], [1, 2], [2, 0]],
  [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3], [0, 1, 3], [2, 3, 1], [0, 3, 2], [0, 2, 1]],
];

/** VTK's number for the simplex of this dimension and polynomial order. */
export function cellType(dimension: number, order: number): number {
  return CELL_TYPES[dimension - 1][Math.min(order, 3) - 1];
}

/**
 * For each node of VTK's cell, its place in `lattice(dimension, order)`. Mirroring exchanges the
 * last two vertices, which makes a negatively oriented cell positive, as VTK's volumes need.
 */
export function nodeOrder(dimension: number, order: number, mirrored: boolean): Int32Array {
  const places = new Map(lattice(dimension, order).map((point, place) => [point.join(), place]));
  return Int32Array.from(nodes(dimension, order), (node) => {
    const point = mirrored ? [...node.slice(0, -2), node[dimension], node[dimension - 1]] : node;
    return places.get(point.join()) ?? -1;
  });
}

/** VTK's nodes as barycentric coordinates times `order`: corners, edges, faces, interior. */
function nodes(dimension: number, order: number): number[][] {
  const corners = Array.from({ length: dimension + 1 }, (_, corner) => corner);
  if (order < 0) return [];
  if (order === 0) return [corners.map(() => 0)];
  const entities = [...corners.map((corner) => [corner]), ...SIDES[dimension - 1], corners];
  return entities.flatMap((entity) =>
    innerNodes(entity.length - 1, order).map((inner) =>
      corners.map((corner) => inner[entity.indexOf(corner)] ?? 0),
    ),
  );
}

/** An edge's inner nodes run along it; those of a face or cell are ordered as a smaller simplex. */
function innerNodes(dimension: number, order: number): number[][] {
  if (dimension === 0) return [[order]];
  if (dimension === 1) return Array.from({ length: order - 1 }, (_, k) => [order - 1 - k, k + 1]);
  return nodes(dimension, order - dimension - 1).map((node) => node.map((part) => part + 1));
}
