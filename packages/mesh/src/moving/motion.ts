import { BarycentricGradients, CellMap, Mesh } from "../core/index.ts";
import { locator } from "../locate/index.ts";
import { expand, type Freedom, restrict } from "./freedom.ts";
import { longestSafeStep } from "./volume-polynomial.ts";

/**
 * Turns δξ into δx: each vertex heads for the point that the harmonic map sends to its place in the
 * reference mesh. Lv and Lu linearise this to (∂x/∂ξ) δξ, which has the same fixed point but crushes
 * cells and stalls when δξ spans many of them, as it does for a thin layer.
 */
export function physicalMotion(
  mesh: Mesh,
  reference: Mesh,
  freedom: Freedom,
  mismatch: Float64Array,
): Float64Array {
  const { dimension, cells, coordinates, vertexCount } = mesh;
  const { representative } = freedom;
  const image = locator(unfoldedImage(reference, mismatch));
  const map = new CellMap(mesh);
  const [goal, local, position] = [0, 1, 2].map(() => new Float64Array(dimension));
  const motion = new Float64Array(coordinates.length);
  const isDone = new Uint8Array(vertexCount);
  for (let use = 0; use < cells.length; use++) {
    const vertex = cells[use];
    if (isDone[vertex] || representative[vertex] !== vertex) continue;
    isDone[vertex] = 1;
    const start = vertex * dimension;
    for (let axis = 0; axis < dimension; axis++) goal[axis] = reference.coordinates[start + axis];
    const cell = image.nearest(goal, local, Math.floor(use / (dimension + 1)));
    map.straightPoint(cell, local, position);
    for (let axis = 0; axis < dimension; axis++) {
      motion[start + axis] = position[axis] - coordinates[start + axis];
    }
  }
  return expand(freedom, restrict(freedom, motion, dimension), dimension);
}

/**
 * The mesh's image ξ* − δξ. Far from the goal it folds at re-entrant corners and has no inverse;
 * δξ is then shortened to just before the first fold.
 */
function unfoldedImage(reference: Mesh, mismatch: Float64Array): Mesh {
  const shift = mismatch.map((value) => -value);
  const safe = longestSafeStep(reference, shift);
  const share = safe < 1 ? 0.9 * safe : 1;
  const coordinates = reference.coordinates.map((value, place) => value + share * shift[place]);
  return new Mesh({ ...reference, coordinates, curved: undefined });
}

/** The largest displacement of a cell's vertex, over that cell's least height. */
export function relativeMotion(mesh: Mesh, displacement: Float64Array): number {
  const { dimension, cells, cellCount } = mesh;
  const gradients = new BarycentricGradients(mesh);
  let largest = 0;
  for (let cell = 0; cell < cellCount; cell++) {
    gradients.update(cell);
    let steepest = 0;
    let longest = 0;
    for (let corner = 0; corner <= dimension; corner++) {
      const start = cells[cell * (dimension + 1) + corner] * dimension;
      let squared = 0;
      for (let axis = 0; axis < dimension; axis++) squared += displacement[start + axis] ** 2;
      longest = Math.max(longest, squared);
      steepest = Math.max(steepest, gradients.product(corner, corner));
    }
    largest = Math.max(largest, longest * steepest);
  }
  return Math.sqrt(largest);
}
