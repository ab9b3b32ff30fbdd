import { CellMap, latticePoints, Mesh } from "../core/index.ts";

/** The mesh with every point moved by a piecewise linear displacement, given at the vertices. */
export function displace(mesh: Mesh, displacement: Float64Array): Mesh {
  const { dimension, cells, curved } = mesh;
  const coordinates = mesh.coordinates.map((value, place) => value + displacement[place]);
  if (!curved) return new Mesh({ ...mesh, coordinates });
  const motion = new CellMap({ dimension, cells, coordinates: displacement });
  const points = latticePoints(dimension, curved.order);
  const nodes = curved.nodes.slice();
  const shift = new Float64Array(dimension);
  for (let node = 0; node * dimension < nodes.length; node++) {
    motion.point(Math.floor(node / points.length), points[node % points.length], shift);
    for (let axis = 0; axis < dimension; axis++) nodes[node * dimension + axis] += shift[axis];
  }
  return new Mesh({ ...mesh, coordinates, curved: { ...curved, nodes } });
}
