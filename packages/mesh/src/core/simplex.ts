/**
 * The reference simplex has vertex 0 at the origin and vertex k at the k-th unit vector, so the
 * reference coordinates of a point are its barycentric coordinates without the first.
 */

// biome-ignore format: one line per cell shape
const LOCAL_ENTITIES: readonly (readonly (readonly number[])[])[][] = [
  [[[0]]],
  [[[0], [1]], [[0, 1]]],
  [[[0], [1], [2]], [[1, 2], [0, 2], [0, 1]], [[0, 1, 2]]],
  [
    [[0], [1], [2], [3]],
    [[2, 3], [1, 3], [1, 2], [0, 3], [0, 2], [0, 1]],
    [[1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 2]],
    [[0, 1, 2, 3]],
  ],
];

/** The local vertices, ascending, of each vertex, edge, face or cell of a simplex. */
export function localEntities(
  dimension: number,
  entityDimension: number,
): readonly (readonly number[])[] {
  return LOCAL_ENTITIES[dimension][entityDimension];
}

/** The local vertex that a local facet lacks. An interval's facets are numbered as its vertices. */
export function oppositeVertex(dimension: number, facet: number): number {
  return dimension === 1 ? 1 - facet : facet;
}

/** Length, area or volume of the reference simplex: 1 / dimension!. */
export function referenceMeasure(dimension: number): number {
  return dimension <= 1 ? 1 : referenceMeasure(dimension - 1) / dimension;
}

/**
 * The equally spaced points of a simplex, as barycentric coordinates times `order`. Vertices come
 * first, then the inner points of each edge, each face and the cell, in the order of
 * `localEntities`. Within an entity the order depends on its own vertices only, so neighbours agree.
 */
export function lattice(dimension: number, order: number): number[][] {
  const points: number[][] = [];
  for (const entities of LOCAL_ENTITIES[dimension]) {
    for (const vertices of entities) {
      for (const parts of compositions(order, vertices.length)) {
        const point = new Array<number>(dimension + 1).fill(0);
        for (const [place, vertex] of vertices.entries()) point[vertex] = parts[place];
        points.push(point);
      }
    }
  }
  return points;
}

/** All ways to write `total` as `count` positive parts, those with the largest first part first. */
function compositions(total: number, count: number): number[][] {
  if (count === 1) return total > 0 ? [[total]] : [];
  const found: number[][] = [];
  for (let first = total - 1; first >= 1; first--) {
    for (const rest of compositions(total - first, count - 1)) found.push([first, ...rest]);
  }
  return found;
}
