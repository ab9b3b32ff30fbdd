import Constrainautor from "@kninnug/constrainautor";
import Delaunator from "delaunator";
import { boundsOf, distance, type Point } from "./plane.ts";
import type { Skeleton } from "./skeleton.ts";
import { next, Triangulation } from "./triangulation.ts";

/**
 * The constrained Delaunay triangulation of a skeleton within a wide frame, whose corners are the
 * last four vertices. The segments are the chords, in order.
 */
export function constrain({ points, chords }: Skeleton): Triangulation {
  const inner = boundsOf(points);
  const extent = distance(inner.low, inner.high);
  const { low, high } = boundsOf(points, extent);
  const all: Point[] = [...points, low, [high[0], low[1]], high, [low[0], high[1]]];
  // Delaunator has an absolute tolerance and turns clockwise. This scaling and mirroring is exact.
  const scale = 2 ** -Math.round(Math.log2(extent));
  const delaunay = new Delaunator(
    Float64Array.from(all.flatMap(([x, y]) => [x * scale, -y * scale])),
  );
  new Constrainautor(
    delaunay,
    chords.map(({ start, end }) => [start, end]),
  );

  const mesh = new Triangulation();
  for (const point of all) mesh.addVertex(...point);
  const key = (a: number, b: number): number => Math.min(a, b) * all.length + Math.max(a, b);
  const marks = new Map<number, number>();
  for (const { track, start, end, from, to } of chords) {
    marks.set(key(start, end), mesh.segments.length);
    mesh.segments.push({ track, start, end, from, to, edge: -1 });
  }
  const { triangles, halfedges } = delaunay;
  for (let k = 0; k < triangles.length; k += 3) {
    mesh.setTriangle(mesh.addTriangle(), triangles[k], triangles[k + 1], triangles[k + 2], 0);
  }
  for (const [edge, twin] of halfedges.entries()) {
    mesh.join(edge, twin, marks.get(key(triangles[edge], triangles[next(edge)])) ?? -1);
  }
  return mesh;
}
