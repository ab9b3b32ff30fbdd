import { BarycentricGradients } from "./barycentric.ts";
import type { Mesh } from "./mesh.ts";

/** The extremes of size and shape over the cells, curved ones taken as straight. */
export interface MeshQuality {
  /** In degrees, between a triangle's edges or a tetrahedron's faces. Both are 180 on a line. */
  readonly minAngle: number;
  readonly maxAngle: number;
  /** A cell's size is the length of its longest edge. */
  readonly minSize: number;
  readonly maxSize: number;
  /** Longest edge over inradius, scaled so that a regular simplex has 1. */
  readonly maxAspectRatio: number;
}

/** The work of `mesh.quality`. */
export function meshQuality(mesh: Mesh): MeshQuality {
  const { dimension, cellCount } = mesh;
  const gradients = new BarycentricGradients(mesh);
  const regularRatio = Math.sqrt(2 * dimension * (dimension + 1));
  let [minCosine, maxCosine] = [1, -1];
  let [minSize, maxSize, maxAspectRatio] = [Infinity, 0, 0];
  for (let cell = 0; cell < cellCount; cell++) {
    gradients.update(cell);
    // ∇λ is normal to the opposite facet, and its length is one over the height.
    let inverseInradius = 0;
    for (let a = 0; a <= dimension; a++) {
      const length = Math.sqrt(gradients.product(a, a));
      inverseInradius += length;
      for (let b = 0; b < a; b++) {
        const cosine = -gradients.product(a, b) / length / Math.sqrt(gradients.product(b, b));
        minCosine = Math.min(minCosine, cosine);
        maxCosine = Math.max(maxCosine, cosine);
      }
    }
    const size = longestEdge(mesh, cell);
    minSize = Math.min(minSize, size);
    maxSize = Math.max(maxSize, size);
    maxAspectRatio = Math.max(maxAspectRatio, (size * inverseInradius) / regularRatio);
  }
  const minAngle = dimension === 1 ? 180 : degrees(maxCosine);
  const maxAngle = dimension === 1 ? 180 : degrees(minCosine);
  return { minAngle, maxAngle, minSize, maxSize, maxAspectRatio };
}

/** The squared distance between two vertices. */
export function squaredDistance(
  { dimension, coordinates }: { dimension: number; coordinates: ArrayLike<number> },
  a: number,
  b: number,
): number {
  let sum = 0;
  for (let axis = 0; axis < dimension; axis++) {
    const difference = coordinates[a * dimension + axis] - coordinates[b * dimension + axis];
    sum += difference * difference;
  }
  return sum;
}

function longestEdge(mesh: Mesh, cell: number): number {
  const { dimension, cells } = mesh;
  const base = cell * (dimension + 1);
  let longest = 0;
  for (let a = 1; a <= dimension; a++) {
    for (let b = 0; b < a; b++) {
      longest = Math.max(longest, squaredDistance(mesh, cells[base + a], cells[base + b]));
    }
  }
  return Math.sqrt(longest);
}

function degrees(cosine: number): number {
  return (Math.acos(Math.max(-1, Math.min(1, cosine))) * 180) / Math.PI;
}
