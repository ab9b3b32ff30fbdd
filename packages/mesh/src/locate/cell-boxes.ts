import { CellMap, latticePoints, type Mesh } from "../core/index.ts";
import { ShapeFunctions } from "../core/shape-functions.ts";

/** A box round each of the cells: its lowest corner, then its highest. */
export function cellBoxes(mesh: Mesh, chosen: Int32Array): Float64Array {
  const { dimension, coordinates, cells } = mesh;
  const boxes = new Float64Array(chosen.length * 2 * dimension);
  for (let item = 0; item < chosen.length; item++) {
    for (let axis = 0; axis < dimension; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let k = 0; k <= dimension; k++) {
        const value = coordinates[cells[chosen[item] * (dimension + 1) + k] * dimension + axis];
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
      boxes[2 * item * dimension + axis] = low;
      boxes[(2 * item + 1) * dimension + axis] = high;
    }
  }
  if (mesh.curved) widenForBulges(mesh, mesh.curved.nodes, chosen, boxes);
  return boxes;
}

/** A cell strays from its straight form by at most the Lebesgue constant times what its nodes do. */
function widenForBulges(
  mesh: Mesh,
  nodes: Float64Array,
  chosen: Int32Array,
  boxes: Float64Array,
): void {
  const { dimension, order } = mesh;
  const map = new CellMap(mesh);
  const points = latticePoints(dimension, order);
  const factor = lebesgueBound(dimension, order);
  const straight = new Float64Array(dimension);
  const bulge = new Float64Array(dimension);
  for (let item = 0; item < chosen.length; item++) {
    bulge.fill(0);
    for (let node = dimension + 1; node < points.length; node++) {
      map.straightPoint(chosen[item], points[node], straight);
      const start = (chosen[item] * points.length + node) * dimension;
      for (let axis = 0; axis < dimension; axis++) {
        bulge[axis] = Math.max(bulge[axis], Math.abs(nodes[start + axis] - straight[axis]));
      }
    }
    for (let axis = 0; axis < dimension; axis++) {
      boxes[2 * item * dimension + axis] -= factor * bulge[axis];
      boxes[(2 * item + 1) * dimension + axis] += factor * bulge[axis];
    }
  }
}

/** The largest Σ|φ| on a finer lattice, with a margin for the peaks between its points. */
function lebesgueBound(dimension: number, order: number): number {
  const shapes = new ShapeFunctions(dimension, order);
  let largest = 0;
  for (const point of latticePoints(dimension, 4 * order)) {
    const sum = shapes.evaluate(point).reduce((total, value) => total + Math.abs(value), 0);
    largest = Math.max(largest, sum);
  }
  return 1.25 * largest;
}
