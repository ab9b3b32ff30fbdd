import { type CurvedCells, type Group, lattice, type MeshData } from "../core/index.ts";
import { inverse, type Numbering } from "./numbering.ts";
import { interpolate, type Point } from "./plane.ts";
import type { Segment } from "./segments.ts";
import { next, type Triangulation } from "./triangulation.ts";

/** A group of the mesh to be. Edges join it through their tracks, cells by label. */
export interface GroupPlan extends Omit<Group, "members"> {
  readonly labels?: readonly number[];
  readonly vertices?: Int32Array;
}

/** The arrays of a mesh of this order for a finished triangulation. */
export function toMeshData(
  mesh: Triangulation,
  { vertices, triangles }: Numbering,
  plans: readonly GroupPlan[],
  order: number,
): MeshData {
  const rank = inverse(vertices, mesh.vertexCount);
  const coordinates = new Float64Array(2 * vertices.length);
  for (let k = 0; k < coordinates.length; k++) {
    coordinates[k] = mesh.points[2 * vertices[k >> 1] + (k & 1)];
  }
  const cells = new Int32Array(3 * triangles.length);
  for (let k = 0; k < cells.length; k++) {
    cells[k] = rank[mesh.origins[3 * triangles[(k / 3) | 0] + (k % 3)]];
  }
  const ends = plans.map((): number[] => []);
  for (const { track, start, end, edge } of mesh.segments) {
    if (edge >= 0) for (const group of track.groups) ends[group].push(start, end);
  }
  const groups = plans.map(({ labels, vertices: points, ...group }, place): Group => {
    if (labels) return { ...group, members: cellsLabelled(mesh, triangles, new Set(labels)) };
    return { ...group, members: Int32Array.from(points ?? ends[place], (vertex) => rank[vertex]) };
  });
  const curved = order > 1 ? curvedCells(mesh, triangles, order) : undefined;
  return { dimension: 2, coordinates, cells, groups, curved };
}

function cellsLabelled(
  mesh: Triangulation,
  triangles: Int32Array,
  labels: Set<number>,
): Int32Array {
  return triangles
    .map((t, cell) => (labels.has(mesh.labels[t]) ? cell : -1))
    .filter((cell) => cell >= 0);
}

function curvedCells(mesh: Triangulation, triangles: Int32Array, order: number): CurvedCells {
  const weights = lattice(2, order).map((point) => point.map((part) => part / order));
  const nodes = new Float64Array(2 * weights.length * triangles.length);
  let place = 0;
  for (const triangle of triangles) {
    for (const weight of weights) {
      for (let k = 0; k < 3; k++) {
        const edge = 3 * triangle + k;
        nodes[place] += weight[k] * mesh.points[2 * mesh.origins[edge]];
        nodes[place + 1] += weight[k] * mesh.points[2 * mesh.origins[edge] + 1];
        if (mesh.marks[edge] < 0) continue;
        const [dx, dy] = bulge(mesh, edge, weight[k], weight[next(k)]);
        nodes[place] += dx;
        nodes[place + 1] += dy;
      }
      place += 2;
    }
  }
  return { order, nodes };
}

/**
 * What a curved edge adds at the point with these barycentric weights of its ends:
 * λ_a λ_b d(t) / (t (1 − t)), where t = (1 + λ_b − λ_a) / 2 and d is the curve less its chord. This
 * blend is smooth, and so keeps the order of convergence (Szabó and Babuška, 1991).
 */
function bulge(mesh: Triangulation, edge: number, ofOrigin: number, ofEnd: number): Point {
  const { track, start, end, from, to }: Segment = mesh.segments[mesh.marks[edge]];
  if (track.straight || ofOrigin * ofEnd === 0) return [0, 0];
  const t = (1 + (mesh.origins[edge] === start ? 1 : -1) * (ofEnd - ofOrigin)) / 2;
  const onCurve = track.point(track.between(from, to, t));
  const onChord = interpolate(mesh.point(start), mesh.point(end), t);
  const share = (ofOrigin * ofEnd) / (t * (1 - t));
  return [share * (onCurve[0] - onChord[0]), share * (onCurve[1] - onChord[1])];
}
