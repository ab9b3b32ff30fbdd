import type { Mesh } from "../core/index.ts";
import { squaredDistance } from "../core/quality.ts";
import { entityMasks, type Subdivision } from "./subdivision.ts";

/** The three ways to take a tetrahedron's corners as two opposite edges. */
const OPPOSITE_EDGES = [
  [0, 2, 1, 3],
  [0, 3, 1, 2],
  [0, 1, 2, 3],
];

/** Halves every edge: a half-size copy of the cell at each corner, and what is left between them. */
export function uniformSubdivision(mesh: Mesh): Subdivision {
  const { dimension } = mesh;
  const corners = entityMasks(dimension, 0);
  const copies = corners.flatMap((corner) => corners.map((other) => corner | other));
  const isSplit = new Uint8Array(mesh.topology.entities(1).count).fill(1);
  if (dimension < 3) {
    const pattern = dimension === 1 ? copies : [...copies, ...entityMasks(2, 1)];
    return { dimension: 1, isSplit, children: () => pattern };
  }
  const patterns = OPPOSITE_EDGES.map((edges) => [...copies, ...octahedron(edges)]);
  return { dimension: 1, isSplit, children: (cell) => patterns[bestDiagonal(mesh, cell)] };
}

/** Four tetrahedra round the diagonal that joins the middles of two opposite edges. */
function octahedron(edges: readonly number[]): number[] {
  const [a, b, c, d] = edges.map((corner) => 1 << corner);
  const ring = [a | c, c | b, b | d, d | a];
  return ring.flatMap((point, k) => [a | b, c | d, point, ring[(k + 1) % 4]]);
}

/**
 * All children have one volume, so the worst has the largest sum of squared edges. With e and f the
 * squared lengths of the two opposite edges, that sum is a constant less (2e + 2f + min(e, f)) / 4.
 */
function bestDiagonal(mesh: Mesh, cell: number): number {
  const { cells } = mesh;
  let best = 0;
  let bestScore = 0;
  for (let choice = 0; choice < 3; choice++) {
    const edges = OPPOSITE_EDGES[choice];
    const e = squaredDistance(mesh, cells[4 * cell + edges[0]], cells[4 * cell + edges[1]]);
    const f = squaredDistance(mesh, cells[4 * cell + edges[2]], cells[4 * cell + edges[3]]);
    const score = 2 * (e + f) + Math.min(e, f);
    if (score <= bestScore) continue;
    best = choice;
    bestScore = score;
  }
  return best;
}
