import { BarycentricGradients, CellMap, latticePoints, Mesh, range } from "../core/index.ts";

/** A map of space, given and giving one number per direction. */
export type PointMap = (point: number[]) => ArrayLike<number>;

/** Seeded numbers in [0, 1): a counter passed through an integer hash. */
export function randomNumbers(seed: number): () => number {
  let counter = Math.imul(seed, 0x2545f491);
  return () => {
    counter = (counter + 0x9e3779b9) | 0;
    let bits = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

/** The same mesh with its vertices and cells numbered at random. */
export function shuffled(mesh: Mesh, seed: number): Mesh {
  const random = randomNumbers(seed);
  const newVertex = permutation(mesh.vertexCount, random);
  const newCell = permutation(mesh.cellCount, random);
  const renumber = (vertices: Int32Array): Int32Array => vertices.map((old) => newVertex[old]);
  return new Mesh({
    ...mesh,
    coordinates: scatterRows(mesh.coordinates, newVertex),
    cells: Int32Array.from(scatterRows(renumber(mesh.cells), newCell)),
    curved: mesh.curved && { ...mesh.curved, nodes: scatterRows(mesh.curved.nodes, newCell) },
    groups: mesh.groups.map((group) => {
      const numbers = group.dimension === mesh.dimension ? newCell : newVertex;
      return { ...group, members: group.members.map((old) => numbers[old]) };
    }),
    periodic: mesh.periodic.map((link) => ({
      ...link,
      source: renumber(link.source),
      image: renumber(link.image),
    })),
  });
}

/** A straight mesh whose vertices are moved at random, but for those on the rim or a group's rim. */
export function jittered(mesh: Mesh, seed: number): Mesh {
  if (mesh.curved) throw new Error("Jitter a mesh before curving it.");
  const { dimension, cells } = mesh;
  const random = randomNumbers(seed);
  const coordinates = mesh.coordinates.slice();
  const pinned = pinnedVertices(mesh);
  const gradients = new BarycentricGradients(mesh);
  const steepest = new Float64Array(coordinates.length);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    gradients.update(cell);
    for (let axis = 0; axis < dimension; axis++) {
      let sum = 0;
      for (let k = 0; k <= dimension; k++) sum += Math.abs(gradients.values[k * dimension + axis]);
      for (let k = 0; k <= dimension; k++) {
        const place = cells[cell * (dimension + 1) + k] * dimension + axis;
        steepest[place] = Math.max(steepest[place], sum);
      }
    }
  }
  // Scaled by the cell's extents, the displacement's gradient stays below 1, so no cell inverts.
  for (let place = 0; place < coordinates.length; place++) {
    if (pinned.has(Math.floor(place / dimension))) continue;
    coordinates[place] += ((2 * random() - 1) * 0.9) / (Math.max(2, dimension) * steepest[place]);
  }
  return new Mesh({ ...mesh, coordinates });
}

/** The image of a mesh under a smooth map, in cells of this order. The map must respect any period. */
export function curvedBy(mesh: Mesh, order: number, map: PointMap): Mesh {
  const { dimension } = mesh;
  const image = (point: Float64Array): number[] => Array.from(map(Array.from(point)));
  const coordinates = new Float64Array(mesh.coordinates.length);
  for (let start = 0; start < coordinates.length; start += dimension) {
    coordinates.set(image(mesh.coordinates.subarray(start, start + dimension)), start);
  }
  if (order === 1) return new Mesh({ ...mesh, coordinates, curved: undefined });
  const cellMap = new CellMap(mesh);
  const points = latticePoints(dimension, order);
  const nodes = new Float64Array(mesh.cellCount * points.length * dimension);
  const position = new Float64Array(dimension);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    for (const [node, point] of points.entries()) {
      cellMap.point(cell, point, position);
      nodes.set(image(position), (cell * points.length + node) * dimension);
    }
  }
  return new Mesh({ ...mesh, coordinates, curved: { order, nodes } });
}

function pinnedVertices(mesh: Mesh): Set<number> {
  const { dimension, topology } = mesh;
  const pinned = new Set<number>();
  const pin = (vertices: Int32Array): void => {
    for (const vertex of vertices) pinned.add(vertex);
  };
  const sides = topology.facetSides;
  for (const facet of topology.outerFacets) pin(topology.verticesOf(dimension - 1, facet));
  for (const group of mesh.groups) {
    if (group.dimension < dimension) {
      pin(group.members);
      continue;
    }
    const region = new Set(group.members);
    const inside = (side: number): boolean => region.has(Math.floor(side / (dimension + 1)));
    for (let facet = 0; 2 * facet < sides.length; facet++) {
      if (inside(sides[2 * facet]) === inside(sides[2 * facet + 1])) continue;
      pin(topology.verticesOf(dimension - 1, facet));
    }
  }
  return pinned;
}

function permutation(count: number, random: () => number): Int32Array {
  const numbers = range(count);
  for (let last = count - 1; last > 0; last--) {
    const other = Math.floor(random() * (last + 1));
    [numbers[last], numbers[other]] = [numbers[other], numbers[last]];
  }
  return numbers;
}

function scatterRows(rows: Float64Array | Int32Array, newRow: Int32Array): Float64Array {
  const width = rows.length / newRow.length;
  const moved = new Float64Array(rows.length);
  for (const [old, row] of newRow.entries()) {
    moved.set(rows.subarray(old * width, (old + 1) * width), row * width);
  }
  return moved;
}
