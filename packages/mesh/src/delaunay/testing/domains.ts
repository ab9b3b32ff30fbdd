import type { Mesh } from "../../core/index.ts";
import { randomNumbers } from "../../testing/index.ts";
import { type Curve, line } from "../curves.ts";
import { angleAt, distance, type Point } from "../plane.ts";

/** The sides of a polygon. */
export function polygon(...corners: Point[]): Curve[] {
  return corners.map((corner, k) => line(corner, corners[(k + 1) % corners.length]));
}

/** The sides of a rectangle, named as those of `rectangle` are. */
export function frame(width: number, height: number): Record<string, Curve> {
  const [bottom, right, top, left] = polygon([0, 0], [width, 0], [width, height], [0, height]);
  return { bottom, right, top, left };
}

/** A jagged polygon round a centre. All its points are from 0.3 to 1 radius away from it. */
export function randomStar(seed: number, centre: Point, radius: number): Point[] {
  const random = randomNumbers(seed);
  const count = 7 + Math.floor(14 * random());
  return Array.from({ length: count }, (_, k) => {
    const angle = (2 * Math.PI * (k + 0.95 * random())) / count;
    const reach = radius * (0.5 + 0.5 * random());
    return [centre[0] + reach * Math.cos(angle), centre[1] + reach * Math.sin(angle)];
  });
}

/** The area of an anticlockwise polygon, by the shoelace formula. */
export function polygonArea(corners: readonly Point[]): number {
  const local = corners.map(([x, y]) => [x - corners[0][0], y - corners[0][1]]);
  return local.reduce((sum, [x, y], k) => {
    const [nextX, nextY] = local[(k + 1) % local.length];
    return sum + (x * nextY - y * nextX) / 2;
  }, 0);
}

/** The length round a polygon. */
export function perimeter(corners: readonly Point[]): number {
  return corners.reduce((sum, at, k) => sum + distance(at, corners[(k + 1) % corners.length]), 0);
}

/** The corners of each cell. */
export function triangles({ cells, coordinates, cellCount }: Mesh): Point[][] {
  return Array.from({ length: cellCount }, (_, cell) =>
    Array.from(
      cells.subarray(3 * cell, 3 * cell + 3),
      (k): Point => [coordinates[2 * k], coordinates[2 * k + 1]],
    ),
  );
}

/** The angles of a polygon in degrees, each folded into the range from 0 to 180. */
export function angles(corners: readonly Point[]): number[] {
  return corners.map((corner, k) => {
    const [before, after] = [(k + corners.length - 1) % corners.length, (k + 1) % corners.length];
    return (angleAt(corner, corners[before], corners[after]) * 180) / Math.PI;
  });
}
