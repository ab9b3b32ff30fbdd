import { BarycentricGradients, CellMap, latticePoints, type Mesh } from "@weakform/mesh";
import { cellType, nodeOrder } from "../vtk/cells.ts";
import type { GridGeometry } from "../vtk/vtu.ts";
import type { Numbering } from "./numbering.ts";

/** The mesh as positively oriented VTK cells of this order. */
export function geometryOf(mesh: Mesh, order: number, numbering: Numbering): GridGeometry {
  const connectivity = connect(mesh, order, numbering);
  return {
    points: placePoints(mesh, order, numbering),
    cellType: cellType(mesh.dimension, order),
    nodesPerCell: connectivity.length / mesh.cellCount,
    connectivity,
  };
}

function placePoints(mesh: Mesh, order: number, { count, pointOfSlot }: Numbering): Float64Array {
  const map = new CellMap(mesh);
  const references = latticePoints(mesh.dimension, order);
  const points = new Float64Array(3 * count);
  const position = new Float64Array(3);
  for (let cell = 0, slot = 0; cell < mesh.cellCount; cell++) {
    for (let place = 0; place < references.length; place++, slot++) {
      map.point(cell, references[place], position);
      for (let axis = 0; axis < 3; axis++) points[3 * pointOfSlot[slot] + axis] = position[axis];
    }
  }
  if (!mesh.curved) copyVertices(mesh, references.length, pointOfSlot, points);
  return points;
}

/** The map rounds differently from each cell, but copies of a vertex should coincide exactly. */
function copyVertices(
  mesh: Mesh,
  perCell: number,
  pointOfSlot: Int32Array,
  points: Float64Array,
): void {
  const { dimension, cells, coordinates } = mesh;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    for (let corner = 0; corner <= dimension; corner++) {
      const from = dimension * cells[cell * (dimension + 1) + corner];
      const to = 3 * pointOfSlot[cell * perCell + corner];
      for (let axis = 0; axis < dimension; axis++) points[to + axis] = coordinates[from + axis];
    }
  }
}

function connect(mesh: Mesh, order: number, { pointOfSlot }: Numbering): Int32Array {
  const { dimension } = mesh;
  const shape = new BarycentricGradients(mesh);
  const upright = nodeOrder(dimension, order, false);
  const mirrored = nodeOrder(dimension, order, true);
  const connectivity = new Int32Array(pointOfSlot.length);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const determinant = shape.update(cell);
    const places = determinant < 0 ? mirrored : upright;
    const first = cell * places.length;
    for (let node = 0; node < places.length; node++) {
      connectivity[first + node] = pointOfSlot[first + places[node]];
    }
  }
  return connectivity;
}
