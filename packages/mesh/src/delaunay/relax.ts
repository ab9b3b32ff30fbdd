import { next, previous, type Triangulation } from "./triangulation.ts";

/** A move may cost some of the least angle round a vertex while sin² of it stays above this (45°). */
const AMPLE = 0.5;

/** A vertex within this fraction of the size from its goal stays where it is. */
const SETTLED = 0.005;

/**
 * Moves each free vertex to the centroid of its triangles under the density 1/size², and flips back
 * to Delaunay after each sweep (centroidal patches: Chen and Holst, 2011).
 */
export function relax(mesh: Triangulation, sweeps: number, pinned: Iterable<number> = []): void {
  const spokes = new Int32Array(mesh.vertexCount);
  for (let sweep = 0; sweep < sweeps; sweep++) {
    spokes.fill(-1);
    for (let edge = 0; edge < 3 * mesh.triangleCount; edge++) {
      if (mesh.labels[(edge / 3) | 0] >= 0) spokes[mesh.origins[edge]] = edge;
    }
    for (const { start, end } of mesh.segments) spokes[start] = spokes[end] = -1;
    for (const vertex of pinned) spokes[vertex] = -1;
    for (const spoke of spokes) if (spoke >= 0) moveToCentroid(mesh, spoke);
    mesh.makeDelaunay();
  }
}

/** Moves the origin of a half-edge, unless that would spoil its triangles. */
function moveToCentroid(mesh: Triangulation, first: number): void {
  const { points, origins, twins, sizes } = mesh;
  const vertex = origins[first];
  const x = points[2 * vertex];
  const y = points[2 * vertex + 1];
  let mass = 0;
  let dx = 0;
  let dy = 0;
  let spoke = first;
  do {
    const a = origins[next(spoke)];
    const b = origins[previous(spoke)];
    const weight = mesh.turn(a, b, x, y) / (sizes[vertex] + sizes[a] + sizes[b]) ** 2;
    mass += 2 * weight;
    dx += weight * (points[2 * a] - x + (points[2 * b] - x));
    dy += weight * (points[2 * a + 1] - y + (points[2 * b + 1] - y));
    spoke = twins[previous(spoke)];
  } while (spoke !== first);
  // This is one and a half times the way to the centroid: over-relaxed, it settles in few sweeps.
  dx /= mass;
  dy /= mass;
  if (dx * dx + dy * dy < (SETTLED * sizes[vertex]) ** 2) return;
  const after = leastShape(mesh, first, x + dx, y + dy);
  if (after < AMPLE && after <= leastShape(mesh, first, x, y)) return;
  points[2 * vertex] = x + dx;
  points[2 * vertex + 1] = y + dy;
}

/** sin² of the least angle round a vertex if it were at (x, y); 0 if it would invert or encroach. */
function leastShape(mesh: Triangulation, first: number, x: number, y: number): number {
  const { origins, twins, marks } = mesh;
  let least = 1;
  let spoke = first;
  do {
    const base = next(spoke);
    const a = origins[base];
    const b = origins[previous(spoke)];
    const doubledArea = mesh.turn(a, b, x, y);
    if (doubledArea <= 0 || (marks[base] >= 0 && mesh.cotangentFrom(base, x, y) < 0)) return 0;
    const toA = mesh.squaredDistance(a, x, y);
    const toB = mesh.squaredDistance(b, x, y);
    const longerTwo = Math.max(toA * toB, Math.max(toA, toB) * mesh.squaredLength(base));
    least = Math.min(least, (doubledArea * doubledArea) / longerTwo);
    spoke = twins[previous(spoke)];
  } while (spoke !== first);
  return least;
}
