import { describePoint } from "../core/index.ts";
import { requireCellCount } from "../core/size-limit.ts";
import { distance, interpolate, type Point, projection, turn } from "./plane.ts";
import type { Segment } from "./segments.ts";
import { next, type Triangulation } from "./triangulation.ts";

/**
 * Refuses a domain whose narrow gaps alone need too many cells. An edge along a gap of width g is
 * about g / tan(minAngle) long at most, so a wall has tan(minAngle) ∫ ds / g of them.
 */
export function requireWideGaps(mesh: Triangulation, minAngle: number): void {
  const segments = mesh.segments.filter(({ edge }) => edge >= 0);
  const incident = new Map<number, Segment[]>();
  for (const segment of segments) {
    for (const vertex of [segment.start, segment.end])
      incident.set(vertex, [...(incident.get(vertex) ?? []), segment]);
  }
  const walls = segments
    .flatMap(({ edge }) => [edge, mesh.twins[edge]])
    .filter((edge) => edge >= 0)
    .map((edge) => {
      const facing = incident.get(mesh.origins[next(next(edge))]) ?? [];
      return { edge, widths: Math.max(0, ...facing.map((far) => widthsAlong(mesh, edge, far))) };
    });
  const total = walls.reduce((sum, { widths }) => sum + widths, 0);
  const { edge } = walls.reduce((worst, wall) => (wall.widths > worst.widths ? wall : worst));
  const [from, to] = [edge, next(edge)].map((side) => mesh.point(mesh.origins[side]));
  requireCellCount(
    Math.round(total * Math.tan((minAngle * Math.PI) / 180)),
    `The gap at ${describePoint(interpolate(from, to, 0.5))} is too narrow for well-shaped cells. ` +
      "Widen it, or use the stretched cells of rectangle or of gmsh.",
  );
}

/** ∫ ds / g along a half-edge, where a segment faces it. Cells in a corner may be thin, and count 0. */
function widthsAlong(mesh: Triangulation, edge: number, far: Segment): number {
  const vertices = [mesh.origins[edge], mesh.origins[next(edge)], far.start, far.end];
  if (new Set(vertices).size < 4) return 0;
  const [a, b, c, d] = vertices.map((vertex) => mesh.point(vertex));
  const [atC, atD] = [projection(c, a, b), projection(d, a, b)];
  const [low, high] = [Math.max(0, Math.min(atC, atD)), Math.min(1, Math.max(atC, atD))];
  if (high <= low) return 0;
  const length = distance(a, b);
  const height = (point: Point): number => turn(...a, ...b, ...point) / length;
  const [first, last] = [low, high].map((at) =>
    height(interpolate(c, d, (at - atC) / (atD - atC))),
  );
  if (!(first > 0 && last > 0)) return 0;
  const growth = last / first - 1;
  return ((length * (high - low)) / first) * (growth === 0 ? 1 : Math.log1p(growth) / growth);
}
