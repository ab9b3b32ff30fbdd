import { orient2d } from "robust-predicates";

/** A point of the plane: x and y. */
export type Point = readonly [number, number];

/** Twice the area of the triangle abc, positive if anticlockwise. Its sign is exact. */
export function turn(
  ax: number,
  ay: number,
  bx: number,
  by: number,
  cx: number,
  cy: number,
): number {
  // The library's y axis points down.
  return -orient2d(ax, ay, bx, by, cx, cy);
}

/** The distance between two points. */
export function distance(a: Point, b: Point): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);
}

/** The point a + fraction · (b − a). */
export function interpolate(a: Point, b: Point, fraction: number): Point {
  return [a[0] + fraction * (b[0] - a[0]), a[1] + fraction * (b[1] - a[1])];
}

/** The fraction of the way from a to b at which the foot of the point lies. */
export function projection(point: Point, a: Point, b: Point): number {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  return ((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy);
}

/** The distance from a point to the segment ab. */
export function distanceToSegment(point: Point, a: Point, b: Point): number {
  const fraction = Math.min(1, Math.max(0, projection(point, a, b) || 0));
  return distance(point, interpolate(a, b, fraction));
}

/** The angle at `apex` between a and b, from 0 to π. */
export function angleAt(apex: Point, a: Point, b: Point): number {
  const dot = (a[0] - apex[0]) * (b[0] - apex[0]) + (a[1] - apex[1]) * (b[1] - apex[1]);
  return Math.atan2(Math.abs(turn(...apex, ...a, ...b)), dot);
}

/** A rectangle with sides along the axes. */
export interface Bounds {
  readonly low: Point;
  readonly high: Point;
}

/** The least rectangle round the points, widened by a margin. */
export function boundsOf(points: readonly Point[], margin = 0): Bounds {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    [left, right] = [Math.min(left, x), Math.max(right, x)];
    [bottom, top] = [Math.min(bottom, y), Math.max(top, y)];
  }
  return { low: [left - margin, bottom - margin], high: [right + margin, top + margin] };
}

/** Where a condition that holds at `from` and fails at `to` changes. */
export function bisect(from: number, to: number, holds: (value: number) => boolean): number {
  let [good, bad] = [from, to];
  for (let step = 0; step < 52; step++) {
    const middle = (good + bad) / 2;
    if (holds(middle)) good = middle;
    else bad = middle;
  }
  return (good + bad) / 2;
}
