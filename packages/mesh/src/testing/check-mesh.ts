import { CellMap, lattice, latticePoints, type Mesh, validateMesh } from "../core/index.ts";

/**
 * Throws unless the mesh is valid, its groups lie in it, its curved cells fit together and its
 * periodic sides match. A hanging vertex shows in `mesh.measure("*")`, which the caller knows.
 */
export function checkMesh(mesh: Mesh): void {
  validateMesh(mesh);
  const extent = mesh.coordinates.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const requireClose = (a: ArrayLike<number>, b: ArrayLike<number>, fault: string): void => {
    for (let axis = 0; axis < mesh.dimension; axis++) {
      if (!(Math.abs(a[axis] - b[axis]) <= 1e-10 * extent)) throw new Error(fault);
    }
  };
  checkGroups(mesh);
  if (mesh.curved) checkNodes(mesh, requireClose);
  checkLinks(mesh, requireClose);
}

type Comparison = (a: ArrayLike<number>, b: ArrayLike<number>, fault: string) => void;

function position({ dimension, coordinates }: Mesh, vertex: number): Float64Array {
  return coordinates.subarray(vertex * dimension, (vertex + 1) * dimension);
}

function checkGroups(mesh: Mesh): void {
  for (const group of mesh.groups) {
    const width = group.dimension === mesh.dimension ? 1 : group.dimension + 1;
    if (new Set(mesh.entitiesOf(group)).size * width === group.members.length) continue;
    throw new Error(`Group ${group.name ?? group.tag} repeats a member or has one of no cell.`);
  }
}

function checkNodes(mesh: Mesh, requireClose: Comparison): void {
  const { dimension, order } = mesh;
  const map = new CellMap(mesh);
  const points = latticePoints(dimension, order);
  const weights = lattice(dimension, order);
  const seen = new Map<string, Float64Array>();
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const vertices = mesh.topology.verticesOf(dimension, cell);
    for (const [node, point] of points.entries()) {
      const here = new Float64Array(dimension);
      map.point(cell, point, here);
      const key = weights[node].flatMap((part, k) => (part ? [vertices[k], part] : [])).join();
      const expected = node <= dimension ? position(mesh, vertices[node]) : seen.get(key);
      requireClose(here, expected ?? here, `Node ${node} of cell ${cell} leaves a gap.`);
      seen.set(key, here);
    }
  }
}

function checkLinks(mesh: Mesh, requireClose: Comparison): void {
  const { dimension, topology } = mesh;
  for (const { source, image, rotation, translation } of mesh.periodic) {
    for (const [k, vertex] of source.entries()) {
      const from = position(mesh, vertex);
      const turned = from.map((value, row) =>
        rotation ? from.reduce((sum, x, j) => sum + rotation[row * dimension + j] * x, 0) : value,
      );
      const to = turned.map((value, axis) => value + translation[axis]);
      requireClose(to, position(mesh, image[k]), `Vertex ${image[k]} is no image of ${vertex}.`);
    }
  }
  // Pairing throws if two joined facets list their vertices in different orders.
  topology.periodicPairs(dimension - 1);
}
